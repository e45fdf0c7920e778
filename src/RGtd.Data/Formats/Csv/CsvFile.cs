using System.Runtime.CompilerServices;

namespace RGtd.Data;

/// <summary>A delimited text file. Its top shows what it holds, and then its rows are parsed once, on all cores.</summary>
internal sealed class CsvFile
{
    public const string OfTotals = "This looks like a row of totals: remove it.";

    private readonly InputFile _file;
    private readonly TextInput _text;
    private readonly TextBlock _first;
    private readonly CsvDialect _dialect;

    public CsvFile(InputFile file)
    {
        _file = file;
        _text = new(file);
        _first = _text.NextBlock(hasQuotes: true, leastLines: 2 * ReadLimits.TitleRows) ?? new("", 1);
        _dialect = CsvDialect.Detect(_first.Text, file.Files.Mark);
    }

    /// <summary>The first rows that are not empty: enough for the titles, the header and some data.</summary>
    public IEnumerable<TableRow> Top
    {
        get
        {
            using var rows = new CsvRows(_file.Name, _first, _dialect);
            for (int row = 0; row < 2 * ReadLimits.TitleRows && rows.MoveNext(); row++)
            {
                yield return new(rows.Texts(), rows.HasRowName);
            }
        }
    }

    /// <summary>Whether a cell is the word that heads a row of totals.</summary>
    public static bool SaysTotal(string cell) => cell.TrimEnd(':').ToUpperInvariant()
        is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUBTOTAL" or "SUM" or "SUMME" or "GESAMT" or "GESAMTERGEBNIS";

    /// <summary>Reads the rows below one of the top, which is the header.</summary>
    public Table ReadBelow(int header, ColumnMemory memory, int mostRows = ReadLimits.Cells)
    {
        TableRow[] top = [.. Top.Skip(header).Take(3)];

        // R's write.table gives its row names no heading.
        bool hasRowNames = top is [_, { Cells: ["1", ..] } first, ..] && first.Width == top[0].Width + 1;
        if (top is [_, var units, var data] && !units.Has(CellKind.Number) && IsUnitsAbove(units, data))
        {
            string cells = TextInput.Quote(units.Cells.Where(cell => cell.Length > 0));
            throw _file.Error($"the row below the header has {cells}. This looks like a row of units, or a second header: remove it.");
        }

        return Read(header + 1, hasRowNames ? ["", .. top[0].Cells] : top[0].Cells, memory, mostRows);
    }

    /// <param name="skipped">How many rows of the top are no data.</param>
    /// <param name="names">A name for each column.</param>
    /// <param name="memory">Where the columns are to lie.</param>
    /// <param name="mostRows">The limit.</param>
    public Table Read(int skipped, string[] names, ColumnMemory memory, int mostRows = ReadLimits.Cells)
    {
        // The last column has each row's line.
        SeriesBuilder[] columns = Builders(names.Length + 1, memory);
        string lastText = "";
        long emptyFrom = 1;
        foreach ((TextBlock block, Cells[] cells) in Blocks(skipped, names.Length))
        {
            long expected = block == _first ? (long)(1.1 * cells[0].Values.Length / _file.Position) : 0;
            foreach ((SeriesBuilder column, Cells part) in columns.Zip(cells))
            {
                column.Reserve(_file.IsGzip ? 0 : Math.Min(expected, mostRows));
                column.Append(part);
            }

            lastText = block.Text;
            emptyFrom = cells[0].Values.Length > 0 ? block.Line : emptyFrom;
            if (columns[0].Count > mostRows || block.Line - emptyFrom > ReadLimits.EmptyRows)
            {
                throw _file.Error(Invariant($"it passes the limit of {mostRows:N0} rows, or of {ReadLimits.EmptyRows:N0} empty rows in a row."));
            }
        }

        LargeArray<double> lines = columns[^1].ToCells().Values;
        var origin = new Origin(_file.Name, row => Invariant($"line {lines[row]}"));
        NumberFormat format = _dialect.FormatOf(columns[..^1]);
        Array.ForEach(columns, column => column.Labels.Format = format);
        Series[] series = [.. names.Zip(columns, (name, column) => column.ToSeries(name, origin))];
        RefuseTotals(series);
        return new(_file.Name, lines.Length, series)
        {
            Notes = lastText is [.., '\n' or '\r'] ? [] : ["the last line has no line break: check that it is whole"],
        };
    }

    private static SeriesBuilder[] Builders(int count, ColumnMemory memory) =>
        [.. Enumerable.Range(0, count).Select(_ => new SeriesBuilder(memory))];

    private static bool IsUnitsAbove(TableRow units, TableRow data) => data.Has(CellKind.Number)
        && Enumerable.Range(0, data.Width).Any(cell => data.Kind(cell) == CellKind.Number && units.Kind(cell) == CellKind.Word);

    /// <summary>Totals under a column of names may well parse. A name that occurs earlier too is a label.</summary>
    private static void RefuseTotals(Series[] columns)
    {
        int last = columns[0].Length - 1;
        bool HeadsTotals(Series column) => SaysTotal(column.Text(last)) && column.Groups.Sizes[column.Groups.Codes[last]] == 1;
        if (last > 0 && Array.Find(columns, HeadsTotals) is { } total)
        {
            throw total.Error(last, OfTotals.TrimEnd('.'));
        }
    }

    private IEnumerable<(TextBlock Block, Cells[] Cells)> Blocks(int skipped, int width)
    {
        yield return Parse(_first, skipped, width);
        Queue<Task<(TextBlock, Cells[])>> parsing = [];
        while (_text.NextBlock(hasQuotes: true) is { } block)
        {
            parsing.Enqueue(Task.Run(() => Parse(block, skipped: 0, width)));
            while (parsing.Count > 0 && (parsing.Peek().IsCompleted || parsing.Count > 2 * Environment.ProcessorCount))
            {
                yield return parsing.Dequeue().GetAwaiter().GetResult();
            }
        }

        foreach (Task<(TextBlock, Cells[])> rest in parsing)
        {
            yield return rest.GetAwaiter().GetResult();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (TextBlock, Cells[]) Parse(TextBlock block, int skipped, int width)
    {
        SeriesBuilder[] columns = Builders(width + 1, ColumnMemory.Heap);
        int lines = block.Text.AsSpan().Count('\n') + 1;
        Array.ForEach(columns, column => column.Reserve(Math.Min(lines, block.Text.Length / width)));
        char mark = _dialect.LikelyMark;
        using var rows = new CsvRows(_file.Name, block, _dialect);
        while (rows.MoveNext())
        {
            if (skipped-- > 0)
            {
                continue;
            }

            if (rows.Count != width)
            {
                rows.CheckWidth(width);
            }

            for (int cell = 0; cell < width; cell++)
            {
                columns[cell].AddText(rows[cell], mark);
            }

            columns[width].Add(rows.Line);
        }

        return (block, Array.ConvertAll(columns, column => column.ToCells()));
    }
}
