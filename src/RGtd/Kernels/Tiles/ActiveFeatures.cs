using System.Numerics;
using System.Runtime.Intrinsics;

namespace RGtd.Kernels;

/// <summary>The features that a sweep visits, in memory that does not move. A list that is null stands for all of them.</summary>
internal unsafe struct FeatureList
{
    public int* First;
    public int* End;
}

/// <summary>For each step of a call, the features that are not 0 in φ, in φ′ or in a vector of the tape.</summary>
internal sealed unsafe class ActiveFeatures(int mostRows, int featureCount, BodyShape shape)
{
    private const int MaskBits = 64;

    private readonly AlignedBuffer<int> _features = new(mostRows * featureCount);
    private readonly int[] _starts = new int[mostRows + 1];
    private readonly bool _skipsInDots = shape.SkipsInDots;
    private readonly bool _skipsInUpdate = shape.SkipsInUpdate;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FeatureList ForDots(int row) => _skipsInDots ? Of(row) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FeatureList ForUpdate(int row) => _skipsInUpdate ? Of(row) : default;

    /// <summary>Lists them. It reads up to a vector past the end of a row, for which aligned buffers have room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find<TNumber>(in SweepCall steps, ref byte tape, TapeLayout layout)
        where TNumber : unmanaged
    {
        Span<int> features = _features.Span;
        int found = 0;
        for (int row = 0; row < steps.Rows; row++, tape = ref Unsafe.Add(ref tape, layout.RowBytes))
        {
            for (int first = 0; first < featureCount; first += MaskBits)
            {
                int count = Math.Min(MaskBits, featureCount - first);
                int at = (row * featureCount) + first;
                ulong mask = NonZeros<TNumber>(ref steps.Features, at, count) | NonZeros<TNumber>(ref steps.NextFeatures, at, count);
                mask |= layout.Vectors > 0 ? NonZeros<TNumber>(ref Unsafe.Add(ref tape, layout.First), first, count) : 0;
                mask |= layout.Vectors > 1 ? NonZeros<TNumber>(ref Unsafe.Add(ref tape, layout.Second), first, count) : 0;
                for (; mask != 0; mask &= mask - 1)
                {
                    features[found++] = first + BitOperations.TrailingZeroCount(mask);
                }
            }

            _starts[row + 1] = found;
        }
    }

    /// <summary>A bit for each of up to 64 numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong NonZeros<TNumber>(ref byte numbers, int start, int count)
        where TNumber : unmanaged
    {
        ref TNumber first = ref Unsafe.Add(ref Unsafe.As<byte, TNumber>(ref numbers), start);
        ulong zeros = 0;
        for (int i = 0; i < count; i += Vector256<TNumber>.Count)
        {
            Vector256<TNumber> isZero = Vector256.Equals(Vector256.LoadUnsafe(ref first, (nuint)i), Vector256<TNumber>.Zero);
            zeros |= (ulong)isZero.ExtractMostSignificantBits() << i;
        }

        return ~zeros & (ulong.MaxValue >> (MaskBits - count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private FeatureList Of(int row)
    {
        var features = (int*)Unsafe.AsPointer(ref _features.First);
        return new() { First = features + _starts[row], End = features + _starts[row + 1] };
    }
}
