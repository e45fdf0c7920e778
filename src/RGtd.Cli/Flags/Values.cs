using System.Globalization;

namespace RGtd.Cli;

/// <summary>
/// The values of options, as users write them. The library's own conversions would read 0,9 as 9, and a number as the
/// member of an enum.
/// </summary>
internal static class Values
{
    public static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new FormatException($"'{text}' is not a finite number.");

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

    public static T Choice<T>(string text)
        where T : struct, Enum => Enum.GetNames<T>().Contains(text.Trim(), StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new FormatException($"'{text}' is not one of: {Choices<T>(", ")}.");

    public static string Choices<T>(string separator)
        where T : struct, Enum => string.Join(separator, Enum.GetValues<T>().Select(EnumNames.ToName));
}
