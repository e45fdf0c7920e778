namespace RGtd.Analysis;

/// <summary>
/// Counts how often, in one episode, the target policy does what the log knows nothing about: it enters a state from
/// which no row has any weight, or takes an action that is missing.
/// </summary>
internal sealed class UncoveredSteps(PolicySums sums, GroupSums total)
{
    // A probe of this size is not 0 by rounding alone.
    private const double ProbeAbove = 1e-6;

    private readonly double _discount = sums.Discount;
    private readonly double _episodes = sums.Steps.StartWeight;

    // Not 0 in the states that are unknown, and in those where actions are missing; null if there are none.
    private readonly StateFunction? _unknown =
        UnknownProbe(total) is { } probe ? new(sums.Steps.Features, probe) : null;
    private readonly StateFunction? _lacking = sums.Gaps.Length > 0 ? LackingProbe(sums) : null;

    /// <summary>The discounted number of steps into unknown states.</summary>
    public double UnknownSteps { get; private set; }

    /// <summary>The discounted number of missing actions.</summary>
    public double MissingActions { get; private set; }

    /// <param name="reach">As <see cref="Influence.Reach"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StepBatch batch, int row, double ratio, StateFunction reach)
    {
        if (_unknown is not null && Math.Abs(_unknown.Next(batch, row)) > ProbeAbove)
        {
            UnknownSteps += Math.Abs(reach.Here(batch, row)) * batch.Weights[row] * ratio * _discount;
        }

        if (_unknown is not null && batch.StartWeights[row] > 0 && Math.Abs(_unknown.Here(batch, row)) > ProbeAbove)
        {
            UnknownSteps += batch.StartWeights[row] / _episodes;
        }

        if (_lacking is not null && _lacking.Here(batch, row) != 0)
        {
            MissingActions += reach.Here(batch, row) * batch.Weights[row] * (1 - ratio);
        }
    }

    private static StateFunction LackingProbe(PolicySums sums)
    {
        Column flags = Column.Build.Dense(sums.Steps.Features.Count);
        Array.ForEach(sums.Gaps, gap => flags[gap.Feature] = 1);
        return new(sums.Steps.Features, flags);
    }

    /// <summary>
    /// Weights that give 0 on every row with a ratio above 0, and on nothing else but by coincidence.
    /// </summary>
    private static Column? UnknownProbe(GroupSums total)
    {
        if (total is TabularSums states)
        {
            double[] ratios = states.Own(Importance.All);
            return ratios.Contains(0) ? Column.Build.Dense(ratios.Length, state => ratios[state] == 0 ? 1 : 0) : null;
        }

        Matrix weighted = total.Sums.WeightedGram;
        Matrix nullSpace = weighted.Trace() > 0
            ? new Whitening(weighted).NullSpace
            : Matrix.Build.DenseIdentity(weighted.RowCount);
        if (nullSpace.ColumnCount == 0)
        {
            return null;
        }

        // Scaled so that its terms are of size 1, whatever the units of the features.
        Column probe = nullSpace * Column.Build.Dense(nullSpace.ColumnCount, j => Math.Sqrt(j + 2));
        Column sizes = (total.Sums.Gram.Diagonal() / total.Rows).PointwiseSqrt();
        return probe / Math.Max(1, probe.PointwiseMultiply(sizes).InfinityNorm());
    }
}
