namespace RGtd.Analysis;

/// <summary>A histogram of importance ratios, with four bins to each power of two.</summary>
internal sealed class RatioSpread
{
    // A double's exponent and the first two bits of its fraction name a bin.
    private const int Shift = 50;
    private const double Least = 1.0 / 1024;
    private const double Most = 1024;

    private readonly double[] _weights = new double[BinOf(Most) + 1];
    private double _zeros;

    public double Largest { get; private set; }

    public double ShareOfZeros => _zeros / Total;

    /// <summary>The bins that are not empty. The outermost also hold all ratios beyond them.</summary>
    public IEnumerable<(double From, double To, double Share)> Bins =>
        from bin in Enumerable.Range(0, _weights.Length)
        where _weights[bin] > 0
        select (StartOf(bin), StartOf(bin + 1), _weights[bin] / Total);

    private double Total => _zeros + _weights.Sum();

    /// <summary>The ratios of a problem, weighted by how often the behavior meets them.</summary>
    public static RatioSpread Of(FiniteProblem problem)
    {
        var spread = new RatioSpread();
        foreach (Edge edge in problem.Edges)
        {
            double behavior = problem.Behavior[edge.State][edge.Action];
            if (problem.Distribution[edge.State] * behavior * edge.Probability is > 0 and var weight)
            {
                spread.Add(problem.Target[edge.State][edge.Action] / behavior, weight);
            }
        }

        return spread;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double ratio, double weight = 1)
    {
        Largest = ratio > Largest ? ratio : Largest;
        if (ratio == 0)
        {
            _zeros += weight;
        }
        else
        {
            _weights[Math.Clamp(BinOf(ratio), 0, _weights.Length - 1)] += weight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinOf(double ratio) => (int)((BitsOf(ratio) - BitsOf(Least)) >> Shift);

    private static double StartOf(int bin) => BitConverter.Int64BitsToDouble(BitsOf(Least) + ((long)bin << Shift));

    private static long BitsOf(double value) => BitConverter.DoubleToInt64Bits(value);
}
