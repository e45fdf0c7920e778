namespace RGtd.Data;

/// <summary>The separator and decimal mark of a file, worked out from its first lines.</summary>
/// <param name="Separator">What divides the cells.</param>
/// <param name="DecimalMark">The mark, where the sample shows it beyond doubt.</param>
internal sealed record CsvDialect(char Separator, char? DecimalMark)
{
    private const int SampleLines = 200;

    public static CsvDialect Detect(InputFile file)
    {
        string[] lines = Sample(file);

        // The true separator gives the most lines one count. Commas lose a tie, since they may be decimal marks.
        (char separator, int agreeing) = "\t;|,".Select(mark => (mark, Agreeing(lines, mark))).MaxBy(pair => pair.Item2);
        if (2 * agreeing <= lines.Length && 2 * Agreeing(lines, ' ') > lines.Length && lines[^1].Split(' ').All(cell => CellParser.LooksNumeric(cell)))
        {
            separator = ' ';
        }
        else if (agreeing == 0 || (lines.Length > 0 && Names.Key(lines[0]) == "phi0"))
        {
            separator = ';';
        }

        string[] cells = [.. lines.SelectMany(line => Cells(line, separator))];
        bool comma = cells.Any(cell => Shows(cell, ',')), point = cells.Any(cell => Shows(cell, '.'));
        return new(separator, comma == point ? null : comma ? ',' : '.');
    }

    /// <summary>Whether 1,234 or 1.234 might be a whole number with a thousands mark.</summary>
    public static bool MayBeGrouped(ReadOnlySpan<char> cell) =>
        cell.TrimStart("+-") is [>= '1' and <= '9', .., '.' or ',', _, _, _] and { Length: <= 7 } digits && !digits.ContainsAny('e', 'E');

    private static bool Shows(string cell, char mark) =>
        cell.Contains(mark, StringComparison.Ordinal) && CellParser.LooksNumeric(cell) && !MayBeGrouped(cell);

    private static string[] Sample(InputFile file)
    {
        using TextReader reader = TextInput.Open(file);
        string text = "";
        bool ended = false;

        // A short sample will do, unless the rows are very wide.
        for (int want = 1 << 14; !ended && text.AsSpan().CountAny('\n', '\r') < 20 && text.Length < 2 * ReadLimits.RowLength; want *= 2)
        {
            string more = TextInput.ReadUpTo(reader, want);
            (text, ended) = (text + more, more.Length < want);
        }

        string[] lines = text.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries);
        if (lines.Any(line => line.Length > ReadLimits.RowLength))
        {
            throw file.Error(Invariant($"a row is longer than the limit of {ReadLimits.RowLength:N0} characters."));
        }

        return [.. lines.SkipLast(ended ? 0 : 1).Where(line => !string.IsNullOrWhiteSpace(line)).Take(SampleLines)];
    }

    private static int Agreeing(string[] lines, char separator) =>
        lines.Select(line => Separators(line, separator).Count()).Where(count => count > 0).CountBy(count => count).Select(pair => pair.Value).DefaultIfEmpty().Max();

    private static IEnumerable<int> Separators(string line, char separator)
    {
        bool quoted = false;
        for (int i = 0; i < line.Length; i++)
        {
            quoted ^= line[i] == '"';
            if (line[i] == separator && !quoted)
            {
                yield return i;
            }
        }
    }

    private static IEnumerable<string> Cells(string line, char separator)
    {
        int start = 0;
        foreach (int end in Separators(line, separator).Append(line.Length).Take(1000))
        {
            yield return CellParser.Trim(line.AsSpan(start..end)).ToString();
            start = end + 1;
        }
    }
}
