using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RGtd.Benchmarks;

/// <summary>The core's rate of 512-bit multiply-adds, from ten independent chains in registers.</summary>
internal static class Peak
{
    private const int Rounds = 100_000;

    /// <summary>A setting that gives the nanoseconds that some multiply-adds of doubles take at that rate.</summary>
    public static Func<double> For(int multiplyAdds) => Race.Timed(Rounds * 10.0 * Vector512<double>.Count / multiplyAdds, () => Spin(Vector512.Create(1e-9)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Spin(Vector512<double> x)
    {
        // Distinct starts keep the compiler from merging the chains.
        Vector512<double> a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x, g = f + x, h = g + x, i = h + x, j = i + x;
        for (int round = 0; round < Rounds; round++)
        {
            a = Vector512.FusedMultiplyAdd(x, x, a);
            b = Vector512.FusedMultiplyAdd(x, x, b);
            c = Vector512.FusedMultiplyAdd(x, x, c);
            d = Vector512.FusedMultiplyAdd(x, x, d);
            e = Vector512.FusedMultiplyAdd(x, x, e);
            f = Vector512.FusedMultiplyAdd(x, x, f);
            g = Vector512.FusedMultiplyAdd(x, x, g);
            h = Vector512.FusedMultiplyAdd(x, x, h);
            i = Vector512.FusedMultiplyAdd(x, x, i);
            j = Vector512.FusedMultiplyAdd(x, x, j);
        }

        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j);
    }
}
