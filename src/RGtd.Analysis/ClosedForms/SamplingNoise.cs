namespace RGtd.Analysis;

/// <summary>Which σ of a log are only noise, and the c that keeps them harmless. docs/method.md derives both.</summary>
internal static class SamplingNoise
{
    // cσ²/(1 + cσ²) = 0.999.
    private const double KeepsAlmostAll = 999;

    // A direction's gain σ/(σ² + 1/c) is at most √c/2, so this c amplifies nothing.
    private const double Neutral = 4;

    /// <summary>
    /// Works up from the smallest σ. The largest singular value of a k × k block of pure noise is about 2√k standard
    /// errors, so the k-th smallest counts as zero unless it is two more than that.
    /// </summary>
    public static int DeterminedRank(Spectrum spectrum, IReadOnlyList<MomentSums> groups, Importance importance)
    {
        int rank = spectrum.Rank;
        while (rank > 0 && spectrum.Sigma[rank - 1] <= ((2 * Math.Sqrt(spectrum.Rank - rank + 1)) + 2) * StandardError(spectrum, rank - 1, groups, importance))
        {
            rank--;
        }

        return rank;
    }

    /// <summary>
    /// With no noise directions, 999/σ₊². With them, the c below that whose solution is nearest the limit on the determined
    /// directions, among those that give no noise direction more gain than the weakest determined one has.
    /// </summary>
    public static double AutomaticC(Spectrum spectrum, int rank)
    {
        if (rank == 0)
        {
            return Neutral;
        }

        double weakest = spectrum.Sigma[rank - 1], largest = KeepsAlmostAll / (weakest * weakest);
        Column goal = spectrum.Solution(double.PositiveInfinity, rank);
        return Enumerable.Range(0, rank == spectrum.Rank ? 1 : 81)
            .Select(step => largest * Math.Pow(2, -step / 8.0))
            .Where(c => spectrum.Sigma[rank..spectrum.Rank].All(sigma => sigma / ((sigma * sigma) + (1 / c)) <= 1 / weakest))
            .MinBy(c => (spectrum.Solution(c, spectrum.Rank) - goal).L2Norm());
    }

    /// <summary>
    /// σᵢ is the ratio of uᵢᵀMvᵢ to the lengths of uᵢ and vᵢ in B, all of them means over rows. Its standard error
    /// follows from how the groups of rows differ in these.
    /// </summary>
    private static double StandardError(Spectrum spectrum, int i, IReadOnlyList<MomentSums> groups, Importance importance)
    {
        if (groups.Count < 2)
        {
            return double.PositiveInfinity;
        }

        Column u = spectrum.Left.Column(i), v = spectrum.Right.Column(i);
        double squares = groups.Select(group => group.Sums).Sum(sums => Math.Pow(
            (u * (sums.Cross * v)) - (u * (sums.Own(importance) * v)) - (spectrum.Sigma[i] * ((u * (sums.Gram * u)) + (v * (sums.Gram * v))) / 2), 2));
        return Math.Sqrt(squares * groups.Count / (groups.Count - 1)) / groups.Sum(group => group.Rows);
    }
}
