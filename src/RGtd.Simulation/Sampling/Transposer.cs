using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Simulation;

/// <summary>Copies rows of a feature table into lanes, by shuffles where the processor has them.</summary>
internal static class Transposer
{
    /// <param name="table">The table, whose rows are padded to whole groups of four.</param>
    /// <param name="offsets">Where each lane's row starts, in every second place, as in <see cref="FeatureRows"/>.</param>
    /// <param name="lanes">The number of lanes in all blocks.</param>
    /// <param name="destination">Gets [block][feature][lane].</param>
    /// <param name="count">The number of features.</param>
    /// <param name="width">The lanes in a block.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ref double table, ref int offsets, int lanes, ref double destination, int count, int width)
    {
        if (width == 8 && Avx512F.IsSupported)
        {
            Gather512(ref table, ref offsets, lanes, ref Unsafe.As<double, Vector512<double>>(ref destination), count);
        }
        else if (width == 4 && Avx.IsSupported)
        {
            Gather256(ref table, ref offsets, lanes, ref Unsafe.As<double, Vector256<double>>(ref destination), count);
        }
        else if (width == 1)
        {
            for (int i = 0; i < lanes; i++)
            {
                ReadOnlySpan<double> row = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref table, Offset(ref offsets, i)), count);
                row.CopyTo(MemoryMarshal.CreateSpan(ref Unsafe.Add(ref destination, i * count), count));
            }
        }
        else
        {
            for (int i = 0; i < lanes; i++)
            {
                ref double lane = ref Unsafe.Add(ref destination, ((i & -width) * count) + (i & (width - 1)));
                ref double row = ref Unsafe.Add(ref table, Offset(ref offsets, i));
                for (int feature = 0; feature < count; feature++)
                {
                    Unsafe.Add(ref lane, feature * width) = Unsafe.Add(ref row, feature);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Offset(ref int offsets, int lane) => (uint)Unsafe.Add(ref offsets, 2 * lane);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather512(ref double table, ref int offsets, int lanes, ref Vector512<double> to, int count)
    {
        Vector512<long> early = Vector512.Create(0L, 1, 8, 9, 4, 5, 12, 13), late = Vector512.Create(2L, 3, 10, 11, 6, 7, 14, 15);
        for (; lanes > 0; lanes -= 8, offsets = ref Unsafe.Add(ref offsets, 16))
        {
            nuint a = Offset(ref offsets, 0), b = Offset(ref offsets, 1), c = Offset(ref offsets, 2), d = Offset(ref offsets, 3);
            nuint e = Offset(ref offsets, 4), f = Offset(ref offsets, 5), g = Offset(ref offsets, 6), h = Offset(ref offsets, 7);
            ref double from = ref table;
            int left = count;
            for (; left > 0; left -= 4, from = ref Unsafe.Add(ref from, 4), to = ref Unsafe.Add(ref to, 4))
            {
                // Four features of lanes 0 and 4, 1 and 5, and so on; then a 4 × 4 transpose in each half.
                Vector512<double> ae = Pair(ref from, a, e), bf = Pair(ref from, b, f), cg = Pair(ref from, c, g), dh = Pair(ref from, d, h);
                Vector512<double> even0 = Avx512F.UnpackLow(ae, bf), even1 = Avx512F.UnpackLow(cg, dh), odd0 = Avx512F.UnpackHigh(ae, bf), odd1 = Avx512F.UnpackHigh(cg, dh);

                // What is written past the last feature lands in the next block before its turn, or in the spare room after the last.
                to = Avx512F.PermuteVar8x64x2(even0, early, even1);
                Unsafe.Add(ref to, 1) = Avx512F.PermuteVar8x64x2(odd0, early, odd1);
                if (left > 2)
                {
                    Unsafe.Add(ref to, 2) = Avx512F.PermuteVar8x64x2(even0, late, even1);
                    Unsafe.Add(ref to, 3) = Avx512F.PermuteVar8x64x2(odd0, late, odd1);
                }
            }

            to = ref Unsafe.Add(ref to, left);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<double> Pair(ref double from, nuint low, nuint high) =>
            Vector256.LoadUnsafe(ref from, low).ToVector512Unsafe().WithUpper(Vector256.LoadUnsafe(ref from, high));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather256(ref double table, ref int offsets, int lanes, ref Vector256<double> to, int count)
    {
        for (; lanes > 0; lanes -= 4, offsets = ref Unsafe.Add(ref offsets, 8), to = ref Unsafe.Add(ref to, count))
        {
            nuint a = Offset(ref offsets, 0), b = Offset(ref offsets, 1), c = Offset(ref offsets, 2), d = Offset(ref offsets, 3);
            for (nint i = 0; i < count; i += 2)
            {
                ref double from = ref Unsafe.Add(ref table, i);
                Vector256<double> ac = Vector256.Create(Vector128.LoadUnsafe(ref from, a), Vector128.LoadUnsafe(ref from, c));
                Vector256<double> bd = Vector256.Create(Vector128.LoadUnsafe(ref from, b), Vector128.LoadUnsafe(ref from, d));
                Unsafe.Add(ref to, i) = Avx.UnpackLow(ac, bd);
                Unsafe.Add(ref to, i + 1) = Avx.UnpackHigh(ac, bd);
            }
        }
    }
}
