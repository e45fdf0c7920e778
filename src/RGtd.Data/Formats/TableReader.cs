namespace RGtd.Data;

/// <summary>Reads a log of any format into a table, once.</summary>
/// <param name="IsKnown">Whether a name means something to the caller, which is how a header is told from a title.</param>
/// <param name="Memory">Where the columns are to lie.</param>
internal sealed record TableReader(Func<string, bool> IsKnown, ColumnMemory Memory)
{
    public Table Read(InputFile file)
    {
        Table table = file.Kind switch
        {
            FileKind.Text => ReadCsv(file),
            FileKind.Json => new JsonLog(file, this).Read(),
            FileKind.Parquet => new ParquetLog(file, this).Read(),
            FileKind.Npz => ReadNpz(file),
            FileKind.Hdf5 => ReadHdf5(file),
            FileKind.Folder => ReadFolder(file),
            _ => throw file.Error("a single .npy array has no column names. Save the arrays together, with numpy.savez."),
        };
        ReadLimits.CheckColumns(file.Name, table.Columns.Length);
        bool IsPacked(Series column) => column.Length > 0 && IsKnown(column.Name) && PackedValues.IsPacked(column.Text(0));
        return table.Columns.FirstOrDefault(IsPacked) is { } packed ? throw packed.Error(0, PackedValues.Refusal) : table;
    }

    /// <summary>The header is the first row with two known names. Failing that, it is the widest of words alone.</summary>
    private Table ReadCsv(InputFile file)
    {
        TableRow[] top = [.. file.Csv.Top];
        static int WidthInWords(TableRow row) => row.Has(CellKind.Word) && !row.Has(CellKind.Number) ? row.Width : 0;
        int header = Array.FindIndex(top, row => row.Cells.Count(IsKnown) >= 2);
        int widest = top.Select(WidthInWords).Append(1).Max();
        header = header >= 0 ? header : Array.FindIndex(top, row => WidthInWords(row) == widest);
        if (header is < 0 or > ReadLimits.TitleRows)
        {
            throw file.Error("no row looks like a header. A log needs names for its columns, such as state, action and "
                + $"reward. {ReadLimits.OfTitleRows}");
        }

        Table table = file.Csv.ReadBelow(header, Memory);
        return table with { Columns = ListFields.Spread([.. table.Columns.Select(ListFields.OfText)], IsKnown) };
    }

    private Table ReadNpz(InputFile file)
    {
        var archive = new NpzArchive(file);
        return new ArrayLog(file, [.. archive.Names.Select(archive.Open)], this).Read();
    }

    private Table ReadHdf5(InputFile file)
    {
        using var archive = new Hdf5Archive(file);
        return new Hdf5Layout(file, archive, this).Read();
    }

    private Table ReadFolder(InputFile folder)
    {
        List<FolderPart> parts = FolderPart.List(folder.Name);
        FileKind? kind = null;
        (string, Table) ReadPart(FolderPart part)
        {
            using InputFile file = folder.Files.Open(Path.Combine(folder.Name, part.Name));
            Table table = (kind ??= file.Kind) == file.Kind
                ? Read(file)
                : throw folder.Error($"{part.Name} and {parts[0].Name} differ in format. A folder must hold only parts.");
            return (part.Name, part.Partitions.Reverse().Aggregate(table, (rows, key) => rows.With(key.Key, _ => key.Value)));
        }

        Table whole = Table.Concat(folder.Name, parts.Select(ReadPart), Memory);
        return whole with
        {
            Notes = [Invariant($"a folder of {parts.Count:N0} parts, in the order of their names"), .. whole.Notes],
            Library = parts[0].Episode is null ? whole.Library : Layout.Minari.Name,
        };
    }
}
