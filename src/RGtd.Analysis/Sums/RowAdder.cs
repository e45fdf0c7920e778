namespace RGtd.Analysis;

/// <summary>What multiplies the features of a row, or of several rows that share them, in the sums.</summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Ratio">ρ.</param>
/// <param name="Reward">ρr.</param>
/// <param name="Discount">g.</param>
internal record struct RowWeights(double Count, double Ratio, double Reward, double Discount)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RowWeights Of(StepBatch batch, int row, double ratio, double discount)
    {
        double weighted = batch.Weights[row] * ratio;
        double onward = batch.Terminated[row] ? 0 : weighted * discount;
        return new(batch.Weights[row], weighted, weighted * batch.Rewards[row], onward);
    }
}

/// <summary>Adds rows to the sums of a group, in the way that suits their features.</summary>
internal abstract class RowAdder
{
    public static RowAdder For(FeatureMap features, Policy policy, FormKind kind, double discount)
    {
        Limits.CheckClosedForm(features, kind.HasTraces);
        return kind.HasTraces ? new TraceAdder(features, policy, kind, discount)
            : features.IsOneHot ? new OneHotAdder(features.Count)
            : features is TableFeatures table ? new TableAdder(table)
            : new DenseAdder(features);
    }

    public abstract GroupSums NewGroup();

    public abstract void Add(GroupSums group, StepBatch batch, int row, in RowWeights terms);

    /// <summary>Must come before the group is read, or rows go to another.</summary>
    public virtual void Flush(GroupSums group)
    {
    }
}

internal sealed class OneHotAdder(int states) : RowAdder
{
    public override GroupSums NewGroup() => new TabularSums(states);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(GroupSums group, StepBatch batch, int row, in RowWeights terms) =>
        ((TabularSums)group).Add(batch.States[row], batch.NextStates[row], in terms);
}
