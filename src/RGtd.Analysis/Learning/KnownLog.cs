namespace RGtd.Analysis;

/// <summary>What the first pass has made known of a log, which learners are set up and judged by.</summary>
/// <param name="Sums">The target policy's sums.</param>
/// <param name="Forms">The closed form of each one-step kind that was summed.</param>
internal sealed record KnownLog(PolicySums Sums, IReadOnlyDictionary<FormKind, ClosedForm> Forms)
{
    /// <summary>B, the mean of φφᵀ. It is the same for every kind.</summary>
    public Matrix Gram => Sums.Moments[Forms.Keys.First()].Total.Means.Gram;

    public static KnownLog Of(PolicySums sums, CancellationToken cancellation)
    {
        ClosedForm Solve(FormKind kind) => new LogForms(sums, kind.Importance, cancellation).Form(kind.Scheme);
        return new(sums, sums.Moments.Keys.Where(kind => !kind.HasTraces).ToDictionary(kind => kind, Solve));
    }

    /// <summary>The one-step closed form in an algorithm's importance form. It leads to those with traces.</summary>
    public ClosedForm FormFor(Algorithm algorithm) => Forms[FormKind.WithoutTraces(algorithm.Importance)];
}
