using System.Globalization;

namespace RGtd.Simulation;

/// <summary>Numbers as people read them.</summary>
internal static class Show
{
    private const int MostValues = 8;

    /// <summary>A number for a table, to five digits.</summary>
    public static string Number(double? value) => value switch
    {
        null => "",
        double.NaN => "none",
        double.PositiveInfinity or double.NegativeInfinity => "infinite",
        _ => Invariant($"{value:G5}").Replace('E', 'e'),
    };

    public static string Range(double? low, double? high) => low is null ? "" : $"{Number(low)} to {Number(high)}";

    public static string Percent(double share) =>
        share >= 0.1 ? Invariant($"{100 * share:F0}%") : Invariant($"{100 * share:G2}%").Replace('E', 'e');

    public static string List(IReadOnlyList<double> values)
    {
        string first = string.Join(", ", values.Take(MostValues).Select(value => Number(value)));
        return values.Count > MostValues ? Invariant($"{first}, ... ({values.Count} in all; see --json)") : first;
    }

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string WithDiverged(string text, int runs) =>
        runs == 0 ? text : Invariant($"{text} ({runs} diverged)");

    /// <summary>A number to some significant digits, with an exponent only if it is very large or small.</summary>
    public static string Digits(double value, int digits = 4)
    {
        if (value == 0)
        {
            return "0";
        }

        if (Math.Abs(value) is not (>= 1e-4 and < 1e6))
        {
            return Invariant($"{value:0.0#e0}");
        }

        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))));
        return value.ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture);
    }

    /// <summary>A value ± its error, both ending at the error's second digit, where that takes no exponent.</summary>
    public static string WithError(double value, double error)
    {
        if (error is not (>= 1e-6 and < 1e5) || Math.Abs(value) >= Math.Min(1e6, 1e5 * error))
        {
            return $"{Digits(value)} ± {Digits(error, 2)}";
        }

        string format = Invariant($"F{Math.Max(0, 1 - (int)Math.Floor(Math.Log10(error)))}");
        string Rounded(double number) => number.ToString(format, CultureInfo.InvariantCulture);
        return $"{Rounded(value)} ± {Rounded(error)}";
    }
}
