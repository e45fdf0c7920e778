namespace RGtd.Data;

/// <summary>A delimited text file. Its top shows what it holds, and its rows are parsed once, on all cores.</summary>
internal sealed class CsvFile
{
    public const string OfTotals = "This looks like a row of totals: remove it.";

    // After this many blocks, the share of the file that they are tells how many rows to make room for.
    private const int BlocksToEstimate = 50;
    private const double SpareRoom = 1.1;

    // For each core, so that none waits while a block is read.
    private const int BlocksAhead = 8;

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
    public TableRow[] Top => field ??= [.. TopRows().Take(2 * ReadLimits.TitleRows)];

    /// <summary>Whether a cell is the word that heads a row of totals.</summary>
    public static bool SaysTotal(string cell) => cell.TrimEnd(':').ToUpperInvariant()
        is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUBTOTAL" or "SUM" or "SUMME" or "GESAMT" or "GESAMTERGEBNIS";

    /// <summary>Reads the rows below one of the top, which is the header.</summary>
    public Table ReadBelow(int header, ColumnMemory memory, int mostRows = ReadLimits.Cells)
    {
        TableRow[] top = Top[header..];

        // R's write.table gives its row names no heading.
        bool hasRowNames = top is [_, { Cells: ["1", ..] } first, ..] && first.Width == top[0].Width + 1;
        if (top is [_, var units, var data, ..] && IsUnitsAbove(units, data))
        {
            string cells = TextInput.Quote(units.Cells.Where(cell => cell.Length > 0));
            const string Advice = "This looks like a row of units, or a second header: remove it.";
            throw _file.Error($"the row below the header has {cells}. {Advice}");
        }

        return Read(header + 1, hasRowNames ? ["", .. top[0].Cells] : top[0].Cells, memory, mostRows);
    }

    /// <param name="skipped">How many rows of the top are no data.</param>
    /// <param name="names">A name for each column.</param>
    /// <param name="memory">Where the columns are to lie.</param>
    /// <param name="mostRows">The limit.</param>
    public Table Read(int skipped, string[] names, ColumnMemory memory, int mostRows = ReadLimits.Cells)
    {
        var all = new ParsedRows(names.Length, memory);
        long characters = 0;
        long lastFilledLine = 1;
        bool endsInLineBreak = true;
        foreach ((int place, (TextBlock block, ParsedRows rows)) in Blocks(skipped, names.Length).Index())
        {
            all.Append(rows);
            characters += block.Text.Length;
            if (place == BlocksToEstimate && !_file.IsGzip)
            {
                long expected = (long)Math.Min(mostRows, SpareRoom * all.Count * _file.Length / characters);
                Array.ForEach(all.Columns, column => column.Reserve(expected));
            }

            endsInLineBreak = block.Text is [.., '\n' or '\r'];
            lastFilledLine = rows.Count > 0 ? block.Line : lastFilledLine;
            if (all.Count > mostRows || block.Line - lastFilledLine > ReadLimits.EmptyRows)
            {
                string ofEmptyRows = Invariant($"{ReadLimits.EmptyRows:N0} empty rows in a row");
                throw _file.Error(Invariant($"it passes the limit of {mostRows:N0} rows, or of {ofEmptyRows}."));
            }
        }

        var origin = new Origin(_file.Name, row => Invariant($"line {all.LineOf(row)}"));
        NumberFormat format = _dialect.FormatOf(all.Columns);
        Array.ForEach(all.Columns, column => column.Labels.Format = format);
        Series[] series = [.. names.Zip(all.Columns, (name, column) => column.ToSeries(name, origin))];
        RefuseTotals(series);
        return new(_file.Name, all.Count, series)
        {
            Notes = endsInLineBreak ? [] : ["the last line has no line break: check that it is whole"],
        };
    }

    private static bool IsUnitsAbove(TableRow units, TableRow data)
    {
        bool IsUnit(int cell) => units.Kind(cell) == CellKind.Word && data.Kind(cell) == CellKind.Number;
        return !units.Has(CellKind.Number) && Enumerable.Range(0, data.Width).Any(IsUnit);
    }

    /// <summary>Totals under a column of names may well parse. A name that occurs earlier too is a label.</summary>
    private static void RefuseTotals(Series[] columns)
    {
        int last = columns[0].Length - 1;
        bool HeadsTotals(Series column) => SaysTotal(column.Text(last)) && column.Groups.FirstLike(last) == last;
        if (last > 0 && Array.Find(columns, HeadsTotals) is { } total)
        {
            throw total.Error(last, OfTotals.TrimEnd('.'));
        }
    }

    private IEnumerable<TableRow> TopRows()
    {
        using var rows = new CsvRows(_file.Name, _first, _dialect);
        while (rows.MoveNext())
        {
            yield return new(rows.Texts(), rows.HasRowName);
        }
    }

    /// <summary>Each block with its rows, in order. Those are cleared when the next block is asked for.</summary>
    private IEnumerable<(TextBlock Block, ParsedRows Rows)> Blocks(int skipped, int width)
    {
        yield return (_first, Parse(_first, skipped, new(width, ColumnMemory.Heap)));
        if (_text.HasEnded)
        {
            yield break;
        }

        Queue<(Task<TextBlock?> Block, Task<ParsedRows> Rows)> queue = [];
        Task<TextBlock?> reading = Task.FromResult<TextBlock?>(_first);
        void Enqueue(ParsedRows empty)
        {
            reading = ReadAfter(reading);
            queue.Enqueue((reading, ParseWhenRead(reading, empty)));
        }

        for (int ahead = 0; ahead < BlocksAhead * Environment.ProcessorCount; ahead++)
        {
            Enqueue(new(width, ColumnMemory.Heap));
        }

        while (queue.TryDequeue(out var next) && next.Block.GetAwaiter().GetResult() is { } block)
        {
            ParsedRows rows = next.Rows.GetAwaiter().GetResult();
            yield return (block, rows);
            Enqueue(rows);
        }
    }

    private Task<TextBlock?> ReadAfter(Task<TextBlock?> earlier) =>
        earlier.ContinueWith(_ => _text.NextBlock(hasQuotes: true), TaskScheduler.Default);

    private Task<ParsedRows> ParseWhenRead(Task<TextBlock?> reading, ParsedRows rows) => reading.ContinueWith(
        read => read.Result is { } block ? Parse(block, skipped: 0, rows) : rows, TaskScheduler.Default);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ParsedRows Parse(TextBlock block, int skipped, ParsedRows parsed)
    {
        parsed.Clear();
        SeriesBuilder[] columns = parsed.Columns;
        char mark = _dialect.LikelyMark;
        using var rows = new CsvRows(_file.Name, block, _dialect);
        for (int row = 0; rows.MoveNext(); row++)
        {
            if (row >= skipped)
            {
                parsed.BeginRow(rows.Line);
                rows.AddTo(columns, mark);
            }
        }

        return parsed;
    }
}
