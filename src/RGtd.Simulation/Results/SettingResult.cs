namespace RGtd.Simulation;

/// <summary>The runs of one setting. Each summary is null if every run diverged, or the metric was not recorded.</summary>
public sealed class SettingResult
{
    private readonly Plan _plan;
    private readonly int _index;
    private readonly RunRecord[] _finished;

    internal SettingResult(Plan plan, int index, RunRecord[] records)
    {
        (_plan, _index, Records) = (plan, index, records);
        _finished = [.. records.Where(record => record.Outcome == RunOutcome.Finished)];
    }

    /// <summary>The algorithm and the step size.</summary>
    public Setting Setting => _plan.Settings[_index];

    /// <summary>How many runs diverged. They are in none of the summaries.</summary>
    public int DivergedRuns => Records.Length - _finished.Length;

    /// <summary>The mean of the last θ; empty if every run diverged.</summary>
    public ImmutableArray<double> MeanWeights => [.. Enumerable.Range(0, _finished.Length == 0 ? 0 : _plan.FeatureCount).Select(i => _finished.Average(record => record.Weights[i]))];

    internal RunRecord[] Records { get; }

    /// <summary>The last θ of one run, counted from 0; empty if it diverged.</summary>
    public ImmutableArray<double> Weights(int run) => [.. Records[Guard.InRange(run, 0, Records.Length - 1, "The run")].Weights];

    /// <summary>A metric after the last step.</summary>
    public Summary? Final(Metric metric) => Summarize(metric, (record, m) => record.Final(m));

    /// <summary>A metric's mean over the recorded steps, step 0 included.</summary>
    public Summary? Average(Metric metric) => Summarize(metric, (record, m) => record.Average[m]);

    /// <summary>A metric at the recorded steps, thinned to about 400 at most; empty where the summaries are null.</summary>
    public ImmutableArray<(long Step, Summary Summary)> Curve(Metric metric) => Final(metric) is null
        ? []
        : [.. _plan.CurveSteps().Select((step, point) => (step, Summarize(metric, (record, m) => record.Curve[(point * _plan.Metrics.Length) + m])!))];

    /// <summary>A metric at the algorithm's closed-form fixed point, which long runs approach.</summary>
    public double? AtFixedPoint(Metric metric) => _plan.Metrics.IndexOf(metric) is >= 0 and var m ? _plan.References[_index][m] : null;

    internal IEnumerable<Warning> Warnings()
    {
        if (DivergedRuns > 0)
        {
            bool isUnstable = Records.Any(record => record.Outcome == RunOutcome.Unstable);
            yield return Catalogue.RunsDiverged(Setting, DivergedRuns, Records.Length, isUnstable);
        }

        double? first = Summarize(Metric.FixedPointDistance, (record, m) => record.Curve[m])?.Mean, last = Final(Metric.FixedPointDistance)?.Mean;
        if (last > 10 * first && first > 1e-9)
        {
            yield return Catalogue.MovedAway(Setting, last.Value / first.Value);
        }
    }

    private Summary? Summarize(Metric metric, Func<RunRecord, int, double> value) =>
        _plan.Metrics.IndexOf(metric) is >= 0 and var m && _finished.Length > 0 ? new(_finished.Select(record => value(record, m))) : null;
}
