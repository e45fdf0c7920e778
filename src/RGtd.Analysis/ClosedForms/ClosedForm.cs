using RGtd.Rules;

namespace RGtd.Analysis;

/// <summary>
/// The exact answers for a problem or a log, from M = ΦᵀD(γP − I)Φ, B = ΦᵀDΦ and b = ΦᵀDR. Where features are dependent,
/// weights are given in the range of B. Get one from <see cref="Solver"/>.
/// </summary>
public sealed class ClosedForm
{
    internal ClosedForm(Moments moments, Importance importance = Importance.All, IReadOnlyList<MomentSums>? groups = null)
    {
        Moments = moments;
        Spectrum = new(moments, importance);
        Rank = groups is null ? Spectrum.Rank : SamplingNoise.DeterminedRank(Spectrum, groups, importance);
        AutomaticC = SamplingNoise.AutomaticC(Spectrum, Rank);
        NullBasis = Spectrum.Whitening.NullSpace.Append(Free).Orthonormal();
    }

    /// <summary>The number of features.</summary>
    public int FeatureCount => Moments.Reward.Count;

    /// <summary>The rank of B: the number of independent features.</summary>
    public int FeatureRank => Spectrum.Sigma.Length;

    /// <summary>The singular values σ of the whitened M, largest first. They do not depend on how features are scaled.</summary>
    public ImmutableArray<double> SingularValues => [.. Spectrum.Sigma];

    /// <summary>How many σ can be told from zero: from rounding error, and for a log also from sampling error.</summary>
    public int Rank { get; }

    /// <summary>Whether part of the value is not determined.</summary>
    public bool IsSingular => Rank < FeatureRank;

    /// <summary>The c at which no determined direction loses more than 0.1%, or less where that would amplify sampling noise.</summary>
    public double AutomaticC { get; }

    /// <summary>θ∞, the limit of R-GTD's solution as c grows. For a log this is LSTD, sampling noise and all.</summary>
    public ImmutableArray<double> Limit => LimitColumn.ToImmutable();

    /// <summary>θ∞ on the <see cref="Rank"/> determined directions alone. For a problem this is <see cref="Limit"/>.</summary>
    public ImmutableArray<double> DeterminedLimit => Weights(double.PositiveInfinity, Rank).ToImmutable();

    /// <summary>GTD2's solution of least Euclidean norm. Adding any combination of <see cref="NullSpace"/> gives the others.</summary>
    public ImmutableArray<double> Gtd2Solution => (LimitColumn - NullBasis.Project(LimitColumn)).ToImmutable();

    /// <summary>An orthonormal basis of Null(G), with G = MᵀB⁻¹M. It includes the weights that change no value.</summary>
    public ImmutableArray<ImmutableArray<double>> NullSpace => [.. NullBasis.EnumerateColumns().Select(column => column.ToImmutable())];

    /// <summary>Whether the projected Bellman equation Mθ + b = 0 has a solution.</summary>
    public bool IsSolvable => Math.Sqrt(Spectrum.Pull.Skip(Spectrum.Rank).Sum(pull => pull * pull)) <= 1e-8 * Spectrum.Pull.L2Norm();

    internal Moments Moments { get; }

    internal Spectrum Spectrum { get; }

    internal Matrix NullBasis { get; }

    internal Column LimitColumn => Weights(double.PositiveInfinity, Spectrum.Rank);

    /// <summary>A B-orthonormal basis of the directions whose value M leaves free.</summary>
    internal Matrix Free => Spectrum.Right.Columns(Spectrum.Rank, FeatureRank - Spectrum.Rank);

    /// <summary>R-GTD's solution. One decomposition serves all c, so a path over c is cheap.</summary>
    /// <exception cref="ArgumentException">c is not positive and finite.</exception>
    public SaddlePoint SaddlePoint(double c)
    {
        Guard.Positive(c, "c");
        Column slack = -(Spectrum.Left * Spectrum.Pull.MapIndexed((i, pull) => pull / (1 + (c * Spectrum.Effective(i) * Spectrum.Effective(i)))));
        Column limit = Spectrum.Solution(double.PositiveInfinity, Rank);
        double lost = (limit - Spectrum.Solution(c, Rank)).L2Norm();
        return new(c, Weights(c, Spectrum.Rank), slack, lost == 0 ? 0 : lost / limit.L2Norm());
    }

    /// <summary>The fixed point of the ridge rule: (G + ηI)θ = −MᵀB⁻¹b.</summary>
    /// <exception cref="ArgumentException">η is negative or not finite.</exception>
    public ImmutableArray<double> RidgeSolution(double eta)
    {
        if (Guard.NotNegative(eta, "eta") == 0)
        {
            return Gtd2Solution;
        }

        // As the least-squares problem ‖Wᵀ(Mθ + b)‖² + η‖θ‖², which does not square the condition number.
        Matrix system = Spectrum.Left.TransposeThisAndMultiply(Spectrum.Interaction).Stack(Matrix.Build.DenseIdentity(FeatureCount) * Math.Sqrt(eta));
        return system.QR().Solve(Column.Build.Dense(system.RowCount, i => i < FeatureRank ? -Spectrum.Pull[i] : 0)).ToImmutable();
    }

