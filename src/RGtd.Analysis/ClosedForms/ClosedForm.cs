namespace RGtd.Analysis;

/// <summary>
/// The exact answers for a problem or a log, from M = ΦᵀD(γP − I)Φ, B = ΦᵀDΦ and b = ΦᵀDR. Where features are
/// dependent, weights are given in the range of B. Get one from <see cref="Solver"/>.
/// </summary>
public sealed class ClosedForm
{
    private readonly Lazy<Spectrum>? _spectrum;

    /// <summary>The dense closed form of a model.</summary>
    internal ClosedForm(Moments moments)
        : this(new Spectrum(moments, Importance.All), noise: null)
    {
    }

    /// <summary>A dense closed form, which for a log allows for its noise.</summary>
    internal ClosedForm(Spectrum spectrum, SamplingNoise? noise)
    {
        Equations = spectrum;
        _spectrum = new(spectrum);
        Rank = noise?.DeterminedRank() ?? spectrum.Rank;
        AutomaticC = noise?.AutomaticC(Rank) ?? spectrum.LowShrinkageC;
    }

    /// <summary>A sparse closed form. If the states are few enough for dense moments, those serve on request.</summary>
    internal ClosedForm(TabularEquations equations, Func<Moments>? moments)
    {
        Equations = equations;
        _spectrum = moments is null ? null : new(() => new(moments(), Importance.All));
        Rank = equations.Rank;
        AutomaticC = equations.LowShrinkageC;
    }

    /// <summary>The number of features.</summary>
    public int FeatureCount => Equations.FeatureCount;

    /// <summary>The rank of B: the number of independent features.</summary>
    public int FeatureRank => Equations.FeatureRank;

    /// <summary>
    /// False for more one-hot states than a dense decomposition takes. The singular values, the null space, the
    /// condition numbers, the dynamics and the bounds then throw a <see cref="NotSupportedException"/>.
    /// </summary>
    public bool HasSpectrum => _spectrum is not null;

    /// <summary>
    /// The singular values σ of the whitened M, largest first. Scaling a feature does not change them.
    /// </summary>
    public ImmutableArray<double> SingularValues => [.. Spectrum.Sigma];

    /// <summary>
    /// How many σ can be told from zero: from rounding error and, where a log's LSTD is unstable, from sampling error.
    /// </summary>
    public int Rank { get; }

    /// <summary>Whether part of the value is not determined.</summary>
    public bool IsSingular => Rank < FeatureRank;

    /// <summary>The c at which no direction loses more than 0.1%, or less where a log's LSTD is unstable.</summary>
    public double AutomaticC { get; }

    /// <summary>θ∞, the limit of R-GTD's solution as c grows. For a log this is LSTD, sampling noise and all.</summary>
    public ImmutableArray<double> Limit => Equations.Limit.ToImmutable();

    /// <summary>θ∞ on the <see cref="Rank"/> determined directions alone. For a problem this is the limit.</summary>
    public ImmutableArray<double> DeterminedLimit =>
        IsUnstable ? (Spectrum.Right * Spectrum.Solution(double.PositiveInfinity, Rank)).ToImmutable() : Limit;

    /// <summary>
    /// GTD2's solution of least Euclidean norm. Adding from <see cref="NullSpace"/> gives the others.
    /// </summary>
    public ImmutableArray<double> Gtd2Solution =>
        (Equations.Limit - Spectrum.NullBasis.Project(Equations.Limit)).ToImmutable();

    /// <summary>
    /// An orthonormal basis of Null(G), with G = MᵀB⁻¹M. It includes the weights that change no value.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> NullSpace =>
        [.. Spectrum.NullBasis.EnumerateColumns().Select(column => column.ToImmutable())];

    /// <summary>Whether the projected Bellman equation Mθ + b = 0 has a solution.</summary>
    public bool IsSolvable => Equations.IsSolvable;

    internal Equations Equations { get; }

    /// <summary>The traces that its M and b are for.</summary>
    internal TraceScheme Scheme { get; init; } = TraceScheme.WithoutTraces;

    /// <summary>The closed forms of the same data under other traces.</summary>
    internal FormFamily? Family { get; set; }

    /// <summary>Whether the answers come from the sparse solver, so that the spectrum would take extra time.</summary>
    internal bool IsSparse => Equations is TabularEquations;

    /// <summary>Whether a log's LSTD is so noisy that the automatic c holds it back.</summary>
    internal bool IsUnstable => Rank < Equations.Rank;

