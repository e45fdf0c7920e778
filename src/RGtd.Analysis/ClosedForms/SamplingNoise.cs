namespace RGtd.Analysis;

/// <summary>
/// Whether a log's LSTD is unstable and, if so, which σ are only noise and the c that keeps them harmless.
/// </summary>
internal sealed class SamplingNoise(Spectrum spectrum, IReadOnlyList<GroupSums> groups, Importance importance)
{
    // LSTD is unstable where the sampling error of its values passes this share of their size.
    private const double UnstableAbove = 0.5;

    // The search for c goes down from the largest in eighths of an octave.
    private const int StepsPerOctave = 8;
    private const int Octaves = 10;

    private readonly double _rows = groups.Sum(group => group.Rows);

    /// <summary>How many directions the log determines.</summary>
    public int DeterminedRank() => IsUnstable() ? RankAboveNoise() : spectrum.Rank;

    /// <summary>
    /// The c whose solution is nearest the limit on the determined directions, among those that give no noise direction
    /// more gain than the weakest determined one has.
    /// </summary>
    public double AutomaticC(int rank)
    {
        double largest = Equations.LowShrinkageCAt(rank == 0 ? null : spectrum.Sigma[rank - 1]);
        if (rank == 0 || rank == spectrum.Rank)
        {
            return largest;
        }

        double mostGain = 1 / spectrum.Sigma[rank - 1];
        double[] noise = spectrum.Sigma[rank..spectrum.Rank];
        Column goal = spectrum.Solution(double.PositiveInfinity, rank);
        return Enumerable.Range(0, (Octaves * StepsPerOctave) + 1)
            .Select(step => largest * Math.Pow(2, -step / (double)StepsPerOctave))
            .Where(c => noise.All(sigma => sigma / ((sigma * sigma) + (1 / c)) <= mostGain))
            .MinBy(c => (spectrum.Solution(c, spectrum.Rank) - goal).L2Norm());
    }

    /// <summary>Each group of rows moves θ∞ by −M⁻¹Σδφ. The squares of those moves add up to its variance.</summary>
    private bool IsUnstable()
    {
        Column limit = spectrum.Limit;
        double SquaredMove(GroupSums group)
        {
            Column errors = group.Interaction(limit, importance) + group.Reward.AsColumn();
            return Math.Pow(spectrum.Response(errors / _rows).L2Norm(), 2);
        }

        double size = spectrum.Solution(double.PositiveInfinity, spectrum.Rank).L2Norm();
        return Math.Sqrt(groups.Sum(SquaredMove)) > UnstableAbove * size;
    }

    /// <summary>
    /// Works up from the smallest σ. The largest singular value of a k × k block of pure noise is about 2√k standard
    /// errors, so the k-th smallest counts as zero unless it is two more than that.
    /// </summary>
    private int RankAboveNoise()
    {
        int rank = spectrum.Rank;
        for (int k = 1; rank > 0; k++, rank--)
        {
            if (spectrum.Sigma[rank - 1] > ((2 * Math.Sqrt(k)) + 2) * StandardError(rank - 1))
            {
                break;
            }
        }

        return rank;
    }

    /// <summary>
    /// σᵢ is the ratio of uᵢᵀMvᵢ to the lengths of uᵢ and vᵢ in B, all of them means over rows. Its standard error
    /// follows from how the groups of rows differ in these.
    /// </summary>
    private double StandardError(int i)
    {
        if (groups.Count < 2)
        {
            return double.PositiveInfinity;
        }

        Column u = spectrum.Left.Column(i);
        Column v = spectrum.Right.Column(i);
        double SquaredDeviation(GroupSums group)
        {
            double lengths = ((u * group.Gram(u)) + (v * group.Gram(v))) / 2;
            return Math.Pow((u * group.Interaction(v, importance)) - (spectrum.Sigma[i] * lengths), 2);
        }

        return Math.Sqrt(groups.Sum(SquaredDeviation) * groups.Count / (groups.Count - 1)) / _rows;
    }
}
