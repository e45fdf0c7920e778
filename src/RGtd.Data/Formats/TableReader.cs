namespace RGtd.Data;

/// <summary>Reads a log of any format into a table, once.</summary>
/// <param name="IsKnown">Whether a name means something to the caller, which tells a header from a title.</param>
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
            _ => throw file.Error("a single .npy array has no column names. Save them together, with numpy.savez."),
        };
        ReadLimits.CheckColumns(file.Name, table.Columns.Length);
        bool IsPacked(Series each) => each.Length > 0 && IsKnown(each.Name) && PackedValues.IsPacked(each.Text(0));
        return Array.Find(table.Columns, IsPacked) is { } packed ? throw packed.Error(0, PackedValues.Refusal) : table;
    }

    /// <summary>The header is the first row with two known names, or else the widest of words alone.</summary>
    private Table ReadCsv(InputFile file)
    {
        TableRow[] top = file.Csv.Top;
        static int WidthInWords(TableRow row) => row.Has(CellKind.Word) && !row.Has(CellKind.Number) ? row.Width : 0;
        int header = Array.FindIndex(top, row => row.Cells.Count(IsKnown) >= 2);
        if (header < 0)
        {
            int widest = top.Select(WidthInWords).Append(1).Max();
            header = Array.FindIndex(top, row => WidthInWords(row) == widest);
        }

        if (header is < 0 or > ReadLimits.TitleRows)
        {
            throw file.Error("no row looks like a header. A log needs names for its columns, such as state, action and "
                + $"reward. {ReadLimits.OfTitleRows}");
        }

        Table table = file.Csv.ReadBelow(header, Memory);
        return table with { Columns = ListFields.Spread([.. table.Columns.Select(ListFields.OfText)], IsKnown) };
    }

    private Table ReadNpz(InputFile file) =>
        new ArrayLog(file, [.. NpzArchive.Arrays(file).Select(array => NpzArchive.Open(file, array))], this).Read();

    private Table ReadHdf5(InputFile file)
    {
        using var archive = new Hdf5Archive(file);
        return new Hdf5Layout(file, archive, this).Read();
    }

    private Table ReadFolder(InputFile folder)
    {
        List<FolderPart> parts = FolderPart.List(folder.Name);
        FileKind? kind = null;
        (string, Table) ReadPart(FolderPart part, int place)
        {
            using InputFile file = folder.Files.Open(Path.Combine(folder.Name, part.Name));
            file.OnProgress = share => folder.OnProgress((place + share) / parts.Count);
            kind ??= file.Kind;
            if (file.Kind != kind)
            {
                throw folder.Error($"{part.Name} and {parts[0].Name} differ in format. A folder must hold only parts.");
            }

            // The innermost folder's value counts.
            var partitions = part.Partitions.Reverse();
            return (part.Name, partitions.Aggregate(Read(file), (table, each) => table.With(each.Key, each.Value)));
        }

        Table whole = Table.Concat(folder.Name, parts.Select(ReadPart), Memory);
        return whole with
        {
            Notes = [Invariant($"a folder of {parts.Count:N0} parts, in the order of their names"), .. whole.Notes],
            Library = parts[0].Episode is null ? whole.Library : "minari",
        };
    }
}