    internal Spectrum Spectrum => _spectrum?.Value ?? throw new NotSupportedException(
        Invariant($"This needs every singular value, which is too much for {FeatureCount:N0} states."));

    internal Moments Moments => Spectrum.Moments;

    /// <summary>R-GTD's solution. A dense decomposition serves all c, so a path over c is then cheap.</summary>
    /// <exception cref="ArgumentException">c is not positive and finite.</exception>
    public SaddlePoint SaddlePoint(double c) => Equations.Solve(Guard.Positive(c, "c"));

    /// <summary>The fixed point of the ridge rule: (G + ηI)θ = −MᵀB⁻¹b.</summary>
    /// <exception cref="ArgumentException">η is negative or not finite.</exception>
    public ImmutableArray<double> RidgeSolution(double eta) =>
        Guard.NotNegative(eta, "eta") == 0 ? Gtd2Solution : Equations.Ridge(eta).ToImmutable();

    /// <summary>
    /// The fixed point of TDRC, (βI − M)ᵀ(B + βI)⁻¹(Mθ + b) = 0, with the least ‖Φθ‖. It is <see cref="Limit"/> where
    /// <see cref="IsSolvable"/>. Elsewhere TDRC drifts for ever, and the result is empty, unless β is 0.
    /// </summary>
    /// <exception cref="ArgumentException">β is negative or not finite.</exception>
    public ImmutableArray<double> TdrcSolution(double beta) =>
        Guard.NotNegative(beta, "beta") == 0 || IsSolvable ? Limit : [];

    /// <summary>M, as rows.</summary>
    public ImmutableArray<ImmutableArray<double>> Interaction() => Spectrum.Interaction.ToRows();

    /// <summary>B, as rows.</summary>
    public ImmutableArray<ImmutableArray<double>> Gram() => Moments.Gram.ToRows();

    /// <summary>b.</summary>
    public ImmutableArray<double> MeanReward() => Moments.Reward.ToImmutable();

    /// <summary>The matrix that projects on Null(G) in the Euclidean sense, as the paper does.</summary>
    public ImmutableArray<ImmutableArray<double>> EuclideanProjector() => Spectrum.NullBasis.Outer().ToRows();

    /// <summary>
    /// The matrix that projects on Null(G) orthogonally in B. Removing this part of any GTD2 solution gives
    /// <see cref="Limit"/>.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> ValueProjector() =>
        (Spectrum.Free.Outer().Times(Moments.Gram) + Spectrum.Whitening.NullSpace.Outer()).ToRows();

    /// <summary>
    /// The condition numbers of M, of B and of the whitened M; infinite where the matrix is singular.
    /// </summary>
    public (double Interaction, double Gram, double Whitened) ConditionNumbers() => (
        Spectrum.Rank < FeatureCount ? double.PositiveInfinity : Spectrum.Interaction.Condition(),
        FeatureRank < FeatureCount ? double.PositiveInfinity : Moments.Gram.Condition(),
        Spectrum.Rank < FeatureRank ? double.PositiveInfinity : Spectrum.Sigma[0] / Spectrum.Sigma[^1]);

    /// <summary>MSPBE(θ) = ½(Mθ + b)ᵀB⁻¹(Mθ + b).</summary>
    public double Mspbe(ReadOnlySpan<double> weights) =>
        Equations.Mspbe(weights.ToColumn(FeatureCount, nameof(weights)));

    /// <summary>The paper's three objectives at a point (θ, w, λ).</summary>
    public Objectives Objectives(
        double c, ReadOnlySpan<double> weights, ReadOnlySpan<double> slackWeights, ReadOnlySpan<double> multipliers)
    {
        Guard.Positive(c, "c");
        Column theta = weights.ToColumn(FeatureCount, nameof(weights));
        Column w = slackWeights.ToColumn(FeatureCount, nameof(slackWeights));
        Column lambda = multipliers.ToColumn(FeatureCount, nameof(multipliers));

        double size = theta * Equations.Gram(theta) / 2;
        double constrained = (c * (w * Equations.Gram(w)) / 2) + size;
        double violation = lambda * (Equations.Residual(theta) + Equations.Gram(w));
        return new(constrained, constrained + violation, (c * Equations.Mspbe(theta)) + size);
    }

