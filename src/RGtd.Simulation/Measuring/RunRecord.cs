namespace RGtd.Simulation;

internal enum RunOutcome
{
    Finished,

    /// <summary>The error passed all bounds.</summary>
    Exploded,

    /// <summary>The error grew under an unstable rule, so it would have passed all bounds in time.</summary>
    Unstable,
}

/// <summary>One run of one setting. A run that diverged has no numbers.</summary>
internal sealed record RunRecord(RunOutcome Outcome)
{
    /// <summary>The metrics, in the order in which the arrays below hold them.</summary>
    public ImmutableArray<Metric> Metrics { get; init; } = [];

    /// <summary>The last θ.</summary>
    public double[] Weights { get; init; } = [];

    /// <summary>Each metric's mean over the recorded steps.</summary>
    public double[] Averages { get; init; } = [];

    /// <summary>The metrics as [point][metric].</summary>
    public double[] Curve { get; init; } = [];

    public bool IsFinished => Outcome == RunOutcome.Finished;

    public static RunRecord Diverged(RunOutcome outcome) => new(outcome);

    public double Average(Metric metric) => Averages[Metrics.IndexOf(metric)];

    public double At(int point, Metric metric) => Curve[(point * Metrics.Length) + Metrics.IndexOf(metric)];

    public double First(Metric metric) => At(0, metric);

    public double Final(Metric metric) => At((Curve.Length / Metrics.Length) - 1, metric);
}
