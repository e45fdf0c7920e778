using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Simulation;

/// <summary>Copies rows of a feature table into lanes, by shuffles where the processor has them.</summary>
internal static class Transposer
{
    /// <param name="table">The table, whose rows are padded to whole groups of four.</param>
    /// <param name="offsets">Where each lane's row starts, block after block.</param>
    /// <param name="destination">Gets [block][feature][lane].</param>
    /// <param name="count">The number of features.</param>
    /// <param name="width">The lanes in a block.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ref double table, ReadOnlySpan<int> offsets, ref double destination, int count, int width)
    {
        if (width == 8 && Avx512F.IsSupported)
        {
            Gather512(ref table, offsets, ref Unsafe.As<double, Vector512<double>>(ref destination), (nuint)count);
        }
        else if (width == 4 && Avx.IsSupported)
        {
            Gather256(ref table, offsets, ref Unsafe.As<double, Vector256<double>>(ref destination), (nuint)count);
        }
        else
        {
            for (int i = 0; i < offsets.Length; i++)
            {
                ref double lane = ref Unsafe.Add(ref destination, ((i & -width) * count) + (i & (width - 1)));
                for (int feature = 0; feature < count; feature++)
                {
                    Unsafe.Add(ref lane, feature * width) = Unsafe.Add(ref table, offsets[i] + feature);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather512(ref double table, ReadOnlySpan<int> offsets, ref Vector512<double> to, nuint count)
    {
        Vector512<long> early = Vector512.Create(0L, 1, 8, 9, 4, 5, 12, 13), late = Vector512.Create(2L, 3, 10, 11, 6, 7, 14, 15);
        for (; offsets.Length >= 8; offsets = offsets[8..], to = ref Unsafe.Add(ref to, count))
        {
            nuint a = (uint)offsets[0], b = (uint)offsets[1], c = (uint)offsets[2], d = (uint)offsets[3];
            nuint e = (uint)offsets[4], f = (uint)offsets[5], g = (uint)offsets[6], h = (uint)offsets[7];
            for (nuint i = 0; i < count; i += 4)
            {
                // Four features of lanes 0 and 4, 1 and 5, and so on; then a 4 × 4 transpose in each half.
                ref double from = ref Unsafe.Add(ref table, i);
                Vector512<double> ae = Pair(ref from, a, e), bf = Pair(ref from, b, f), cg = Pair(ref from, c, g), dh = Pair(ref from, d, h);
                Vector512<double> even0 = Avx512F.UnpackLow(ae, bf), even1 = Avx512F.UnpackLow(cg, dh), odd0 = Avx512F.UnpackHigh(ae, bf), odd1 = Avx512F.UnpackHigh(cg, dh);
                ref Vector512<double> group = ref Unsafe.Add(ref to, i);
                group = Avx512F.PermuteVar8x64x2(even0, early, even1);
                if (i + 1 < count)
                {
                    Unsafe.Add(ref group, 1) = Avx512F.PermuteVar8x64x2(odd0, early, odd1);
                }

                if (i + 2 < count)
                {
                    Unsafe.Add(ref group, 2) = Avx512F.PermuteVar8x64x2(even0, late, even1);
                }

                if (i + 3 < count)
                {
                    Unsafe.Add(ref group, 3) = Avx512F.PermuteVar8x64x2(odd0, late, odd1);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<double> Pair(ref double from, nuint low, nuint high) =>
            Vector256.LoadUnsafe(ref from, low).ToVector512Unsafe().WithUpper(Vector256.LoadUnsafe(ref from, high));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather256(ref double table, ReadOnlySpan<int> offsets, ref Vector256<double> to, nuint count)
    {
        for (; offsets.Length >= 4; offsets = offsets[4..], to = ref Unsafe.Add(ref to, count))
        {
            nuint a = (uint)offsets[0], b = (uint)offsets[1], c = (uint)offsets[2], d = (uint)offsets[3];
            for (nuint i = 0; i < count; i += 2)
            {
                ref double from = ref Unsafe.Add(ref table, i);
                Vector256<double> ac = Vector256.Create(Vector128.LoadUnsafe(ref from, a), Vector128.LoadUnsafe(ref from, c));
                Vector256<double> bd = Vector256.Create(Vector128.LoadUnsafe(ref from, b), Vector128.LoadUnsafe(ref from, d));
                Unsafe.Add(ref to, i) = Avx.UnpackLow(ac, bd);
                if (i + 1 < count)
                {
                    Unsafe.Add(ref to, i + 1) = Avx.UnpackHigh(ac, bd);
                }
            }
        }
    }
}
