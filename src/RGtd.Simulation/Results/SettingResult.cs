namespace RGtd.Simulation;

/// <summary>
/// The runs of one setting. Each summary is null if every run diverged, or the metric was not recorded.
/// </summary>
public sealed class SettingResult
{
    private readonly Plan _plan;
    private readonly int _index;
    private readonly RunRecord[] _finished;
    private readonly Func<int, RunRecord[]>? _repeat;

    // The runs as repeated for their curves, for as long as memory allows.
    private WeakReference<RunRecord[]>? _repeated;

    internal SettingResult(Plan plan, int index, RunRecord[] records, Func<int, RunRecord[]>? repeat)
    {
        _repeat = repeat;
        _plan = plan;
        _index = index;
        _finished = [.. records.Where(record => record.IsFinished)];
        Records = records;
    }

    /// <summary>The algorithm and the step size.</summary>
    public Setting Setting => _plan.Settings[_index];

    /// <summary>How many runs diverged. They are in none of the summaries.</summary>
    public int DivergedRuns => Records.Length - _finished.Length;

    /// <summary>The mean of the last θ; empty if every run diverged.</summary>
    public ImmutableArray<double> MeanWeights => _finished.Length == 0
        ? []
        : [.. Enumerable.Range(0, _plan.FeatureCount).Select(i => _finished.Average(record => record.Weights[i]))];

    internal RunRecord[] Records { get; }

    /// <summary>The last θ of one run, counted from 0; empty if it diverged.</summary>
    public ImmutableArray<double> Weights(int run) =>
        [.. Records[Guard.InRange(run, 0, Records.Length - 1, "The run")].Weights];

    /// <summary>A metric after the last step.</summary>
    public Summary? Final(Metric metric) => Summarize(metric, record => record.Final(metric));

    /// <summary>A metric's mean over the recorded steps, step 0 included.</summary>
    public Summary? Average(Metric metric) => Summarize(metric, record => record.Average(metric));

    /// <summary>A metric at the recorded steps, thinned to about 400; empty where the summaries are null.</summary>
    /// <remarks>A large sweep keeps no curves, and repeats the setting's runs for one. Merged, it has only the two ends.</remarks>
    public ImmutableArray<(long Step, Summary Summary)> Curve(Metric metric)
    {
        if (!Has(metric))
        {
            return [];
        }

        RunRecord[] runs = _repeat is null ? _finished : Repeated(_repeat);
        long[] steps = _repeat is null ? _plan.CurveSteps() : _plan.WholeCurveSteps();
        return [.. steps.Select((step, point) => (step, new Summary(runs.Select(run => run.At(point, metric)))))];
    }

    /// <summary>A metric at the algorithm's closed-form fixed point, which long runs approach.</summary>
    public double? AtFixedPoint(Metric metric) =>
        _plan.References[_index].TryGetValue(metric, out double value) ? value : null;

    internal IEnumerable<Warning> Warnings()
    {
        if (DivergedRuns > 0)
        {
            bool isUnstable = Records.Any(record => record.Outcome == RunOutcome.Unstable);
            yield return Catalogue.RunsDiverged(Setting, DivergedRuns, Records.Length, isUnstable);
        }

        double? first = Summarize(Metric.FixedPointDistance, record => record.First(Metric.FixedPointDistance))?.Mean;
        double? last = Final(Metric.FixedPointDistance)?.Mean;
        if (last > 10 * first && first > 1e-9)
        {
            yield return Catalogue.MovedAway(Setting, last.Value / first.Value);
        }
    }

    private RunRecord[] Repeated(Func<int, RunRecord[]> repeat)
    {
        if (_repeated is null || !_repeated.TryGetTarget(out RunRecord[]? runs))
        {
            runs = [.. repeat(_index).Where(record => record.IsFinished)];
            _repeated = new(runs);
        }

        return runs;
    }

    private bool Has(Metric metric) => _finished.Length > 0 && _plan.Metrics.Contains(metric);

    private Summary? Summarize(Metric metric, Func<RunRecord, double> value) =>
        Has(metric) ? new(_finished.Select(value)) : null;
}
