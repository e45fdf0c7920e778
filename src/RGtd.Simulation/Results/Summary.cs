using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace RGtd.Simulation;

/// <summary>How a number is spread over the runs that did not diverge.</summary>
public sealed class Summary
{
    internal Summary(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

        Count = sorted.Length;
        Mean = ArrayStatistics.Mean(sorted);
        StandardDeviation = sorted.Length > 1 ? ArrayStatistics.StandardDeviation(sorted) : 0;
        Minimum = sorted[0];
        LowerQuartile = Quantile(0.25);
        Median = Quantile(0.5);
        UpperQuartile = Quantile(0.75);
        Maximum = sorted[^1];
    }

    /// <summary>The number of runs.</summary>
    public int Count { get; }

    /// <summary>The mean.</summary>
    public double Mean { get; }

    /// <summary>The sample standard deviation; 0 for a single run.</summary>
    public double StandardDeviation { get; }

    /// <summary>The standard error of the mean; NaN for a single run.</summary>
    public double StandardError => Count > 1 ? StandardDeviation / Math.Sqrt(Count) : double.NaN;

    /// <summary>The least value.</summary>
    public double Minimum { get; }

    /// <summary>The first quartile, interpolated as NumPy does.</summary>
    public double LowerQuartile { get; }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>The third quartile.</summary>
    public double UpperQuartile { get; }

    /// <summary>The greatest value.</summary>
    public double Maximum { get; }

    /// <summary>1 or −1 if a t-test at 95% finds the mean above or below 0, and otherwise 0.</summary>
    internal int ClearSign =>
        Count > 1 && Math.Abs(Mean) > StudentT.InvCDF(0, 1, Count - 1, 0.975) * StandardError ? Math.Sign(Mean) : 0;

    /// <summary>The mean and its standard error: <c>0.1026 ± 0.0046</c>.</summary>
    public override string ToString() => Count > 1 ? Show.WithError(Mean, StandardError) : Show.Digits(Mean);
}
