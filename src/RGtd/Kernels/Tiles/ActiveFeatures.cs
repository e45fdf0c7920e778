using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RGtd.Kernels;

/// <summary>For each step of a call, the features that are not 0 in φ, in φ′ or in a vector of the tape.</summary>
internal sealed class ActiveFeatures(int mostRows, int featureCount)
{
    private const int MaskBits = 64;

    private readonly int[] _features = new int[mostRows * featureCount];
    private readonly int[] _starts = new int[mostRows + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Of(nint row)
    {
        ref int start = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_starts), row);
        ref int first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_features), start);
        return MemoryMarshal.CreateReadOnlySpan(ref first, Unsafe.Add(ref start, 1) - start);
    }

    /// <summary>Lists them. It reads up to a vector past the end of a row, for which aligned buffers have room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find<TNumber>(in TileCall call, int tapedNumbers)
        where TNumber : unmanaged
    {
        int found = 0;
        for (int row = 0; row < call.Steps.Rows; row++)
        {
            ref TNumber tape = ref Unsafe.Add(ref Unsafe.As<byte, TNumber>(ref call.Tape), row * call.TapeStride);
            for (int first = 0; first < featureCount; first += MaskBits)
            {
                int count = Math.Min(MaskBits, featureCount - first);
                int at = (row * featureCount) + first;
                ulong mask = NonZeros(ref Unsafe.Add(ref Unsafe.As<byte, TNumber>(ref call.Steps.Features), at), count)
                    | NonZeros(ref Unsafe.Add(ref Unsafe.As<byte, TNumber>(ref call.Steps.NextFeatures), at), count);
                for (int vector = tapedNumbers; vector < call.TapeStride; vector += featureCount)
                {
                    mask |= NonZeros(ref Unsafe.Add(ref tape, vector + first), count);
                }

                for (; mask != 0; mask &= mask - 1)
                {
                    _features[found++] = first + BitOperations.TrailingZeroCount(mask);
                }
            }

            _starts[row + 1] = found;
        }
    }

    /// <summary>A bit for each of up to 64 numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong NonZeros<TNumber>(ref TNumber first, int count)
        where TNumber : unmanaged
    {
        ulong zeros = 0;
        for (int i = 0; i < count; i += Vector256<TNumber>.Count)
        {
            Vector256<TNumber> isZero = Vector256.Equals(Vector256.LoadUnsafe(ref first, (nuint)i), Vector256<TNumber>.Zero);
            zeros |= (ulong)isZero.ExtractMostSignificantBits() << i;
        }

        return ~zeros & (ulong.MaxValue >> (MaskBits - count));
    }
}
