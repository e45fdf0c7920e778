namespace RGtd.Data;

/// <summary>The separator and decimal mark of a file, worked out from its first lines.</summary>
/// <param name="Separator">What divides the cells.</param>
/// <param name="Format">The decimal mark, where the user or those lines show it beyond doubt.</param>
internal sealed partial record CsvDialect(char Separator, NumberFormat Format)
{
    private const int MostLines = 200;
    private const int FewestLines = 20;
    private const int LongestSample = 1 << 14;
    private const int MostCells = 1000;

    // No number has this in it, so each fraction is kept as text until the whole file has shown its mark.
    private const char NoMark = '\uFFFE';

    /// <summary>Whether runs of spaces pad the cells to a fixed width.</summary>
    public bool IsAligned { get; init; }

    /// <summary>The mark to read plain numbers with. With semicolons, none is likelier than the other.</summary>
    public char LikelyMark => Format.Mark ?? (Separator == ';' ? NoMark : '.');

    public static CsvDialect Detect(string text, DecimalMark? given)
    {
        string[] lines = FirstLines(text);

        // The true separator gives the most lines one count. Commas lose a tie, since they may be decimal marks.
        char separator = "\t;|,".MaxBy(mark => Agreeing(lines, mark));
        int agreeing = Agreeing(lines, separator);
        bool isAligned = false;
        if (2 * agreeing <= lines.Length && IsSpaced(Array.ConvertAll(lines, SingleSpaced)))
        {
            separator = ' ';
            isAligned = IsPadded(lines);
        }
        else if (agreeing == 0 || (lines.Length > 0 && Names.Key(lines[0]) == "phi0"))
        {
            separator = ';';
        }

        NumberFormat format = given is null
            ? new(NumberFormat.MarkOf(lines.SelectMany(line => Cells(line, separator))))
            : new(given == DecimalMark.Point ? '.' : ',', IsGiven: true);
        return new(separator, format) { IsAligned = isAligned };
    }

    /// <summary>The format that all the cells of a file show.</summary>
    public NumberFormat FormatOf(SeriesBuilder[] columns)
    {
        if (Format.Mark is not null)
        {
            return Format;
        }

        // Only a point can have made fractions so far.
        return columns.Any(column => Extent.Of(column.ToCells().Values.Span).HasFractions)
            ? NumberFormat.Plain
            : new(NumberFormat.MarkOf(columns.SelectMany(column => column.Labels.All.Select(column.Labels.Text))));
    }

    /// <summary>Some twenty lines or more, in which nothing that stands in quotes can divide cells or lines.</summary>
    private static string[] FirstLines(string text)
    {
        static char Masked(char letter) => letter == ',' ? NoMark : "\t;| \r\n".Contains(letter) ? '_' : letter;
        text = text.Contains('"') ? Quoted().Replace(text, cell => string.Concat(cell.Value.Select(Masked))) : text;
        string[] lines = [.. text.Split('\r', '\n').Where(line => !string.IsNullOrWhiteSpace(line)).Take(MostLines)];
        int longest = lines.Select(line => line.Length).Append(1).Max();
        return [.. lines.Take(Math.Max(FewestLines, LongestSample / longest))];
    }

    private static string SingleSpaced(string line) =>
        string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Whether spaces divide the lines into numbers, after a first cell that may be a label.</summary>
    private static bool IsSpaced(string[] lines) =>
        2 * Agreeing(lines, ' ') >= lines.Length && lines.Length > 0 && IsNumbers(lines[^1]);

    private static bool IsNumbers(string line) =>
        Cells(line, ' ').Skip(1).ToArray() is [_, ..] cells && cells.All(NumberFormat.LooksNumeric);

    /// <summary>Two spaces may also enclose an empty cell. Then the lines differ in their numbers of values.</summary>
    private static bool IsPadded(string[] lines)
    {
        string[] data = [.. lines.Where(line => IsNumbers(SingleSpaced(line)))];
        string[] squeezed = Array.ConvertAll(data, SingleSpaced);
        bool hasPadding = !data.Select(line => line.TrimEnd()).SequenceEqual(squeezed);
        bool hasEmptyCells = Agreeing(data, ' ') == data.Length && Agreeing(squeezed, ' ') < data.Length
            && data.Select(line => line.Length).Distinct().Count() > 1;
        return hasPadding && !hasEmptyCells;
    }

    private static int Agreeing(string[] lines, char separator) =>
        lines.Select(line => line.AsSpan().Count(separator))
            .Where(count => count > 0)
            .CountBy(count => count)
            .Select(pair => pair.Value)
            .DefaultIfEmpty()
            .Max();

    private static IEnumerable<string> Cells(string line, char separator) =>
        line.Split(separator).Take(MostCells).Select(cell => cell.Trim().Trim('"').Trim().Replace(NoMark, ','));

    // Only a quote at the start of a cell opens it.
    [GeneratedRegex("""(?<=^|[,;\t| \r\n])"(?>[^"]+|"")*["]""")]
    private static partial Regex Quoted();
}
