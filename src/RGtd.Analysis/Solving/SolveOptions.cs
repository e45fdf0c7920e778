namespace RGtd.Analysis;

/// <summary>Choices for <see cref="Solver"/>.</summary>
public sealed record SolveOptions
{
    /// <summary>R-GTD's c. The default is <see cref="ClosedForm.AutomaticC"/>.</summary>
    public double? C { get; init; }

    /// <summary>The form in which a log's M is estimated. For a problem the two are equal.</summary>
    public Importance Importance { get; init; } = Importance.All;

    /// <summary>λ, for LSTD(λ) and R-GTD(λ). The default is 0.</summary>
    public double TraceDecay { get; init; }

    /// <summary>
    /// The start value is then the sum over this many first steps. The closed form is that of the discount which looks
    /// about as far ahead, γ(1 − 1/N), with which the features are tested.
    /// </summary>
    public int? Horizon { get; init; }

    /// <summary>The seed of a log's bootstrap.</summary>
    public long Seed { get; init; }

    /// <summary>Algorithms whose fixed points will be asked for, so that a log's first pass sums for them.</summary>
    internal IReadOnlyList<Algorithm> Compared { get; init; } = [];

    internal SolveOptions Checked()
    {
        Guard.Positive(C ?? 1, "c");
        Guard.TraceDecay(TraceDecay);
        Guard.Defined(Importance);
        Guard.InRange(Horizon ?? 1, 1, Limits.Horizon, "The horizon");
        return Horizon is null || (C is null && TraceDecay == 0)
            ? this
            : throw new ArgumentException("Values over a horizon come from backward induction, which has no c or λ.");
    }
}
