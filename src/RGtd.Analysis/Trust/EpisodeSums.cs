namespace RGtd.Analysis;

/// <summary>What a pass finds by following each episode of a log with fitted values.</summary>
internal sealed class EpisodeSums
{
    private const int MostGroups = 256;

    private readonly Policy _policy;
    private readonly long _clusters;

    // How many clusters each of the two threads has come to.
    private long _begun;
    private long _begunByBehavior;

    private EpisodeSums(LogFit fit, PolicySums? behavior, CancellationToken cancellation)
    {
        _clusters = fit.Sums.Steps.Clusters;
        _policy = fit.Sums.Policy;
        Groups = (int)Math.Min(MostGroups, _clusters);
        Target = new(fit.Sums, fit.Moments, fit.Form.Equations, Groups);
        Weights = new(Groups, fit.Sums.Discount);
        Uncovered = new(fit.Sums, fit.Moments.Total);
        if (behavior?.Moments[FormKind.WithoutTraces(Importance.All)] is { } moments)
        {
            Behavior = new(behavior, moments, moments.ToEquations(cancellation), Groups);
        }
    }

    /// <summary>The number of groups of consecutive episodes.</summary>
    public int Groups { get; }

    public Influence Target { get; }

    /// <summary>Null for an on-policy log.</summary>
    public Influence? Behavior { get; }

    public EpisodeWeights Weights { get; }

    public IReadOnlyList<EpisodeWeights.Step> Steps { get; private set; } = [];

    public UncoveredSteps Uncovered { get; }

    /// <summary>The episodes that were followed from their start to a termination.</summary>
    public long Completed { get; private set; }

    /// <summary>The lowest and the highest TD error of a step that the target may take, or else 0.</summary>
    public (double Lowest, double Highest) TdErrors { get; private set; }

    /// <summary>The mean discounted return of the logged episodes.</summary>
    public WeightedSum MeanReturn => new WeightedSum(Groups).Add(Weights.Returns, Weights.Counts);

    /// <summary>Makes one pass.</summary>
    /// <param name="fit">The target's values, without traces.</param>
    /// <param name="behavior">The behavior's sums, if it is another policy.</param>
    public static EpisodeSums Gather(LogPasses passes, LogFit fit, PolicySums? behavior, CancellationToken cancellation)
    {
        var sums = new EpisodeSums(fit, behavior, cancellation);
        passes.Run(PassOrder.Evaluation, sums.AddForBehavior, beside: sums.AddForTarget);
        sums.Steps = sums.Weights.Finish();
        return sums;
    }

    private int GroupOf(long begun) => (int)(Math.Max(0, begun - 1) * Groups / _clusters);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddForBehavior(StepBatch batch)
    {
        int group = GroupOf(_begunByBehavior);
        for (int row = 0; row < batch.Count && Behavior is not null; row++)
        {
            group = batch.BeginsCluster[row] ? GroupOf(++_begunByBehavior) : group;
            Behavior.Add(batch, row, ratio: 1, group);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddForTarget(StepBatch batch)
    {
        double[] ratios = batch.RatiosOf(_policy);
        int group = GroupOf(_begun);
        for (int row = 0; row < batch.Count; row++)
        {
            group = batch.BeginsCluster[row] ? GroupOf(++_begun) : group;
            (double tdError, double nextValue) = Target.Add(batch, row, ratios[row], group);
            Uncovered.Add(batch, row, ratios[row], Target.Reach);
            if (batch.BeginsTrajectory[row])
            {
                Weights.End();
            }

            if (batch.Weights[row] == 0)
            {
                continue;
            }

            if (batch.StartWeights[row] > 0)
            {
                Weights.Begin(group, batch.StartWeights[row], Target.Values.Here(batch, row));
            }

            Weights.Add(ratios[row], batch.Rewards[row], tdError, nextValue);
            double error = ratios[row] > 0 ? tdError : 0;
            if (error < TdErrors.Lowest || error > TdErrors.Highest)
            {
                TdErrors = (Math.Min(TdErrors.Lowest, error), Math.Max(TdErrors.Highest, error));
            }

            Completed += batch.Terminated[row] && Weights.IsOpen ? 1 : 0;
        }
    }
}
