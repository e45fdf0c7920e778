namespace RGtd.Analysis;

/// <summary>Hands the steps of a log to dense learners.</summary>
/// <param name="features">The features that the learners see.</param>
/// <param name="withProbabilities">Whether they need π and μ besides the ratio.</param>
internal sealed class BatchFeed(FeatureMap features, bool withProbabilities)
{
    // Transforming columns costs more than learning, so it is done once for the batches that stay in memory.
    private readonly Dictionary<StepBatch, RowPairs> _kept = [];
    private RowPairs? _scratch;

    public TransitionBatch BatchOf(StepBatch batch)
    {
        int count = batch.Count;
        RowPairs rows = FeaturesOf(batch);
        return new(
            rows.Here.AsSpan(0, count * features.Count),
            batch.Rewards.AsSpan(0, count),
            rows.Next.AsSpan(0, count * features.Count),
            batch.Ratios.AsSpan(0, count),
            batch.Terminated.AsSpan(0, count))
        {
            Truncated = batch.Truncated.AsSpan(0, count),
            Starts = batch.BeginsTrajectory.AsSpan(0, count),
            TargetProbabilities = batch.Targets.AsSpan(0, withProbabilities ? count : 0),
            BehaviorProbabilities = batch.Behaviors.AsSpan(0, withProbabilities ? count : 0),
        };
    }

    private RowPairs FeaturesOf(StepBatch batch)
    {
        if (batch.IsKept && batch.HasColumns)
        {
            return _kept.GetValueOrDefault(batch) ?? (_kept[batch] = features.LayOut(batch, earlier: null));
        }

        return _scratch = features.LayOut(batch, _scratch);
    }
}
