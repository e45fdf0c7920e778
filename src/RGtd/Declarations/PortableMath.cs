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
        double sign = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(1) | (BitConverter.DoubleToInt64Bits(shifted) << 63));

        // The Taylor series, whose next term is under 2 · 10⁻¹⁷ for |x| ≤ π/2. Its three parts do not wait on each other.
        double x2 = x * x;
        double x4 = x2 * x2;
        double x8 = x4 * x4;
        double low = Cubic(x2, x4, 1, -1 / 2.0, 1 / 24.0, -1 / 720.0);
        double middle = Cubic(x2, x4, 1 / 40320.0, -1 / 3628800.0, 1 / 479001600.0, -1 / 87178291200.0);
        double high = FusedMultiplyAdd(x4, 1 / 2432902008176640000.0, FusedMultiplyAdd(x2, -1 / 6402373705728000.0, 1 / 20922789888000.0));
        return sign * FusedMultiplyAdd(x8, FusedMultiplyAdd(x8, high, middle), low);
    }

    /// <summary>a + by + cy² + dy³.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Cubic(double y, double square, double a, double b, double c, double d)
    {
        return FusedMultiplyAdd(square, FusedMultiplyAdd(y, d, c), FusedMultiplyAdd(y, b, a));
    }
}