    /// <summary>
    /// The fixed point of TDRC, (βI − M)ᵀ(B + βI)⁻¹(Mθ + b) = 0, with the least ‖Φθ‖. It is <see cref="Limit"/> where
    /// <see cref="IsSolvable"/>. Elsewhere TDRC drifts for ever, and the result is empty, unless β is 0.
    /// </summary>
    /// <exception cref="ArgumentException">β is negative or not finite.</exception>
    public ImmutableArray<double> TdrcSolution(double beta) => Guard.NotNegative(beta, "beta") == 0 || IsSolvable ? Limit : [];

    /// <summary>The matrix that projects on Null(G) in the Euclidean sense, as the paper does.</summary>
    public ImmutableArray<ImmutableArray<double>> EuclideanProjector() => NullBasis.Outer().ToRows();

    /// <summary>The matrix that projects on Null(G) orthogonally in B. Removing this part of any GTD2 solution gives <see cref="Limit"/>.</summary>
    public ImmutableArray<ImmutableArray<double>> ValueProjector() => ((Free.Outer() * Moments.Gram) + Spectrum.Whitening.NullSpace.Outer()).ToRows();

    /// <summary>The condition numbers of M, of B and of the whitened M; infinite where the matrix is singular.</summary>
    public (double Interaction, double Gram, double Whitened) ConditionNumbers() => (
        Spectrum.Rank < FeatureCount ? double.PositiveInfinity : Spectrum.Interaction.ConditionNumber(),
        FeatureRank < FeatureCount ? double.PositiveInfinity : Moments.Gram.ConditionNumber(),
        Spectrum.Rank < FeatureRank ? double.PositiveInfinity : Spectrum.Sigma[0] / Spectrum.Sigma[^1]);

    /// <summary>MSPBE(θ) = ½(Mθ + b)ᵀB⁻¹(Mθ + b).</summary>
    public double Mspbe(ReadOnlySpan<double> weights) =>
        Math.Pow(Spectrum.Left.TransposeThisAndMultiply(Residual(weights.ToColumn(FeatureCount, nameof(weights)))).L2Norm(), 2) / 2;

    /// <summary>The paper's three objectives at a point (θ, w, λ).</summary>
    public Objectives Objectives(double c, ReadOnlySpan<double> weights, ReadOnlySpan<double> slackWeights, ReadOnlySpan<double> multipliers)
    {
        Column theta = weights.ToColumn(FeatureCount, nameof(weights)), w = slackWeights.ToColumn(FeatureCount, nameof(slackWeights));
        double size = theta * Moments.Gram * theta / 2;
        double constrained = (Guard.Positive(c, "c") * (w * Moments.Gram * w) / 2) + size;
        double violation = multipliers.ToColumn(FeatureCount, nameof(multipliers)) * (Residual(theta) + (Moments.Gram * w));
        return new(constrained, constrained + violation, (c * Mspbe(weights)) + size);
    }

    /// <summary>The weights that an algorithm converges to; of several, those with the least ‖Φθ‖.</summary>
    public ImmutableArray<double> FixedPoint(Algorithm algorithm) => (algorithm ?? throw new ArgumentNullException(nameof(algorithm))).Rule.Info.FixedPoint switch
    {
        FixedPointKind.ValuePenalty => SaddlePoint(algorithm.Parameter.GetValueOrDefault()).Weights,
        FixedPointKind.WeightPenalty when algorithm.Parameter > 0 => RidgeSolution(algorithm.Parameter.Value),
        _ => Limit,
    };

    /// <summary>‖Φθ − Φθ°‖_D for the nearest θ° that the algorithm can converge to.</summary>
    public double FixedPointDistance(Algorithm algorithm, ReadOnlySpan<double> weights) => DistanceTo(algorithm).At(weights.ToColumn(FeatureCount, nameof(weights)));

    /// <summary>The algorithm's expected update.</summary>
    public Dynamics Dynamics(Algorithm algorithm) => new(this, algorithm ?? throw new ArgumentNullException(nameof(algorithm)));

    internal AffineNorm DistanceTo(Algorithm algorithm)
    {
        bool unique = algorithm.Rule.Info.FixedPoint != FixedPointKind.Unregularized && algorithm.Parameter > 0;
        Matrix counted = unique ? Spectrum.Coordinates : Spectrum.Coordinates.MapIndexed((i, _, x) => i < Spectrum.Rank ? x : 0);
        return new(counted, counted * Column.Build.DenseOfEnumerable(FixedPoint(algorithm)));
    }

    private Column Weights(double c, int directions) => Spectrum.Right * Spectrum.Solution(c, directions);

    private Column Residual(Column weights) => (Spectrum.Interaction * weights) + Moments.Reward;
}
