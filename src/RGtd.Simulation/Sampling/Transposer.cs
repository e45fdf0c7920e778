using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace RGtd.Simulation;

/// <summary>Copies rows of a feature table into lanes, by shuffles where the processor has them.</summary>
/// <param name="offsets">Where each lane's row starts, in every second place, as in <see cref="FeatureRows"/>.</param>
/// <param name="lanes">The number of lanes in all blocks.</param>
/// <param name="width">The lanes in a block.</param>
internal readonly ref struct Transposer(ref int offsets, int lanes, int count, int width)
{
    private const byte LowHalves = 0b01_00_01_00;
    private const byte HighHalves = 0b11_10_11_10;

    private readonly ref int _offsets = ref offsets;
    private readonly int _lanes = lanes;
    private readonly int _count = count;
    private readonly int _width = width;

    /// <param name="table">The table, whose rows are padded to whole groups of four.</param>
    /// <param name="destination">Gets [block][feature][lane].</param>
    public void Gather(ref double table, ref double destination)
    {
        if (_width == 8 && Avx512F.IsSupported)
        {
            Gather512(ref table, ref _offsets, _lanes, ref Unsafe.As<double, Vector512<double>>(ref destination), _count);
        }
        else if (_width == 4 && Avx.IsSupported)
        {
            Gather256(ref table, ref _offsets, _lanes, ref Unsafe.As<double, Vector256<double>>(ref destination), _count);
        }
        else
        {
            Copy(ref table, ref destination);
        }
    }

    /// <inheritdoc cref="Gather(ref double, ref double)"/>
    public void Gather(ref float table, ref float destination)
    {
        if (_width == 16 && Avx512F.IsSupported)
        {
            Gather512(ref table, ref _offsets, _lanes, ref Unsafe.As<float, Vector512<float>>(ref destination), _count);
        }
        else if (_width == 8 && Avx.IsSupported)
        {
            Gather256(ref table, ref _offsets, _lanes, ref Unsafe.As<float, Vector256<float>>(ref destination), _count);
        }
        else
        {
            Copy(ref table, ref destination);
        }
    }

    /// <summary>The columns of a matrix with these rows. It needs AVX.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Four, Four, Four, Four) Transposed(Four a, Four b, Four c, Four d)
    {
        Four earlyAc = a.WithUpper(c.GetLower());
        Four earlyBd = b.WithUpper(d.GetLower());
        Four lateAc = Avx.Permute2x128(a, c, 0x31);
        Four lateBd = Avx.Permute2x128(b, d, 0x31);
        return (
            Avx.UnpackLow(earlyAc, earlyBd), Avx.UnpackHigh(earlyAc, earlyBd),
            Avx.UnpackLow(lateAc, lateBd), Avx.UnpackHigh(lateAc, lateBd));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Offset(ref int offsets, int lane) => (uint)Unsafe.Add(ref offsets, 2 * lane);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Gather256(ref double table, ref int offsets, int lanes, ref Vector256<double> to, int count)
    {
        for (; lanes > 0; lanes -= 4, offsets = ref Unsafe.Add(ref offsets, 8))
        {
            nuint a = Offset(ref offsets, 0), b = Offset(ref offsets, 1), c = Offset(ref offsets, 2), d = Offset(ref offsets, 3);
            ref double from = ref table;
            nint left = count;
            for (; left > 2; left -= 4, from = ref Unsafe.Add(ref from, 4), to = ref Unsafe.Add(ref to, 4))
            {
                (Four first, Four second, Four third, Four fourth) = Columns(ref from, a, b, c, d);
                to = first;
                Unsafe.Add(ref to, 1) = second;
                Unsafe.Add(ref to, 2) = third;
                Unsafe.Add(ref to, 3) = fourth;
            }

            if (left > 0)
            {
                (Four first, Four second, _, _) = Columns(ref from, a, b, c, d);
                to = first;
                Unsafe.Add(ref to, 1) = second;
            }

            to = ref Unsafe.Add(ref to, left);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static (Four, Four, Four, Four) Columns(ref double from, nuint a, nuint b, nuint c, nuint d) => Transposed(
            Vector256.LoadUnsafe(ref from, a), Vector256.LoadUnsafe(ref from, b),
            Vector256.LoadUnsafe(ref from, c), Vector256.LoadUnsafe(ref from, d));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Gather512(ref float table, ref int offsets, int lanes, ref Vector512<float> to, int count)
    {
        for (; lanes > 0; lanes -= 16, offsets = ref Unsafe.Add(ref offsets, 32), to = ref Unsafe.Add(ref to, count))
        {
            for (nint i = 0; i < count; i += 4)
            {
                // Four features of lanes 0, 4, 8 and 12, and so on; then a 4 × 4 transpose in each quarter.
                ref float from = ref Unsafe.Add(ref table, i);
                Vector512<float> a = Quarters(ref from, ref offsets, 0), b = Quarters(ref from, ref offsets, 1);
                Vector512<float> c = Quarters(ref from, ref offsets, 2), d = Quarters(ref from, ref offsets, 3);
                Vector512<float> earlyAb = Avx512F.UnpackLow(a, b), earlyCd = Avx512F.UnpackLow(c, d);
                Unsafe.Add(ref to, i) = Avx512F.Shuffle(earlyAb, earlyCd, LowHalves);
                Unsafe.Add(ref to, i + 1) = Avx512F.Shuffle(earlyAb, earlyCd, HighHalves);
                if (i + 2 < count)
                {
                    Vector512<float> lateAb = Avx512F.UnpackHigh(a, b), lateCd = Avx512F.UnpackHigh(c, d);
                    Unsafe.Add(ref to, i + 2) = Avx512F.Shuffle(lateAb, lateCd, LowHalves);
                    Unsafe.Add(ref to, i + 3) = Avx512F.Shuffle(lateAb, lateCd, HighHalves);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<float> Quarters(ref float from, ref int offsets, int lane)
        {
            Vector512<float> all = Vector128.LoadUnsafe(ref from, Offset(ref offsets, lane)).ToVector256Unsafe().ToVector512Unsafe();
            all = Avx512F.InsertVector128(all, Vector128.LoadUnsafe(ref from, Offset(ref offsets, lane + 4)), 1);
            all = Avx512F.InsertVector128(all, Vector128.LoadUnsafe(ref from, Offset(ref offsets, lane + 8)), 2);
            return Avx512F.InsertVector128(all, Vector128.LoadUnsafe(ref from, Offset(ref offsets, lane + 12)), 3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Gather256(ref float table, ref int offsets, int lanes, ref Vector256<float> to, int count)
    {
        for (; lanes > 0; lanes -= 8, offsets = ref Unsafe.Add(ref offsets, 16), to = ref Unsafe.Add(ref to, count))
        {
            for (nint i = 0; i < count; i += 4)
            {
                ref float from = ref Unsafe.Add(ref table, i);
                Vector256<float> a = Halves(ref from, ref offsets, 0), b = Halves(ref from, ref offsets, 1);
                Vector256<float> c = Halves(ref from, ref offsets, 2), d = Halves(ref from, ref offsets, 3);
                Vector256<float> earlyAb = Avx.UnpackLow(a, b), earlyCd = Avx.UnpackLow(c, d);
                Vector256<float> lateAb = Avx.UnpackHigh(a, b), lateCd = Avx.UnpackHigh(c, d);
                Unsafe.Add(ref to, i) = Avx.Shuffle(earlyAb, earlyCd, LowHalves);
                Unsafe.Add(ref to, i + 1) = Avx.Shuffle(earlyAb, earlyCd, HighHalves);
                Unsafe.Add(ref to, i + 2) = Avx.Shuffle(lateAb, lateCd, LowHalves);
                Unsafe.Add(ref to, i + 3) = Avx.Shuffle(lateAb, lateCd, HighHalves);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<float> Halves(ref float from, ref int offsets, int lane) => Vector256.Create(
            Vector128.LoadUnsafe(ref from, Offset(ref offsets, lane)), Vector128.LoadUnsafe(ref from, Offset(ref offsets, lane + 4)));
    }

    /// <summary>Without shuffles, for any width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy<TNumber>(ref TNumber table, ref TNumber destination)
    {
        for (int lane = 0; lane < _lanes; lane++)
        {
            ref TNumber row = ref Unsafe.Add(ref table, Offset(ref _offsets, lane));
            ref TNumber to = ref Unsafe.Add(ref destination, ((lane & -_width) * _count) + (lane & (_width - 1)));
            if (_width == 1)
            {
                MemoryMarshal.CreateSpan(ref row, _count).CopyTo(MemoryMarshal.CreateSpan(ref to, _count));
                continue;
            }

            for (int feature = 0; feature < _count; feature++)
            {
                Unsafe.Add(ref to, feature * _width) = Unsafe.Add(ref row, feature);
            }
        }
    }
}
