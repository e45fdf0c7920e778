namespace RGtd.Data;

/// <summary>How a file writes its numbers.</summary>
/// <param name="Mark">Its decimal mark; null if nothing shows that.</param>
/// <param name="IsGiven">Whether the user has named it, so that the other mark surely divides thousands.</param>
internal sealed partial record NumberFormat(char? Mark, bool IsGiven = false)
{
    public static NumberFormat Plain { get; } = new('.');

    /// <summary>The one mark that some cells prove, as 0,5 does and 1,750 does not.</summary>
    public static char? MarkOf(IEnumerable<string> cells)
    {
        static bool Proves(string cell) => cell.AsSpan().ContainsAny('.', ',') && IsNumeral(cell) && !IsGrouped(cell);
        char[] marks = [.. cells.Where(Proves).Select(cell => cell.Contains(',') ? ',' : '.').Distinct()];
        return marks is [var only] ? only : null;
    }

    /// <summary>A number with a decimal point, or a word such as yes; NaN for any other text.</summary>
    public static double Parse(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : Flag(text);

    public static double Flag(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "WAHR" or "VRAI" => 1,
        "FALSE" or "NO" or "FALSCH" or "FAUX" => 0,
        _ => double.NaN,
    };

    /// <summary>Whether text stands for a missing number. Among labels it is one more label.</summary>
    public static bool SaysMissing(string text) =>
        text.ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "#N/A" or "<NA>" or "NULL" or "NONE";

    /// <summary>Whether text is a number in some format, a flag, or what programs write in place of a number.</summary>
    public static bool LooksNumeric(string text) => IsNumeral(text)
        || IsGrouped(text)
        || !double.IsNaN(Flag(text))
        || (text.Length > 0 && SaysMissing(text))
        || text.ToUpperInvariant() is "INF" or "-INF" or "#DIV/0!" or "#VALUE!" or "#REF!" or "#NUM!";

    /// <summary>The number that a cell stands for; NaN if it is none, or could be two.</summary>
    public double Read(string text)
    {
        int last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return Parse(text);
        }

        if (IsNumeral(text) && (text[last] == Mark || !IsGrouped(text)))
        {
            return text[last] == (Mark ?? text[last]) ? Parse(text.Replace(',', '.')) : double.NaN;
        }

        // 1,234.5 and 1,234,567 leave no doubt.
        char thousands = text[text.AsSpan().IndexOfAny('.', ',')];
        bool isClear = IsGrouped(text) && thousands != Mark && (IsGiven || !IsNumeral(text));
        string ungrouped = text.Replace($"{thousands}", "", StringComparison.Ordinal);
        return isClear ? Parse(ungrouped.Replace(',', '.')) : double.NaN;
    }

    /// <summary>Why a cell is no finite number, as the rest of a sentence about it.</summary>
    public string Fault(string text) => (IsNumeral(text), IsGrouped(text)) switch
    {
        _ when !double.IsNaN(Read(text)) || !text.AsSpan().ContainsAny('.', ',') => "is not a finite number",
        (true, true) => "could have a decimal mark or a thousands mark. If the file's decimal mark is a point, give "
            + "--decimal-mark point. If it is a comma, give --decimal-mark comma",
        (true, _) or (_, true) => $"has another decimal mark than the '{Mark}' of the rest of the file",
        _ => "is not a finite number",
    };

    private static bool IsNumeral(string text) =>
        text.TrimEnd('.', ',') is [.., >= '0' and <= '9'] && !double.IsNaN(Parse(text.Replace(',', '.')));

    // The first tests only spare most cells the pattern.
    private static bool IsGrouped(string text) =>
        text.Length > 4 && text.AsSpan(1, 4).ContainsAny('.', ',') && Grouped().IsMatch(text);

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}((,[0-9]{3})+(\.[0-9]+)?|(\.[0-9]{3})+(,[0-9]+)?)$")]
    private static partial Regex Grouped();
}
