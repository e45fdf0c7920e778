namespace RGtd.Analysis;

/// <summary>Makes a bidiagonal matrix diagonal, by Golub and Kahan's implicitly shifted QR steps.</summary>
/// <param name="diagonal">Gets the singular values, with any sign and in any order.</param>
/// <param name="above">The entries just above the diagonal.</param>
/// <param name="left">Takes the rotations of rows.</param>
/// <param name="right">Takes the rotations of columns.</param>
internal sealed class BidiagonalQr(double[] diagonal, double[] above, RotatedBasis? left, RotatedBasis? right)
{
    private const int MostStepsPerValue = 60;

    private readonly double _negligible = 2.3e-16 * diagonal.Concat(above).Max(Math.Abs);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        int last = diagonal.Length - 1;
        for (long steps = 0; last > 0; steps++)
        {
            if (steps > (long)MostStepsPerValue * diagonal.Length)
            {
                throw new ArithmeticException("The singular value decomposition did not converge.");
            }

            int first = StartOfBlock(last);
            if (first == last)
            {
                last--;
            }
            else if (!SplitAtAZero(first, last))
            {
                Step(first, last);
            }
        }
    }

    /// <summary>The rotation that takes (a, b) to (length, 0).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Cos, double Sin, double Length) Rotation(double a, double b)
    {
        double length = double.Hypot(a, b);
        return length == 0 ? (1, 0, 0) : (a / length, b / length, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int StartOfBlock(int last)
    {
        int first = last;
        while (first > 0 && Math.Abs(above[first - 1]) > _negligible)
        {
            first--;
        }

        return first;
    }

    /// <summary>
    /// A zero on the diagonal would stall the steps. Rotations clear the rest of its row, which splits the block.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SplitAtAZero(int first, int last)
    {
        int zero = first;
        while (zero < last && Math.Abs(diagonal[zero]) > _negligible)
        {
            zero++;
        }

        if (zero == last)
        {
            return false;
        }

        double stray = above[zero];
        above[zero] = 0;
        diagonal[zero] = 0;
        for (int k = zero + 1; k <= last; k++)
        {
            (double cos, double sin, diagonal[k]) = Rotation(diagonal[k], stray);
            left?.Rotate(k, zero, cos, sin);
            if (k < last)
            {
                stray = -sin * above[k];
                above[k] *= cos;
            }
        }

        return true;
    }

    /// <summary>
    /// Wilkinson's shift: the eigenvalue of the last 2 × 2 block of BᵀB that is nearer its last entry.
    /// </summary>
    private double Shift(int first, int last)
    {
        double before = last - 1 > first ? above[last - 2] : 0;
        double upper = (diagonal[last - 1] * diagonal[last - 1]) + (before * before);
        double lower = (diagonal[last] * diagonal[last]) + (above[last - 1] * above[last - 1]);
        double corner = diagonal[last - 1] * above[last - 1];
        double half = (upper - lower) / 2;
        return lower - (corner * corner / (half + Math.CopySign(double.Hypot(half, corner), half)));
    }

    /// <summary>Makes a bulge at the top of the block, and chases it out at the bottom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int first, int last)
    {
        double lead = (diagonal[first] * diagonal[first]) - Shift(first, last);
        double bulge = diagonal[first] * above[first];
        for (int k = first; k < last; k++)
        {
            (double cos, double sin, double length) = Rotation(lead, bulge);
            right?.Rotate(k, k + 1, cos, sin);
            if (k > first)
            {
                above[k - 1] = length;
            }

            double pivot = (cos * diagonal[k]) + (sin * above[k]);
            double beside = (cos * above[k]) - (sin * diagonal[k]);
            double below = sin * diagonal[k + 1];
            double next = cos * diagonal[k + 1];

            (cos, sin, diagonal[k]) = Rotation(pivot, below);
            left?.Rotate(k, k + 1, cos, sin);
            lead = (cos * beside) + (sin * next);
            diagonal[k + 1] = (cos * next) - (sin * beside);
            if (k + 1 < last)
            {
                bulge = sin * above[k + 1];
                above[k + 1] *= cos;
            }
        }

        above[last - 1] = lead;
    }
}
