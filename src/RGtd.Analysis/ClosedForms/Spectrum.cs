namespace RGtd.Analysis;

/// <summary>
/// The SVD WᵀMW = Σ σᵢuᵢvᵢᵀ. It serves every c, and G = MᵀB⁻¹M, whose condition number is M's squared, is never
/// inverted.
/// </summary>
internal sealed class Spectrum : Equations
{
    private const double ZeroBelow = 1e-10;

    public Spectrum(Moments moments, Importance importance)
    {
        Moments = moments;
        Whitening = new(moments.Gram);
        Interaction = moments.Interaction(importance).Finite();
        Algebra.CheckFinite([.. moments.Reward]);

        Matrix w = Whitening.Transform;
        Svd svd = w.TransposedTimes(Interaction).Times(w).Finite().Decompose();
        Sigma = svd.Values;
        Rank = Sigma.Count(sigma => sigma > ZeroBelow * SigmaScale);
        Left = w.Times(svd.Left);
        Right = w.Times(svd.Right);
        RewardCoordinates = Left.TransposedTimes(moments.Reward);
        Limit = Right.Times(Solution(double.PositiveInfinity, Rank));
    }

    public Moments Moments { get; }

    public Whitening Whitening { get; }

    /// <summary>M.</summary>
    public Matrix Interaction { get; }

    public double[] Sigma { get; }

    /// <summary>The columns Wuᵢ.</summary>
    public Matrix Left { get; }

    /// <summary>The columns Wvᵢ.</summary>
    public Matrix Right { get; }

    /// <summary>The numbers uᵢ·Wᵀb.</summary>
    public Column RewardCoordinates { get; }

    /// <summary>Takes weights to their coordinates along <see cref="Right"/>, whose length is ‖Φθ‖_D.</summary>
    public Matrix Coordinates => field ??= Right.TransposedTimes(Moments.Gram);

    /// <summary>WᵀM in the basis <see cref="Left"/>. With b's coordinates, it gives the whitened residual.</summary>
    public Matrix WhitenedInteraction => field ??= Left.TransposedTimes(Interaction);

    /// <summary>A B-orthonormal basis of the directions whose value M leaves free.</summary>
    public Matrix Free => Right.Columns(Rank, FeatureRank - Rank);

    /// <summary>An orthonormal basis of Null(G).</summary>
    public Matrix NullBasis => field ??= Whitening.NullSpace.Append(Free).Orthonormal();

    public override int FeatureCount => Moments.Reward.Count;

    public override int FeatureRank => Sigma.Length;

    public override int UnusedFeatures => Moments.Gram.Diagonal().Count(square => square == 0);

    public override int Rank { get; }

    public override double SmallestSigma => Sigma[Rank - 1];

    public override double SigmaScale => Math.Max(1, Sigma[0]);

    public override bool IsSolvable =>
        Math.Sqrt(RewardCoordinates.Skip(Rank).Sum(reward => reward * reward)) <= 1e-8 * RewardCoordinates.L2Norm();

    public override Column Limit { get; }

    /// <summary>σᵢ, with rounding noise set to 0 so that no c can amplify it.</summary>
    private double Effective(int i) => i < Rank ? Sigma[i] : 0;

    /// <summary>The coordinates of θ(c) on the first directions; c may be infinite.</summary>
    public Column Solution(double c, int directions) =>
        RewardCoordinates.MapIndexed((i, reward) => i < directions ? -reward / (Sigma[i] + (1 / (c * Sigma[i]))) : 0);

    /// <summary>The coordinates of the change in θ∞ that a small change in the residual brings.</summary>
    public Column Response(Column change) =>
        Left.TransposedTimes(change).MapIndexed((i, part) => i < Rank ? -part / Sigma[i] : 0);

    public override SaddlePoint Solve(double c)
    {
        Column kept = Solution(c, Rank);
        Column limit = Solution(double.PositiveInfinity, Rank);
        Column unmet = RewardCoordinates.MapIndexed((i, reward) => reward / (1 + (c * Effective(i) * Effective(i))));
        double lost = (limit - kept).L2Norm();
        double shrinkage = lost == 0 ? 0 : lost / limit.L2Norm();
        return new(c, Right.Times(kept).ToImmutable(), (-Left.Times(unmet)).ToImmutable(), shrinkage);
    }

    /// <remarks>
    /// As the least-squares problem ‖Wᵀ(Mθ + b)‖² + η‖θ‖², which does not square the condition number.
    /// </remarks>
    public override Column Ridge(double eta)
    {
        Matrix system = WhitenedInteraction.Stack(Matrix.Build.DenseIdentity(FeatureCount) * Math.Sqrt(eta));
        Column target = Column.Build.Dense(system.RowCount, i => i < FeatureRank ? -RewardCoordinates[i] : 0);
        return system.LeastSquares(target);
    }

    public override Column Residual(Column weights) => Interaction.Times(weights) + Moments.Reward;

    public override Column Gram(Column weights) => Moments.Gram.Times(weights);

    public override double Mspbe(Column weights) =>
        Math.Pow(Left.TransposedTimes(Residual(weights)).L2Norm(), 2) / 2;

    public override double Norm(Column weights) => Coordinates.Times(weights).L2Norm();

    public override double DeterminedNorm(Column weights) =>
        Coordinates.Times(weights).MapIndexed((i, part) => i < Rank ? part : 0).L2Norm();

    public override Column Adjoint(Column start) =>
        Left.Times(Right.TransposedTimes(start).MapIndexed((i, part) => i < Rank ? -part / Sigma[i] : 0));
}
