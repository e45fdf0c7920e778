namespace RGtd.Analysis;

/// <summary>A number from a log, with its 95% interval.</summary>
public sealed class IntervalEstimate
{
    internal IntervalEstimate(double estimate, Interval? interval, double effectiveEpisodes)
    {
        Estimate = estimate;
        Interval = interval;
        EffectiveEpisodes = effectiveEpisodes;
    }

    /// <summary>The number; NaN if the log cannot bound it.</summary>
    public double Estimate { get; }

    /// <summary>The lower end of the interval; null with fewer than ten episodes.</summary>
    public double? Low => Interval?.Low;

    /// <summary>The upper end of the interval.</summary>
    public double? High => Interval?.High;

    /// <summary>How many equally weighted episodes it is worth: (Σw)²/Σw², where w is an episode's weight.</summary>
    public double EffectiveEpisodes { get; }

    internal static IntervalEstimate Unknown { get; } = new(double.NaN, interval: null, effectiveEpisodes: 0);

    internal Interval? Interval { get; }

    /// <summary>The number, with its interval in brackets.</summary>
    public override string ToString() =>
        Low is null ? Invariant($"{Estimate:G5}") : Invariant($"{Estimate:G5} ({Low:G5} to {High:G5})");

    internal IntervalEstimate Negated() =>
        new(0 - Estimate, Low is { } low ? new Interval(0 - High!.Value, 0 - low) : null, EffectiveEpisodes);
}
