using System.Collections.Concurrent;

namespace RGtd.Analysis;

/// <summary>
/// The equations of one-hot states, solved sparsely. B is the diagonal D of the state weights, so whitening only scales
/// the rows and columns of M by 1/√d. A state with no weight has no equation, and its value is 0.
/// </summary>
internal sealed class TabularEquations : Equations
{
    // Past this, an estimate of σ₊ to about 1% must do.
    private const int LargestExact = Limits.ProblemFeatures;

    private readonly Column _weights;
    private readonly SparseRows _interaction;
    private readonly Column _reward;
    private readonly CancellationToken _cancellation;

    // 1/√d for the states that have weight, and for those that also have an independent equation; otherwise 0.
    private readonly double[] _columnScales;
    private readonly double[] _rowScales;
    private readonly SparseRows _whitened;
    private readonly Lazy<LeastNormSolver> _undamped;
    private readonly Lazy<double> _smallestSigma;
    private readonly ConcurrentDictionary<double, SaddlePoint> _points = [];

    /// <param name="stateWeights">d.</param>
    /// <param name="interaction">M.</param>
    /// <param name="reward">b.</param>
    /// <param name="cancellation">Stops any later solve.</param>
    public TabularEquations(
        double[] stateWeights, SparseRows interaction, double[] reward, CancellationToken cancellation)
    {
        Algebra.CheckFinite([.. reward, .. interaction.Entries.Select(entry => entry.Value)]);
        _weights = stateWeights.AsColumn();
        _interaction = interaction;
        _reward = reward.AsColumn();
        _cancellation = cancellation;
        _columnScales = Array.ConvertAll(stateWeights, weight => weight > 0 ? 1 / Math.Sqrt(weight) : 0);

        // Where γ is 1 and some states never leave each other, one of their equations follows from the rest or
        // contradicts it. It is left out.
        List<int> redundant = ClosedClasses();
        HasClosedClass = redundant.Count > 0;
        _rowScales = [.. _columnScales];
        redundant.ForEach(state => _rowScales[state] = 0);

        _whitened = interaction.Scaled(_rowScales, _columnScales);
        _undamped = new(() => new(_whitened, damping: 0, cancellation));
        _smallestSigma = new(FindSmallestSigma);
        FeatureRank = stateWeights.Count(weight => weight > 0);
        Rank = Enumerable.Range(0, FeatureCount).Count(HasEquation);
    }

    /// <summary>Whether some states never lead to an end, so that their values are not defined.</summary>
    public bool HasClosedClass { get; }

    public override int FeatureCount => _weights.Count;

    public override int FeatureRank { get; }

    public override int UnusedFeatures => FeatureCount - FeatureRank;

    public override int Rank { get; }

    public override double SmallestSigma => _smallestSigma.Value;

    public override bool IsSolvable => Mspbe(Limit) <= 1e-14 * Mspbe(Limit * 0);

    public override Column Limit => field ??= FindLimit();

    private double[] WhitenedTarget => Scale(-_reward, _rowScales).AsArray();

    public override SaddlePoint Solve(double c) => _points.GetOrAdd(c, FindSaddlePoint);

    public override Column Ridge(double eta)
    {
        SparseRows rowsWhitened = _interaction.Scaled(_rowScales, Signs(_columnScales));
        return new LeastNormSolver(rowsWhitened, Math.Sqrt(eta), _cancellation).Solve(WhitenedTarget).X.AsColumn();
    }

    public override Column Residual(Column weights) => _interaction.Times(weights.AsArray()).AsColumn() + _reward;

    public override Column Gram(Column weights) => _weights.PointwiseMultiply(weights);

    public override double Mspbe(Column weights) => Math.Pow(Scale(Residual(weights), _columnScales).L2Norm(), 2) / 2;

    public override double Norm(Column weights) => Math.Sqrt(weights * Gram(weights));

