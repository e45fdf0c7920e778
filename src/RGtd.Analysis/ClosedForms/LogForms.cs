namespace RGtd.Analysis;

/// <summary>The closed forms of a log under the traces that were summed, in one importance form.</summary>
internal sealed class LogForms(PolicySums sums, Importance importance, CancellationToken cancellation) : FormFamily
{
    /// <summary>The way back to the steps, if other traces may be asked for later. Each then takes a pass.</summary>
    public LogPasses? LaterPasses { get; init; }

    /// <summary>As in <see cref="LogMoments.WithoutUnseenStates"/>. Learners do not drop them.</summary>
    public bool DropsUnseenStates { get; init; }

    private static bool CanSum(TransitionLog log, TraceScheme scheme) => scheme == TraceScheme.WithoutTraces
        || (log.FeatureCount <= Limits.LogFeatures && (log.HasProbabilities || !scheme.NeedsProbabilities));

    /// <summary>What a pass must sum for an algorithm's fixed point, as far as the log allows.</summary>
    public static FormKind[] KindsFor(TransitionLog log, Algorithm algorithm, Importance importance) =>
        TraceScheme.Of(algorithm) is { } scheme && CanSum(log, scheme)
            ? [FormKind.WithoutTraces(importance), new(scheme, importance)]
            : [FormKind.WithoutTraces(importance)];

    public override bool Has(TraceScheme scheme) =>
        sums.Moments.ContainsKey(new(scheme, importance)) || (LaterPasses is { } later && CanSum(later.Log, scheme));

    public LogMoments MomentsOf(TraceScheme scheme)
    {
        var kind = new FormKind(scheme, importance);
        LogMoments moments = sums.Moments.GetValueOrDefault(kind) ?? SumLater(LaterPasses!, kind);
        return DropsUnseenStates ? moments.WithoutUnseenStates() : moments;
    }

    /// <param name="c">The user's c; null for the automatic one.</param>
    public LogFit Fit(TraceScheme scheme, double? c)
    {
        ClosedForm form = Form(scheme);
        return new(sums, MomentsOf(scheme), form, form.SaddlePoint(c ?? form.AutomaticC), HasAutomaticC: c is null);
    }

    protected override ClosedForm Solve(TraceScheme scheme) => MomentsOf(scheme).ToClosedForm(cancellation);

    private LogMoments SumLater(LogPasses passes, FormKind kind)
    {
        var groups = new MomentGroups(sums.Steps.Features, sums.Policy, kind, sums.Discount);
        lock (passes)
        {
            passes.Run(PassOrder.Evaluation, groups.Add);
        }

        return groups.Finish();
    }
}
