namespace RGtd.Analysis;

/// <summary>The largest eigenvalue of a positive definite matrix that is known only by its products.</summary>
internal static class Lanczos
{
    private const int MostSteps = 80;

    /// <param name="start">A vector with a part along the wanted eigenvector.</param>
    /// <param name="tolerance">The search ends when a step raises the estimate by less than this share.</param>
    public static (double Value, bool Converged) Largest(
        Func<double[], double[]> multiply, double[] start, double tolerance)
    {
        List<double> diagonal = [];
        List<double> beside = [];
        Column current = start.AsColumn().Normalize(2);
        Column previous = current * 0;
        double estimate = 0;
        while (true)
        {
            Column next = multiply(current.AsArray()).AsColumn() - (beside.LastOrDefault() * previous);
            diagonal.Add(next * current);
            next -= diagonal[^1] * current;

            double before = estimate;
            estimate = LargestOfTridiagonal(diagonal, beside);
            double length = next.L2Norm();
            bool converged = estimate - before <= tolerance * estimate || length <= 1e-13 * estimate;
            if (converged || diagonal.Count == MostSteps)
            {
                return (estimate, converged);
            }

            beside.Add(length);
            previous = current;
            current = next / length;
        }
    }

    private static double LargestOfTridiagonal(List<double> diagonal, List<double> beside)
    {
        double At(int i, int j) => i == j ? diagonal[i] : Math.Abs(i - j) == 1 ? beside[Math.Min(i, j)] : 0;
        return Matrix.Build.Dense(diagonal.Count, diagonal.Count, At).SpectralNorm();
    }
}
