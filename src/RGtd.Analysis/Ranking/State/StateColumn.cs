using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace RGtd.Analysis;

/// <summary>A column of the state, with no blanks.</summary>
internal sealed class StateColumn
{
    private const int SampleSize = 16_384;

    // Past this skewness or kurtosis, a few values would decide every distance.
    private const double MostSkewness = 1.5;
    private const double MostKurtosis = 10;
    private const double MostScore = 6;

    private readonly double[] _sample = [];

    /// <param name="name">What the file calls it.</param>
    /// <param name="values">For each row a number, or the place of its label.</param>
    /// <param name="labels">Null for numbers.</param>
    public StateColumn(string name, double[] values, string[]? labels = null)
    {
        Name = name;
        Values = values;
        Labels = labels;
        if (labels is null)
        {
            _sample = values.Length <= SampleSize ? [.. values] : new SplitMix(0).GetItems(values, SampleSize);
            Array.Sort(_sample);
        }

        Varies = labels is null ? _sample[0] < _sample[^1] : labels.Length > 1;
        Scores = Varies && labels is null ? Standardized() : [];
    }

    public string Name { get; }

    public double[] Values { get; }

    public string[]? Labels { get; }

    public bool Varies { get; }

    /// <summary>Each number's standard score or, in a skewed column, that of its rank.</summary>
    public double[] Scores { get; }

    /// <summary>Numbers that divide the rows into about equal parts, but for the extreme 0.2% at each end.</summary>
    public double[] Knots(int parts)
    {
        const double Tail = 0.002;
        double ShareBelow(int place) => double.Lerp(Tail, 1 - Tail, 1.0 * place / parts);
        double KnotAt(int place) => _sample[(int)((_sample.Length - 1) * ShareBelow(place))];
        return [.. Enumerable.Range(0, parts + 1).Select(KnotAt).Distinct()];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Standardized()
    {
        // Moments are taken on a scale of 1, where they cannot overflow.
        double size = Math.Max(-_sample[0], _sample[^1]);
        var moments = new DescriptiveStatistics(_sample.Select(value => value / size));
        bool isSkewed = Math.Abs(moments.Skewness) > MostSkewness || moments.Kurtosis > MostKurtosis;
        Func<double, double> scale = isSkewed ? NormalScores() : value => value / size;
        (double mean, double deviation) = _sample.Select(scale).MeanStandardDeviation();

        [MethodImpl(Hot.PerRow)]
        double ScoreOf(double value) => Math.Clamp((scale(value) - mean) / deviation, -MostScore, MostScore);
        return Array.ConvertAll(Values, ScoreOf);
    }

    /// <summary>Maps a number to the place that its rank has in a normal distribution.</summary>
    private Func<double, double> NormalScores()
    {
        double[] ranks = _sample.Ranks();
        double[] scores = Array.ConvertAll(ranks, rank => Normal.InvCDF(0, 1, (rank - 0.5) / ranks.Length));
        return value =>
        {
            int place = Array.BinarySearch(_sample, value);
            return scores[place >= 0 ? place : Math.Min(~place, scores.Length - 1)];
        };
    }
}
