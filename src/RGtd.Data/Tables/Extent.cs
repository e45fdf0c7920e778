namespace RGtd.Data;

/// <summary>What one look at all of a column's numbers shows. It spares most checks a look of their own.</summary>
/// <param name="Lowest">The lowest; NaN if there is none.</param>
/// <param name="Highest">The highest.</param>
/// <param name="HasGaps">Whether some cells have no number.</param>
/// <param name="HasFractions">Whether some numbers are not whole.</param>
internal sealed record Extent(double Lowest, double Highest, bool HasGaps, bool HasFractions)
{
    public bool IsFinite => IsWithin(double.MinValue, double.MaxValue);

    /// <summary>Whether every cell is a whole number.</summary>
    public bool IsWhole => IsFinite && !HasFractions;

    /// <summary>Whether every cell is 0 or 1.</summary>
    public bool IsFlag => IsWithin(0, 1) && !HasFractions;

    public bool IsConstant => IsWithin(Lowest, Lowest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Extent Of(ReadOnlySpan<double> numbers)
    {
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        bool hasGaps = false;
        bool hasFractions = false;
        foreach (double number in numbers)
        {
            if (double.IsNaN(number))
            {
                hasGaps = true;
                continue;
            }

            lowest = double.MinNative(lowest, number);
            highest = double.MaxNative(highest, number);
            hasFractions = hasFractions || Math.Floor(number) < number;
        }

        bool hasNumbers = lowest <= highest;
        return new(hasNumbers ? lowest : double.NaN, hasNumbers ? highest : double.NaN, hasGaps, hasFractions);
    }

    /// <summary>Whether every cell is a number between these two, or one of them.</summary>
    public bool IsWithin(double low, double high) => !HasGaps && Lowest >= low && Highest <= high;
}
