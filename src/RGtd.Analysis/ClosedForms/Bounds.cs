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
    internal Bounds(ClosedForm form, double c, Matrix? features, Column? projected)
    {
        Spectrum s = form.Spectrum;
        Column limit = s.Solution(double.PositiveInfinity, s.Rank), solution = s.Solution(c, s.Rank);
        Shrinkage = new((solution - limit).L2Norm(), s.Rank == 0 ? 0 : limit.L2Norm() / (1 + (c * s.Sigma[s.Rank - 1] * s.Sigma[s.Rank - 1])));

        // G⁻¹ = Right Σ⁻² Rightᵀ and Rightᵀ B Right = I, so each further B G⁻¹ adds a factor Σ⁻².
        double Power(int i, int power) => i < s.Rank ? Math.Pow(s.Sigma[i], power) : 0;
        Matrix InversePower(int power) => s.Right.ScaleColumns(i => Power(i, -2 * power)).TransposeAndMultiply(s.Right);
        Column firstOrder = s.Right * s.Pull.MapIndexed((i, pull) => pull * Power(i, -3));
        FirstOrderCoefficient = firstOrder.ToImmutable();
        ExpansionThreshold = (s.Rank == form.FeatureRank ? InversePower(1) * form.Moments.Gram : form.Moments.Gram - form.NullBasis.Outer()).SpectralNorm();
        if (features is null)
        {
            return;
        }

        double stretch = features.SpectralNorm();
        SecondOrderCoefficient = stretch * InversePower(3).SpectralNorm() * s.Interaction.TransposeThisAndMultiply(s.Left * s.Pull).L2Norm();
        FirstOrderTerm = stretch * firstOrder.L2Norm() / c;
        SecondOrderTerm = SecondOrderCoefficient / c / c;

        // ΦΘ is the affine set Φθ∞ + span(free).
        Matrix free = form.Free.ColumnCount == 0 ? Matrix.Build.Dense(features.RowCount, 0) : (features * form.Free).Orthonormal();
        Column anchor = features * form.LimitColumn, values = features * (s.Right * solution);
        double DistanceToSet(Column point) => (point - anchor - free.Project(point - anchor)).L2Norm();
        Distance = new(DistanceToSet(values), FirstOrderTerm.Value + SecondOrderTerm.Value);
        if (projected is not null)
        {
            Column best = features * projected;
            ApproximationTerm = DistanceToSet(best);
            SelectionTerm = free.Project(values - best).L2Norm();
            Prediction = new((values - best).L2Norm(), ApproximationTerm.Value + SelectionTerm.Value + Distance.Value.UpperBound);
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

    /// <summary>The distance lemma: the Euclidean distance from Φθ(c) to GTD2's solutions, beside the sum of the two terms above.</summary>
    public ErrorBound? Distance { get; }

    /// <summary>The distance from Φθ* to GTD2's solutions, which no c removes.</summary>
    public double? ApproximationTerm { get; }

    /// <summary>The distance between the projections of Φθ(c) and Φθ* on GTD2's solutions; 0 unless M is singular.</summary>
    public double? SelectionTerm { get; }

    /// <summary>The error theorem: ‖Φθ(c) − Φθ*‖₂, beside the sum of all four terms.</summary>
    public ErrorBound? Prediction { get; }
}
