namespace RGtd.Analysis;

/// <summary>The value of the target policy: the mean value of the states in which episodes start.</summary>
public sealed class StartValue
{
    internal StartValue(double estimate, IEnumerable<Finding> reasons)
    {
        Estimate = estimate;
        Objections = [.. reasons];
    }

    /// <summary>What the weights make of it; NaN if it is not defined, or the log cannot bound it.</summary>
    public double Estimate { get; }

    /// <summary>The number of first steps that it is the sum over; null for all.</summary>
    public int? Horizon { get; internal init; }

    /// <summary>The true value, which only a problem knows.</summary>
    public double? True { get; internal init; }

    /// <summary>
    /// The lower end of a log's 95% interval. The interval covers sampling error and, with the automatic c, what that
    /// shrinks away. If the value is not <see cref="Trusted"/>, it is widened for the reasons.
    /// </summary>
    public double? Low { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public double? High { get; internal init; }

    /// <summary>Whether no reason was found to doubt the estimate and its interval.</summary>
    public bool Trusted => Objections.IsEmpty;

    /// <summary>Why it is not trusted, and what to try, in plain words. Each is also among the warnings.</summary>
    public ImmutableArray<string> Reasons => Objections.Messages();

    /// <summary>Whether the value is a cost.</summary>
    public bool LowerIsBetter { get; internal init; }

    /// <summary>
    /// For a log: by how much the target policy is better than the behavior policy, with a paired interval. That is its
    /// value less the behavior's or, for a cost, what it saves.
    /// </summary>
    public IntervalEstimate? Improvement { get; internal init; }

    /// <summary>For a log: estimates by other methods.</summary>
    public ValueChecks? Checks { get; internal init; }

    internal IntervalEstimate WithInterval =>
        new(Estimate, Low is { } low ? new(low, High!.Value) : null, effectiveEpisodes: 0);

    internal ImmutableArray<Finding> Objections { get; }

    /// <summary>The behavior's value, from which <see cref="Improvement"/> is counted.</summary>
    internal double BehaviorValue { get; init; }

    internal bool CoversShrinkage { get; init; }

    internal string IntervalCaveat =>
        $"The 95% interval covers sampling error{(CoversShrinkage ? " and the shrinkage from c" : "")}. "
        + (Trusted ? "The features have passed their test." : "It is widened for the reasons not to trust it.");

    /// <summary>What follows from <see cref="Improvement"/>.</summary>
    internal string ImprovementInWords => Improvement switch
    {
        { Estimate: 0, Low: null or 0, High: null or 0 } => "the two policies are the same",
        _ when !Trusted => "no more to be trusted than the value",
        { Low: > 0 } => "the target is better",
        { High: < 0 } => "the target is worse",
        _ => "the log cannot tell which is better",
    };
}
