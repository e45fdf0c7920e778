using csFastFloat;

namespace RGtd.Data;

/// <summary>
/// Reads the cells that are plain numbers. Where states recur, so do their features, probabilities and rewards. Each
/// thread therefore remembers the cells that it has last seen, which takes a third of the time of parsing one.
/// </summary>
internal static class PlainNumbers
{
    /// <summary>Above this, a double no longer holds every whole number.</summary>
    public const long LargestExact = (1L << 53) - 1;

    // They fit in the second-level cache.
    private const int Remembered = 1 << 14;

    [ThreadStatic]
    private static (ulong Hash, double Number)[]? t_seen;

    /// <summary>NaN for any other text, and for a number that would lose what tells it from another label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Read(ReadOnlySpan<char> text, char mark)
    {
        ulong hash = Tally.KeyOf(text) + mark;
        ref (ulong Hash, double Number) seen = ref (t_seen ??= new (ulong, double)[Remembered])[hash % Remembered];
        if (seen.Hash != hash)
        {
            seen = (hash, Parse(text, mark));
        }

        return seen.Number;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Parse(ReadOnlySpan<char> text, char mark)
    {
        // With the same character as the thousands mark, that library accepts none.
        bool isNumber = FastDoubleParser.TryParseDouble(
            text, out int used, out double number, NumberStyles.Float, mark, mark);
        bool isCode = text is ['0', >= '0' and <= '9', ..]
            || Math.Abs(number) > LargestExact
            || (double.IsInteger(number) && text.ContainsAny('e', 'E') && !text.ContainsAny(".,+-"));
        return isNumber && used == text.Length && !isCode ? number : double.NaN;
    }
}
