namespace RGtd.Simulation;

internal enum RunOutcome
{
    Finished,

    /// <summary>The error passed all bounds.</summary>
    Exploded,

    /// <summary>The error grew under an unstable rule, so it would have passed all bounds in time.</summary>
    Unstable,
}

/// <summary>One run of one setting. A run that diverged has only its curve and fields, which end in NaN.</summary>
internal readonly struct RunRecord(RecordTable table, int place)
{
    public RunOutcome Outcome => table.Outcomes[place];

    public bool IsFinished => Outcome == RunOutcome.Finished;

    /// <summary>The last θ.</summary>
    public ReadOnlySpan<double> Weights => IsFinished ? table.Weights(place) : [];

    /// <summary>Each metric's mean over the recorded steps.</summary>
    public ReadOnlySpan<double> Averages => IsFinished ? table.Averages(place) : [];

    /// <summary>The metrics as [point][metric].</summary>
    public ReadOnlySpan<double> Curve => table.Curve(place);

    /// <summary>The kept fields at every point.</summary>
    public ReadOnlySpan<double> AllKept => table.Kept(place);

    public ReadOnlySpan<double> Kept(int point) => table.Kept(place, point);

    /// <summary>The same run of one target, where those are kept.</summary>
    public RunRecord OfTarget(int target) => table.Targets[target][place];

    public double Average(Metric metric) => Averages[PlaceOf(metric)];

    public double At(int point, Metric metric) => Curve[(point * table.Metrics.Length) + PlaceOf(metric)];

    public double First(Metric metric) => At(0, metric);

    public double Final(Metric metric) => Curve[^table.Metrics.Length..][PlaceOf(metric)];

    private int PlaceOf(Metric metric) => table.Metrics.IndexOf(metric);
}

internal static class RunRecords
{
    /// <summary>How many of some runs diverged.</summary>
    public static int Diverged(this RunRecord[] runs) => runs.Count(run => !run.IsFinished);
}