    /// <summary>The weights that an algorithm converges to; of several, those with the least ‖Φθ‖.</summary>
    /// <remarks>For a log, the first call with each new kind of trace takes a pass over it.</remarks>
    /// <exception cref="NotSupportedException">The rule names no fixed point, or its traces are too large.</exception>
    /// <exception cref="ObjectDisposedException">That pass needs a file which has been disposed.</exception>
    public ImmutableArray<double> FixedPoint(Algorithm algorithm)
    {
        ArgumentNullException.ThrowIfNull(algorithm);
        ClosedForm form = For(algorithm);
        double penalty = algorithm.Parameter.GetValueOrDefault();
        return algorithm.Rule.FixedPoint switch
        {
            Rules.FixedPoint.ValuePenalty => form.SaddlePoint(penalty).Weights,
            Rules.FixedPoint.WeightPenalty when penalty > 0 => form.RidgeSolution(penalty),
            _ => form.Limit,
        };
    }

    /// <summary>‖Φθ − Φθ°‖_D for the nearest θ° that the algorithm can converge to.</summary>
    public double FixedPointDistance(Algorithm algorithm, ReadOnlySpan<double> weights) =>
        NormFor(algorithm, weights.ToColumn(FeatureCount, nameof(weights)) - FixedPoint(algorithm).ToColumn());

    /// <summary>The algorithm's expected update.</summary>
    /// <exception cref="NotSupportedException">The rule has traces, is not linear, or names no fixed point.</exception>
    public Dynamics Dynamics(Algorithm algorithm) =>
        new(For(algorithm ?? throw new ArgumentNullException(nameof(algorithm))), algorithm);

    /// <summary>Whether <see cref="FixedPoint"/> can answer for an algorithm.</summary>
    internal bool KnowsFixedPoint(Algorithm algorithm) =>
        TraceScheme.Of(algorithm) is { } scheme && (scheme == Scheme || Family?.Has(scheme) == true);

    /// <summary>
    /// Whether an algorithm with these traces comes to rest. Where Mθ + b = 0 has no solution, only those do that
    /// descend an objective. A rule of the user's is taken at its word.
    /// </summary>
    internal bool HasFixedPointFor(Algorithm algorithm)
    {
        bool descends = algorithm.Name is "rgtd" or "rgtd-reduced" or "ridge" or "gtd2" or "pgtd2" or "tdc"
            || algorithm is { Name: "tdrc", Parameter: 0 };
        return IsSolvable || descends || !algorithm.Rule.IsBuiltIn;
    }

    /// <summary>The closed form of the same data under an algorithm's traces.</summary>
    internal ClosedForm For(Algorithm algorithm) => TraceScheme.Of(algorithm) is { } scheme
        ? For(scheme)
        : throw new NotSupportedException($"The rule {algorithm.Name} names no fixed point.");

    internal ClosedForm For(TraceScheme scheme)
    {
        if (scheme == Scheme)
        {
            return this;
        }

        if (Family?.Has(scheme) == true)
        {
            return Family.Form(scheme);
        }

        throw scheme.NeedsProbabilities && FeatureCount <= Limits.LogFeatures
            ? new NotSupportedException(
                "This fixed point needs the target's and the behavior's probabilities, and their ratio is not enough.")
            : Limits.TooManyForTraces(FeatureCount);
    }

    /// <summary>The automatic c for R-GTD(λ).</summary>
    internal double AutomaticCFor(double traceDecay) => For(TraceScheme.Usual(traceDecay)).AutomaticC;

    /// <summary>‖Φθ‖_D, without the directions in which an algorithm's fixed points differ.</summary>
    internal double NormFor(Algorithm algorithm, Column weights) =>
        HasOneFixedPoint(algorithm) ? Equations.Norm(weights) : For(algorithm).Equations.DeterminedNorm(weights);

    /// <summary><see cref="FixedPointDistance"/> as a matrix and a target.</summary>
    internal AffineNorm DistanceTo(Algorithm algorithm)
    {
        Spectrum spectrum = For(algorithm).Spectrum;
        Matrix counted = HasOneFixedPoint(algorithm)
            ? spectrum.Coordinates
            : spectrum.Coordinates.MapIndexed((i, _, x) => i < spectrum.Rank ? x : 0);
        return new(counted, counted * FixedPoint(algorithm).ToColumn());
    }

    internal static bool HasOneFixedPoint(Algorithm algorithm)
    {
        bool hasPenalty = algorithm.Rule.FixedPoint is Rules.FixedPoint.ValuePenalty or Rules.FixedPoint.WeightPenalty;
        return hasPenalty && algorithm.Parameter > 0;
    }
}
