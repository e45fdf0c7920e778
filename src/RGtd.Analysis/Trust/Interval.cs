using MathNet.Numerics.Distributions;

namespace RGtd.Analysis;

/// <summary>A 95% interval.</summary>
internal readonly record struct Interval(double Low, double High)
{
    /// <summary>With fewer episodes, their differences say too little for any interval.</summary>
    public const int FewestEpisodes = 10;

    public double HalfWidth => (High - Low) / 2;

    /// <summary>Student's interval for a standard error that comes from some independent parts.</summary>
    public static Interval Around(double center, double standardError, double parts)
    {
        double reach = StudentT.InvCDF(0, 1, Math.Max(1, Math.Floor(parts) - 1), 0.975) * standardError;
        return new(center - reach, center + reach);
    }

    public Interval MovedBy(double distance) => new(Low + distance, High + distance);

    public Interval Widened(double below, double above) => new(Low - below, High + above);

    public Interval Union(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}
