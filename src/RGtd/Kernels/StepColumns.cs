namespace RGtd.Kernels;

/// <summary>Some steps, ready for a kernel.</summary>
internal readonly ref struct StepRows(ReadOnlySpan<double> features, ReadOnlySpan<double> nextFeatures, StepColumns columns, int count)
{
    public ReadOnlySpan<double> Features { get; } = features;

    public ReadOnlySpan<double> NextFeatures { get; } = nextFeatures;

    public StepColumns Columns { get; } = columns;

    public int Count { get; } = count;

    /// <summary>Where the first of these steps lies in the columns.</summary>
    public int Offset { get; init; }

    /// <summary>Makes the copy that learners in single precision read. It must be of all the steps in the columns.</summary>
    public void Narrow(int streams, int featureCount)
    {
        Columns.Singles ??= new(Columns.Capacity, featureCount);
        Columns.Singles.Fill(in this, Count * streams);
    }

    /// <param name="start">The first step to keep.</param>
    /// <param name="streams">The number of lanes that have steps of their own, or 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StepRows Slice(int start, int count, int streams, int featureCount)
    {
        int first = start * streams * featureCount;
        return new(Features[first..], NextFeatures[first..], Columns, count) { Offset = Offset + (start * streams) };
    }
}

/// <summary>The numbers of some steps, worked out once for all the learners that see them. Only those in need are filled.</summary>
internal sealed class StepColumns(int capacity, IEnumerable<StepColumn> needed)
{
    public const StepColumn Last = StepColumn.BehaviorProbability;
    public const int Kinds = (int)Last + 1;

    private readonly int _needs = needed.Aggregate(0, (bits, column) => bits | (1 << (int)column));
    private readonly AlignedBuffer<double> _values = new(Kinds * capacity);

    public int Capacity => capacity;

    /// <summary>The same steps in single precision, where a learner needs them.</summary>
    public SingleRows? Singles { get; set; }

    /// <summary>Whether more is needed than ρr, ργ and ρ.</summary>
    public bool NeedsDetails => _needs >= 1 << (int)StepColumn.Reward;

    public bool NeedsProbabilities => _needs >= 1 << (int)StepColumn.TargetProbability;

    public Span<double> this[StepColumn column] => _values.Span.Slice((int)column * capacity, capacity);

    /// <summary>Every column, one after another.</summary>
    public ReadOnlySpan<double> All => _values.Span;

    public bool Needs(StepColumn column) => (_needs & (1 << (int)column)) != 0;

    /// <summary>Writes every number of one step. A stream that needs no details can write the first three in bulk.</summary>
    /// <param name="index">The step's place.</param>
    /// <param name="count">The number of steps before it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int index, in DrawnStep step, double discount, long count)
    {
        double onward = step.Terminated ? 0 : discount;
        At(StepColumn.WeightedReward, index) = step.Ratio * step.Reward;
        At(StepColumn.WeightedDiscount, index) = step.Ratio * onward;
        At(StepColumn.Ratio, index) = step.Ratio;
        At(StepColumn.Reward, index) = step.Reward;
        At(StepColumn.Discount, index) = onward;
        At(StepColumn.Terminated, index) = step.Terminated ? 1 : 0;
        At(StepColumn.Truncated, index) = step.Truncated ? 1 : 0;
        At(StepColumn.First, index) = step.IsFirst ? 1 : 0;
        At(StepColumn.Count, index) = count;
        At(StepColumn.TargetProbability, index) = step.TargetProbability;
        At(StepColumn.BehaviorProbability, index) = step.BehaviorProbability;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double At(StepColumn column, int index = 0) => ref Unsafe.Add(ref _values.First, ((int)column * capacity) + index);
}
