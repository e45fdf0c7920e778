namespace RGtd.Data;

/// <summary>The first rows of a delimited file, as text. A line break inside quotes does not end a row.</summary>
internal static class CsvSample
{
    private const int LeastRows = 20;
    private const int MostRows = 200;

    // Past this length, many lines in few rows more likely mean that a quote was left open.
    private const int LongText = 1 << 20;

    public static string[] Rows(InputFile file)
    {
        using TextReader reader = TextInput.Open(file);
        string text = "";
        List<string> rows = [];
        bool ended = false;

        // A short sample will do, unless the rows are very wide.
        for (int want = 1 << 14; !ended && !IsEnough(text, rows); want *= 2)
        {
            string more = TextInput.ReadUpTo(reader, want);
            text += more;
            ended = more.Length < want;
            rows = Split(text);
        }

        if (rows.Any(row => row.Length > ReadLimits.RowLength))
        {
            throw file.Error(Invariant($"a row is longer than the limit of {ReadLimits.RowLength:N0} characters."));
        }

        return [.. rows.SkipLast(ended ? 0 : 1).Where(row => !string.IsNullOrWhiteSpace(row)).Take(MostRows)];
    }

    private static bool IsEnough(string text, List<string> rows) => rows.Count >= LeastRows
        || text.Length >= 2 * ReadLimits.RowLength
        || (text.Length >= LongText && text.AsSpan().CountAny('\n', '\r') >= LeastRows);

    private static List<string> Split(string text)
    {
        List<string> rows = [];
        int start = 0;
        bool quoted = false;
        for (int i = 0; i <= text.Length && rows.Count <= 10 * MostRows; i++)
        {
            if (i == text.Length || (!quoted && text[i] is '\n' or '\r'))
            {
                if (i > start)
                {
                    rows.Add(text[start..i]);
                }

                start = i + 1;
            }
            else if (text[i] == '"')
            {
                // Only a quote at the start of a cell opens it. The second of a doubled quote opens it again.
                quoted = !quoted && (i == start || text[i - 1] is ',' or ';' or '\t' or '|' or ' ' or '"');
            }
        }

        return rows;
    }
}
