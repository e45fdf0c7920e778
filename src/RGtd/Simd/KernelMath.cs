using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Simd;

/// <summary>The operations that take other instructions at each width, or on each processor.</summary>
internal static class KernelMath
{
    /// <summary>The sum of the lanes, in every lane, which spares the broadcast that would follow.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> Total(Vector128<double> x) => x + Vector128.Shuffle(x, Vector128.Create(1L, 0));

    /// <inheritdoc cref="Total(Vector128{double})"/>
    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> Total(Vector256<double> x)
    {
        x += Avx.IsSupported ? Avx.Permute(x, 0b0101) : Vector256.Shuffle(x, Vector256.Create(1L, 0, 3, 2));
        return x + (Avx.IsSupported ? Avx.Permute2x128(x, x, 1) : Vector256.Shuffle(x, Vector256.Create(2L, 3, 0, 1)));
    }

    /// <inheritdoc cref="Total(Vector128{double})"/>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> Total(Vector512<double> x)
    {
        if (!Avx512F.IsSupported)
        {
            return Vector512.Create(Vector512.Sum(x));
        }

        x += Avx512F.Permute2x64(x, 0b0101_0101);
        x += Avx512F.Shuffle4x128(x, x, 0b10_11_00_01);
        return x + Avx512F.Shuffle4x128(x, x, 0b01_00_11_10);
    }

    /// <summary>Reads from one value to a whole vector, and nothing past them; the other lanes are 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector128<double> LoadFirst128(ref double source, int count) =>
        count == 1 ? Vector128.CreateScalar(source) : Vector128.LoadUnsafe(ref source);

    /// <inheritdoc cref="LoadFirst128"/>
    [MethodImpl(AggressiveInlining)]
    public static Vector256<double> LoadFirst256(ref double source, int count) => count <= 2
        ? LoadFirst128(ref source, count).ToVector256()
        : count == 3
            ? Vector256.Create(Vector128.LoadUnsafe(ref source), Vector128.CreateScalar(Unsafe.Add(ref source, 2)))
            : Vector256.LoadUnsafe(ref source);

    /// <inheritdoc cref="LoadFirst128"/>
    [MethodImpl(AggressiveInlining)]
    public static Vector512<double> LoadFirst512(ref double source, int count) => count <= 4
        ? LoadFirst256(ref source, count).ToVector512()
        : Vector512.Create(Vector256.LoadUnsafe(ref source), LoadFirst256(ref Unsafe.Add(ref source, 4), count - 4));

    /// <summary>Asks for the cache line that lies some doubles further on. The address need not be valid.</summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe void Prefetch(ref double source, nint offset)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((double*)Unsafe.AsPointer(ref source) + offset);
        }
    }
}