    public override double DeterminedNorm(Column weights)
    {
        if (Rank == FeatureRank)
        {
            return Norm(weights);
        }

        double[] image = _whitened.Times(Scale(Gram(weights), _columnScales).AsArray());
        return _undamped.Value.Solve(image, tolerance: 1e-8).X.AsColumn().L2Norm();
    }

    /// <summary>
    /// How far a start value can move when the free part of the values changes by 1 in the norm of D.
    /// </summary>
    public double FreeNorm(Column start)
    {
        Column whitened = Scale(start, _columnScales);
        Column determined = _undamped.Value.Solve(_whitened.Times(whitened.AsArray()), tolerance: 1e-8).X.AsColumn();
        return (whitened - determined).L2Norm();
    }

    public override Column Adjoint(Column start)
    {
        double[] image = _whitened.Times(Scale(start, _columnScales).AsArray());
        return -Scale(_undamped.Value.Solve(image, tolerance: 1e-10).Y.AsColumn(), _rowScales);
    }

    private static Column Scale(Column values, double[] factors) => values.PointwiseMultiply(factors.AsColumn());

    private static double[] Signs(double[] scales) => Array.ConvertAll(scales, scale => (double)Math.Sign(scale));

    private bool HasEquation(int state) => !_whitened.Columns(state).IsEmpty;

    private List<int> ClosedClasses()
    {
        double[] hasWeight = Signs(_columnScales);
        SparseRows among = _interaction.Scaled(hasWeight, hasWeight);

        // A row sums to 0 where no value leaks away, to the discount or to an end.
        double[] sums = among.Times(hasWeight);
        bool IsExit(int state) => among.Columns(state).IsEmpty || Math.Abs(sums[state]) > 1e-11 * _weights[state];
        return GraphSearch.ClosedClasses(among, Enumerable.Range(0, FeatureCount).Where(IsExit));
    }

    private Column FindLimit()
    {
        if (Rank < FeatureRank)
        {
            return Scale(_undamped.Value.Solve(WhitenedTarget).X.AsColumn(), _columnScales);
        }

        // The one solution does not depend on the weights. Without them, rare states get their values as exactly as
        // others.
        double[] hasWeight = Signs(_columnScales);
        var unweighted = new LeastNormSolver(_interaction.Scaled(hasWeight, hasWeight), damping: 0, _cancellation);
        return unweighted.Solve((-_reward).AsArray()).X.AsColumn();
    }

    private SaddlePoint FindSaddlePoint(double c)
    {
        var damped = new LeastNormSolver(_whitened, 1 / Math.Sqrt(c), _cancellation);
        (double[] whitened, double[] dual) = damped.Solve(WhitenedTarget);
        Column weights = Scale(whitened.AsColumn(), _columnScales);

        // w = −B⁻¹(Mθ + b). For a large c that difference has few digits, and the dual solution has them all.
        Column residual = Residual(weights);
        Column slack = Column.Build.Dense(FeatureCount, state => HasEquation(state)
            ? dual[state] * _rowScales[state] / c
            : -residual[state] * _columnScales[state] * _columnScales[state]);

        double lost = Norm(Limit - weights);
        return new(c, weights.ToImmutable(), slack.ToImmutable(), lost == 0 ? 0 : lost / Norm(Limit));
    }

    /// <summary>1/σ₊² is the largest eigenvalue of (AAᵀ)⁻¹, whose eigenvector has no negative entry.</summary>
    private double FindSmallestSigma()
    {
        bool isExact = FeatureCount <= LargestExact;
        double[] start = [.. Enumerable.Range(0, FeatureCount).Select(state => HasEquation(state) ? 1.0 : 0)];
        double[] Invert(double[] vector) => _undamped.Value.Solve(vector, isExact ? 1e-13 : 1e-4).Y;
        return 1 / Math.Sqrt(Lanczos.Largest(Invert, start, isExact ? 1e-13 : 1e-2).Value);
    }
}
