using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace RGtd.Data;

/// <summary>Reads the cells of one file as numbers, all with the same decimal mark. What is no number comes out as NaN.</summary>
internal sealed class CellParser(CsvDialect dialect)
{
    // With semicolons a comma is the likely mark, and elsewhere a point, until a cell proves the other.
    private readonly char _likely = dialect.Separator == ';' ? ',' : '.';
    private char _mark = dialect.DecimalMark ?? default;

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim() is ['"', .. var inner, '"'] ? inner.Trim() : cell.Trim();

    /// <summary>Whether the text is a number with either mark, or stands for one as NaN does.</summary>
    public static bool LooksNumeric(string text) => double.TryParse(Plain(text).Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        || !double.IsNaN(Flag(text)) || text.ToUpperInvariant() is "NA" or "N/A" or "INF" or "-INF" or "NULL" or "NONE" or "#N/A" or "#DIV/0!" or "#VALUE!" or "#REF!" or "#NUM!";

    public static double Flag(ReadOnlySpan<char> text) => text.Length > 6 ? double.NaN : text.ToString().ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "WAHR" or "VRAI" => 1,
        "FALSE" or "NO" or "FALSCH" or "FAUX" => 0,
        _ => double.NaN,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length == 1 && char.IsAsciiDigit(cell[0]))
        {
            return cell[0] - '0';
        }

        // With the same character as thousands mark, that library accepts none.
        char mark = _mark == default ? '_' : _mark;
        return cell.Length > 0 && char.IsAsciiDigit(cell[^1])
            && FastDoubleParser.TryParseDouble(cell, out int used, out double value, NumberStyles.Float, mark, mark) && used == cell.Length
                ? value
                : ParseUnusual(Trim(cell));
    }

    /// <summary>Why a cell that looks like a number was not taken for one.</summary>
    public string? Doubt(string text) => !LooksNumeric(text) || !text.AsSpan().ContainsAny('.', ',') || !double.IsNaN(Parse(text)) ? null
        : _mark == default ? "could have a decimal mark or a thousands mark. Write the numbers with decimal points and no thousands marks"
        : $"has another decimal mark than the '{_mark}' of the rest of the file";

    private static string Plain(string text) => text.Replace('−', '-');

    private double ParseUnusual(ReadOnlySpan<char> cell)
    {
        if (cell is ['T' or 't', 'r' or 'R', 'u' or 'U', 'e' or 'E'] || cell.Equals("false", StringComparison.OrdinalIgnoreCase))
        {
            return cell.Length == 4 ? 1 : 0;
        }

        int at = cell.IndexOfAny('.', ',');
        char mark = at < 0 ? '.' : cell[at];
        if (at >= 0 && (_mark == default ? mark != _likely && CsvDialect.MayBeGrouped(cell) : mark != _mark))
        {
            return double.NaN;
        }

        ReadOnlySpan<char> plain = mark == ',' || cell.Contains('−') ? Plain(cell.ToString()).Replace(',', '.') : cell;
        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            return Flag(cell);
        }

        _mark = at < 0 ? _mark : mark;
        return value;
    }
}
