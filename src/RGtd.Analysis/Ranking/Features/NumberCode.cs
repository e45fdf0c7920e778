using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace RGtd.Analysis;

/// <summary>For numbers: a standard score, and a broken line. A blank counts as the median, and sets a flag.</summary>
internal sealed class NumberCode : ColumnCode
{
    // Past this skewness, a value's score is that of its rank in a normal distribution.
    private const double MostSkew = 1.5;
    private const int Quantiles = 128;

    // The first and the last knot leave out this share of the values.
    private const double Tail = 0.002;

    private readonly bool _hasBlanks;
    private readonly double _median;

    // The score is a broken line through these points.
    private readonly double[] _values;
    private readonly double[] _scores;

    // By their number.
    private readonly double[][] _knots;

    /// <param name="sorted">The values that are not blank. They are not all the same.</param>
    /// <param name="hasBlanks">Whether there are others.</param>
    public NumberCode(double[] sorted, bool hasBlanks)
    {
        _hasBlanks = hasBlanks;
        _median = sorted[sorted.Length / 2];
        _knots = [.. Enumerable.Range(0, MostKnots + 1).Select(count => KnotsOf(sorted, Math.Max(2, count)))];

        // Moments are taken on a scale from 0 to 1, where they cannot overflow.
        double[] scaled = Array.ConvertAll(sorted, value => Share(value, sorted[0], sorted[^1]));
        var moments = new DescriptiveStatistics(scaled);
        bool isSkewed = Math.Abs(moments.Skewness) > MostSkew || moments.Kurtosis > 10;
        _values = isSkewed ? Spaced(sorted, Quantiles) : [sorted[0], sorted[^1]];
        _scores = isSkewed ? Array.ConvertAll(_values, value => NormalScore(value, sorted)) : [0, 1];

        (double mean, double deviation) = sorted.Select(Score).MeanStandardDeviation();
        _scores = Array.ConvertAll(_scores, score => (score - mean) / deviation);
    }

    public override int Coordinates => _hasBlanks ? 2 : 1;

    public override int CurveLength(int knots) => _knots[knots].Length - 1 + (_hasBlanks ? 1 : 0);

    public override void WriteCoordinates(double value, Span<double> coordinates)
    {
        coordinates[^1] = double.IsNaN(value) ? 1 : 0;
        coordinates[0] = Score(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Score(double value)
    {
        (int left, double share) = Between(double.IsNaN(value) ? _median : value, _values);
        return double.Lerp(_scores[left], _scores[left + 1], share);
    }

    /// <remarks>Each knot but the first has a feature that is 1 there, and falls to 0 at its neighbors.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteCurve(double value, int knots, Span<double> features)
    {
        features.Clear();
        features[^1] = _hasBlanks && double.IsNaN(value) ? 1 : 0;
        (int left, double share) = Between(double.IsNaN(value) ? _median : value, _knots[knots]);
        features[left] = share;
        if (left > 0)
        {
            features[left - 1] = 1 - share;
        }
    }

    private static double Share(double value, double low, double high) => ((value / 2) - (low / 2)) / ((high / 2) - (low / 2));

    private static double[] KnotsOf(double[] sorted, int count)
    {
        double At(int knot) => sorted[(int)((sorted.Length - 1) * (Tail + ((1 - (2 * Tail)) * knot / (count - 1))))];
        double[] knots = [.. Enumerable.Range(0, count).Select(At).Distinct()];
        return knots.Length > 1 ? knots : [sorted[0], sorted[^1]];
    }

    /// <summary>
    /// Values whose ranks are about evenly spaced in a normal distribution, with the least and the greatest.
    /// </summary>
    private static double[] Spaced(double[] sorted, int count)
    {
        double At(int place) => sorted[(int)((sorted.Length - 1) * Normal.CDF(0, 1, (8.0 * place / count) - 4))];
        return [.. Enumerable.Range(0, count).Select(At).Prepend(sorted[0]).Append(sorted[^1]).Distinct()];
    }

    private static double NormalScore(double value, double[] sorted)
    {
        double upTo = SortedArrayStatistics.EmpiricalCDF(sorted, value);
        double below = SortedArrayStatistics.EmpiricalCDF(sorted, Math.BitDecrement(value));
        return Normal.InvCDF(0, 1, (below + upTo) / 2);
    }

    /// <summary>
    /// The point on the left of a value, and how far it is on the way to the next. It stops at both ends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Left, double Share) Between(double value, double[] points)
    {
        int left = 0;
        for (int right = points.Length - 1; right - left > 1;)
        {
            int middle = (left + right) / 2;
            (left, right) = value < points[middle] ? (left, middle) : (middle, right);
        }

        return (left, Math.Clamp(Share(value, points[left], points[left + 1]), 0, 1));
    }
}
