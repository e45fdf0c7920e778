namespace RGtd.Analysis;

/// <summary>An error, beside the bound on it.</summary>
/// <param name="Error">The error as it is.</param>
/// <param name="UpperBound">What theory says it cannot exceed.</param>
public readonly record struct ErrorBound(double Error, double UpperBound);

/// <summary>
/// How far R-GTD's solution for one c is from its limit and from the truth. Where M is singular, inverses are taken on
/// the determined directions. Members that need the states or the true values are null for a log.
/// </summary>
public sealed class Bounds
{
    private readonly Spectrum _spectrum;

    internal Bounds(Spectrum spectrum, double c, Matrix? features, Column? projected)
    {
        _spectrum = spectrum;
        Column limit = spectrum.Solution(double.PositiveInfinity, spectrum.Rank);
        Column solution = spectrum.Solution(c, spectrum.Rank);
        double weakest = spectrum.Rank == 0 ? 0 : spectrum.SmallestSigma;
        double mostLost = limit.L2Norm() / (1 + (c * weakest * weakest));
        Shrinkage = new((solution - limit).L2Norm(), mostLost);

        Column firstOrder =
            spectrum.Right * spectrum.RewardCoordinates.MapIndexed((i, reward) => reward * SigmaToThe(i, -3));
        FirstOrderCoefficient = firstOrder.ToImmutable();
        Matrix gram = spectrum.Moments.Gram;
        bool isRegular = spectrum.Rank == spectrum.FeatureRank;
        Matrix expanded = isRegular ? InversePower(1).Times(gram) : gram - spectrum.NullBasis.Outer();
        ExpansionThreshold = expanded.SpectralNorm();
        if (features is null)
        {
            return;
        }

        double stretch = features.SpectralNorm();
        double drive =
            spectrum.Interaction.TransposeThisAndMultiply(spectrum.Left * spectrum.RewardCoordinates).L2Norm();
        SecondOrderCoefficient = stretch * InversePower(3).SpectralNorm() * drive;
        FirstOrderTerm = stretch * firstOrder.L2Norm() / c;
        SecondOrderTerm = SecondOrderCoefficient / c / c;

        // The values of GTD2's solutions are the affine set Φθ∞ + span(free).
        Matrix none = Matrix.Build.Dense(features.RowCount, 0);
        Matrix free = isRegular ? none : features.Times(spectrum.Free).Orthonormal();
        Column anchor = features * spectrum.Limit;
        double DistanceToSet(Column point) => (point - anchor - free.Project(point - anchor)).L2Norm();

        Column values = features * (spectrum.Right * solution);
        Distance = new(DistanceToSet(values), FirstOrderTerm.Value + SecondOrderTerm.Value);
        if (projected is not null)
        {
            Column best = features * projected;
            ApproximationTerm = DistanceToSet(best);
            SelectionTerm = free.Project(values - best).L2Norm();
            double allTerms = ApproximationTerm.Value + SelectionTerm.Value + Distance.Value.UpperBound;
            Prediction = new((values - best).L2Norm(), allTerms);
        }
    }

    /// <summary>‖Φθ(c) − Φθ∞‖_D beside ‖Φθ∞‖_D/(1 + cσ₊²), which holds for every c.</summary>
    public ErrorBound Shrinkage { get; }

    /// <summary>K in θ(c) = θ∞ + K/c + O(1/c²).</summary>
    public ImmutableArray<double> FirstOrderCoefficient { get; }

    /// <summary>c₀, above which the paper states that expansion.</summary>
    public double ExpansionThreshold { get; }

    /// <summary>Γ = ‖Φ‖‖G⁻¹BG⁻¹BG⁻¹‖‖MᵀB⁻¹b‖.</summary>
    public double? SecondOrderCoefficient { get; }

    /// <summary>‖Φ‖‖K‖/c.</summary>
    public double? FirstOrderTerm { get; }

    /// <summary>Γ/c².</summary>
    public double? SecondOrderTerm { get; }

    /// <summary>
    /// The distance lemma: the Euclidean distance from Φθ(c) to GTD2's solutions, beside the sum of the two terms
    /// above.
    /// </summary>
    public ErrorBound? Distance { get; }

    /// <summary>The distance from Φθ* to GTD2's solutions, which no c removes.</summary>
    public double? ApproximationTerm { get; }

    /// <summary>
    /// The distance between the projections of Φθ(c) and Φθ* on GTD2's solutions; 0 unless M is singular.
    /// </summary>
    public double? SelectionTerm { get; }

    /// <summary>The error theorem: ‖Φθ(c) − Φθ*‖₂, beside the sum of all four terms.</summary>
    public ErrorBound? Prediction { get; }

    private double SigmaToThe(int i, int power) => i < _spectrum.Rank ? Math.Pow(_spectrum.Sigma[i], power) : 0;

    /// <summary>G⁻¹(BG⁻¹)ᵏ⁻¹. G⁻¹ is Right Σ⁻² Rightᵀ and Rightᵀ B Right = I, so each BG⁻¹ adds a factor Σ⁻².</summary>
    private Matrix InversePower(int k) =>
        _spectrum.Right.ScaleColumns(i => SigmaToThe(i, -2 * k)).TimesTransposed(_spectrum.Right);
}
