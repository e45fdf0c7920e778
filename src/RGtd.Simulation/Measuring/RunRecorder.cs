using System.Runtime.CompilerServices;

namespace RGtd.Simulation;

/// <summary>Gathers the measurements of one run.</summary>
internal sealed class RunRecorder(ImmutableArray<Metric> metrics, int curvePoints, int featureCount)
{
    private readonly double[] _sums = new double[metrics.Length];
    private readonly double[] _curve = new double[curvePoints * metrics.Length];
    private long _values;

    /// <summary>θ at the latest measurement.</summary>
    public double[] Weights { get; } = new double[featureCount];

    /// <param name="metric">What was measured. Every metric is measured equally often.</param>
    /// <param name="value">Its value.</param>
    /// <param name="point">The point of the curve, if this step has one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Metric metric, double value, int? point)
    {
        int place = metrics.AsSpan().IndexOf(metric);
        _sums[place] += value;
        _values++;
        if (point is { } index)
        {
            _curve[(index * metrics.Length) + place] = value;
        }
    }

    public RunRecord Finish()
    {
        long measurements = _values / metrics.Length;
        return new(RunOutcome.Finished)
        {
            Metrics = metrics,
            Weights = Weights,
            Averages = Array.ConvertAll(_sums, sum => sum / measurements),
            Curve = _curve,
        };
    }
}
