using System.Numerics.Tensors;

namespace RGtd.Simulation;

/// <summary>
/// The numbers of some runs, in one array. A sweep has millions of runs, and objects for each would cost the garbage
/// collector a sixth of the time that the kernels take.
/// </summary>
internal sealed class RecordTable
{
    private readonly int _points;
    private readonly int _curveLength;
    private readonly int _keptLength;
    private readonly int _featureCount;
    private readonly double[] _numbers;

    /// <summary>Blank records, which count as exploded until they get another outcome. Their numbers are NaN.</summary>
    /// <param name="points">The points of each curve.</param>
    /// <param name="featureCount">The length of θ.</param>
    /// <param name="keptLength">The numbers of the fields that are kept at each point.</param>
    public RecordTable(int runs, ImmutableArray<Metric> metrics, int points, int featureCount, int keptLength = 0)
    {
        Metrics = metrics;
        _points = points;
        _curveLength = points * metrics.Length;
        _keptLength = keptLength;
        _featureCount = featureCount;
        _numbers = new double[checked(runs * RecordLength)];
        Array.Fill(_numbers, double.NaN);
        Outcomes = new RunOutcome[runs];
        Array.Fill(Outcomes, RunOutcome.Exploded);
    }

    public ImmutableArray<Metric> Metrics { get; }

    public RunOutcome[] Outcomes { get; }

    /// <summary>For the mean over some targets: the same runs of each, if they are kept.</summary>
    public RecordTable[] Targets { get; set; } = [];

    private int RecordLength => Metrics.Length + _curveLength + (_points * _keptLength) + _featureCount;

    public RunRecord this[int place] => new(this, place);

    /// <summary>The mean errors of some targets, without weights. A run has diverged if any target has.</summary>
    public static RecordTable MeanOf(RecordTable[] targets, bool keepsThem)
    {
        RecordTable first = targets[0];
        var mean = new RecordTable(first.Outcomes.Length, first.Metrics, first._points, featureCount: 0);
        mean.Targets = keepsThem ? targets : [];
        Array.Clear(mean._numbers);
        Array.Fill(mean.Outcomes, RunOutcome.Finished);
        Array.ForEach(targets, mean.Add);
        TensorPrimitives.Divide(mean._numbers, targets.Length, mean._numbers);
        return mean;
    }

    public RunRecord[] Records() => [.. Enumerable.Range(0, Outcomes.Length).Select(place => this[place])];

    public Span<double> Averages(int place) => _numbers.AsSpan(place * RecordLength, Metrics.Length);

    public Span<double> Curve(int place) => _numbers.AsSpan((place * RecordLength) + Metrics.Length, _curveLength);

    /// <summary>The kept fields, as [point][number].</summary>
    public Span<double> Kept(int place) =>
        _numbers.AsSpan((place * RecordLength) + Metrics.Length + _curveLength, _points * _keptLength);

    public Span<double> Kept(int place, int point) => Kept(place).Slice(point * _keptLength, _keptLength);

    public Span<double> Weights(int place) =>
        _numbers.AsSpan(((place + 1) * RecordLength) - _featureCount, _featureCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(RecordTable target)
    {
        for (int place = 0; place < Outcomes.Length; place++)
        {
            Outcomes[place] = Outcomes[place] == RunOutcome.Finished ? target.Outcomes[place] : Outcomes[place];
            for (int error = 0; error < RecordLength; error++)
            {
                _numbers[(place * RecordLength) + error] += target._numbers[(place * target.RecordLength) + error];
            }
        }
    }
}
