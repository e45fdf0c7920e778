using MathNet.Numerics.Statistics;

namespace RGtd.Simulation;

/// <summary>How a number is spread over the runs that did not diverge.</summary>
public sealed class Summary
{
    internal Summary(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

        Mean = ArrayStatistics.Mean(sorted);
        StandardDeviation = sorted.Length > 1 ? ArrayStatistics.StandardDeviation(sorted) : 0;
        Minimum = sorted[0];
        LowerQuartile = Quantile(0.25);
        Median = Quantile(0.5);
        UpperQuartile = Quantile(0.75);
        Maximum = sorted[^1];
    }

    /// <summary>The mean.</summary>
    public double Mean { get; }

    /// <summary>The sample standard deviation; 0 for a single run.</summary>
    public double StandardDeviation { get; }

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
}
