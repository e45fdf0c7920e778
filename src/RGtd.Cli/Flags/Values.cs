using System.Collections;
using System.Globalization;

namespace RGtd.Cli;

/// <summary>
/// The values of options, as users write them. The library's own conversions would read 0,9 as 9, and a number as the
/// member of an enum.
/// </summary>
internal static class Values
{
    private const int LongestRange = 10_000;

    /// <summary>A number, which may be written as 0.25 or 2^-2.</summary>
    public static double Number(string text)
    {
        double value = text.Split('^') switch
        {
            [var plain] => Plain(plain),
            [var root, var exponent] => Math.Pow(Plain(root), Plain(exponent)),
            _ => double.NaN,
        };
        return double.IsFinite(value) ? value : throw new FormatException($"'{text}' is not a finite number.");
    }

    /// <summary>The items of a list with commas, with each range written out.</summary>
    public static IEnumerable<string> Items(string list)
    {
        static IEnumerable<string> Expanded(string item) =>
            item.Contains("..", StringComparison.Ordinal) ? Range(item) : [item];
        return list.Split(',', StringSplitOptions.TrimEntries).SelectMany(Expanded);
    }

    /// <summary>A whole number, which may be written as 100000, 100_000 or 1e5.</summary>
    public static long Whole(string text, long least, long most)
    {
        string digits = text.Replace("_", "", StringComparison.Ordinal);
        bool isNumber = decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value);
        if (isNumber && decimal.IsInteger(value) && value >= least && value <= most)
        {
            return (long)value;
        }

        string from = least == long.MinValue ? "" : $" from {least}";
        string to = most == long.MaxValue ? "" : $" to {most:N0}";
        throw new FormatException($"'{text}' is not a whole number{from}{to}.");
    }

    public static int Count(string text) => (int)Whole(text, 1, int.MaxValue);

    public static long LongCount(string text) => Whole(text, 1, long.MaxValue);

    public static long Seed(string text) => Whole(text, long.MinValue, long.MaxValue);

    public static Share Share(string text)
    {
        int[] parts = Array.ConvertAll(text.Split('/'), part => int.TryParse(part, out int number) ? number : 0);
        return parts is [>= 1 and var index, var count] && index <= count
            ? new(index, count)
            : throw new FormatException($"'{text}' is not I/N with I from 1 to N, as in 1/8.");
    }

    public static T Choice<T>(string text)
        where T : struct, Enum => Enum.GetNames<T>().Contains(text.Trim(), StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new FormatException($"'{text}' is not one of: {Choices<T>(", ")}.");

    public static string Choices<T>(string separator)
        where T : struct, Enum => string.Join(separator, Enum.GetValues<T>().Select(member => member.ToName()));

    /// <summary>A value or a list of them, as an option takes it.</summary>
    public static string Spell(object? value) => value switch
    {
        Enum member => member.ToName(),
        IEnumerable items and not string => string.Join(',', items.Cast<object>().Select(Spell)),
        _ => Invariant($"{value}"),
    };

    private static double Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    /// <summary>
    /// 1..4 counts by ones, and 2^-3..2^0 counts the exponent. A step may follow a colon, as in 0..1:0.2.
    /// </summary>
    private static IEnumerable<string> Range(string text)
    {
        var malformed = new FormatException($"'{text}' is not a range like 2^-8..2^0, 2^-6..2^8:2 or 0..1:0.25.");
        decimal Exact(string part)
        {
            bool isNumber = decimal.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value);
            return isNumber && Math.Abs(value) < 1e12m ? value : throw malformed;
        }

        string[] parts = text.Split(':');
        if (parts.Length > 2 || parts[0].Split("..") is not [var from, var to])
        {
            throw malformed;
        }

        string prefix = from[..(from.IndexOf('^', StringComparison.Ordinal) + 1)];
        decimal first = Exact(from[prefix.Length..]);
        decimal last = to.StartsWith(prefix, StringComparison.Ordinal) ? Exact(to[prefix.Length..]) : throw malformed;
        decimal step = parts.Length == 2 ? Exact(parts[1]) : 1;
        decimal steps = step >= 1e-12m ? Math.Abs(last - first) / step : throw malformed;
        if (!decimal.IsInteger(steps) || steps >= LongestRange)
        {
            throw new FormatException(
                Invariant($"'{text}' must reach its end in whole steps of {step}, and in under {LongestRange:N0}."));
        }

        decimal stride = step * Math.Sign(last - first);
        return Enumerable.Range(0, (int)steps + 1).Select(i => Invariant($"{prefix}{first + (i * stride)}"));
    }
}
