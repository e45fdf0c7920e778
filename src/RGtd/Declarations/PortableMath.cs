using System.Runtime.Intrinsics;
using static System.Math;

namespace RGtd;

/// <summary>
/// Functions for simulators. The system's own round differently from one machine to another, so that runs would differ
/// too, and a call to them costs as much as a whole update.
/// </summary>
public static class PortableMath
{
    // What the double nearest to π lacks.
    private const double RestOfPi = 1.2246467991473532e-16;

    /// <summary>The cosine, to within 10⁻¹⁵ where the angle is under 10⁹ in size.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Cos(double angle)
    {
        // cos(x + kπ) = ±cos x. After adding 1.5 · 2⁵², the last bits of a double are the nearest whole number.
        const double Shift = 3L << 51;
        double shifted = FusedMultiplyAdd(angle, 1 / PI, Shift);
        double turns = shifted - Shift;
        double x = FusedMultiplyAdd(turns, -RestOfPi, FusedMultiplyAdd(turns, -PI, angle));
        Vector128<double> sign = (Vector128.CreateScalarUnsafe(shifted).AsInt64() << 63).AsDouble();

        // A Chebyshev fit in x², good to 4 · 10⁻¹⁸ for |x| ≤ π/2. Its two halves do not wait on each other.
        double x2 = x * x;
        double x4 = x2 * x2;
        double x8 = x4 * x4;
        double low = Cubic(x2, x4, 1, -0.4999999999999997, 0.04166666666666388, -0.001388888888877292);
        double high = Cubic(
            x2, x4, 2.4801587277402905e-5, -2.7557316389900044e-7, 2.0876561781878517e-9, -1.1462900350687044e-11);
        double sum = FusedMultiplyAdd(x8, FusedMultiplyAdd(x8, 4.6089602423243444e-14, high), low);
        return (Vector128.CreateScalarUnsafe(sum) ^ sign).ToScalar();
    }

    /// <summary>a + by + cy² + dy³.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Cubic(double y, double square, double a, double b, double c, double d)
    {
        return FusedMultiplyAdd(square, FusedMultiplyAdd(y, d, c), FusedMultiplyAdd(y, b, a));
    }
}
