using System.Globalization;
using System.Numerics;

namespace RGtd.Data;

/// <summary>A state or an action as a file has it. 3, 3.0 and "3" are one label.</summary>
/// <param name="Number">The label as a number, or NaN.</param>
/// <param name="Name">Its text, where a double cannot hold it.</param>
internal readonly record struct Label(double Number, string? Name)
{
    private const double LargestExact = (1L << 53) - 1;

    public static Label Of(RowReader rows, int column) => rows.Number(column) is var number && Math.Abs(number) <= LargestExact
        ? new(number + 0.0, null)
        : Of(rows.Text(column));

    public static Label Of(string text)
    {
        double number = Cell.NumberOf(text);
        return Math.Abs(number) <= LargestExact ? new(number + 0.0, null) : new(double.NaN, text);
    }

    /// <summary>Sorts by value if all are numbers, and else by their characters.</summary>
    public static string[] Sorted(IReadOnlyCollection<string> labels)
    {
        static BigInteger? Whole(string text) =>
            BigInteger.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out BigInteger whole) ? whole : null;
        return labels.All(label => Whole(label) is not null)
            ? [.. labels.OrderBy(Whole)]
            : [.. labels.Order(StringComparer.Ordinal)];
    }
}
