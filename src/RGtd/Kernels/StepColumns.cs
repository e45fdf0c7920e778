using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>Some steps, ready for a kernel.</summary>
internal readonly ref struct StepRows(ReadOnlySpan<double> features, ReadOnlySpan<double> nextFeatures, StepColumns columns, int count)
{
    public ReadOnlySpan<double> Features { get; } = features;

    public ReadOnlySpan<double> NextFeatures { get; } = nextFeatures;

    public StepColumns Columns { get; } = columns;

    public int Count { get; } = count;
}

/// <summary>The numbers of some steps, worked out once for all the learners that see them. Only those in need are filled.</summary>
internal sealed class StepColumns(int capacity, IEnumerable<StepColumn> needed)
{
    public const int Kinds = (int)StepColumn.BehaviorProbability + 1;

    private readonly int _needs = needed.Aggregate(0, (bits, column) => bits | (1 << (int)column));
    private readonly AlignedBuffer<double> _values = new(Kinds * capacity);

    public int Capacity => capacity;

    public ref double First => ref _values.First;

    /// <summary>Whether more is needed than ρr, ργ and ρ.</summary>
    public bool NeedsDetails => _needs >= 1 << (int)StepColumn.Reward;

    public bool NeedsProbabilities => _needs >= 1 << (int)StepColumn.TargetProbability;

    public Span<double> this[StepColumn column] => _values.Span.Slice((int)column * capacity, capacity);

    public bool Needs(StepColumn column) => (_needs & (1 << (int)column)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double At(StepColumn column, int index = 0) => ref Unsafe.Add(ref _values.First, ((int)column * capacity) + index);
}
