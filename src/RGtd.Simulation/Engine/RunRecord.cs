namespace RGtd.Simulation;

internal enum RunOutcome
{
    Finished,

    /// <summary>The error passed all bounds.</summary>
    Exploded,

    /// <summary>The error grew under a rule whose expected update is unstable, so it would have passed all bounds in time.</summary>
    Unstable,
}

/// <summary>One run of one setting. A run that diverged has no numbers.</summary>
/// <param name="Outcome">How it ended.</param>
/// <param name="Weights">The last θ.</param>
/// <param name="Average">Each metric's mean over the recorded steps.</param>
/// <param name="Curve">The metrics as [point][metric].</param>
internal sealed record RunRecord(RunOutcome Outcome, double[] Weights, double[] Average, double[] Curve)
{
    public static RunRecord Diverged(RunOutcome outcome) => new(outcome, [], [], []);

    public double Final(int metric) => Curve[Curve.Length - Average.Length + metric];
}
