namespace RGtd.Storage;

/// <summary>Text in the CSV files that we write.</summary>
internal static class CsvText
{
    /// <summary>A user's text as a cell that no spreadsheet takes for a formula.</summary>
    public static string Cell(string text)
    {
        bool looksLikeFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        string inert = looksLikeFormula ? "'" + text : text;
        bool needsQuotes = inert.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n');
        return needsQuotes ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }
}
