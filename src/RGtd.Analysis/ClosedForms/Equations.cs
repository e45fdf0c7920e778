namespace RGtd.Analysis;

/// <summary>
/// The projected Bellman equation Mθ + b = 0 with its metric B, and what can be worked out without every singular
/// value. <see cref="Spectrum"/> does that densely, and <see cref="TabularEquations"/> sparsely.
/// </summary>
internal abstract class Equations
{
    // cσ²/(1 + cσ²) = 0.999.
    private const double LowShrinkageGain = 999;

    // A direction's gain σ/(σ² + 1/c) is at most √c/2, so this c amplifies nothing.
    private const double NeutralC = 4;

    public abstract int FeatureCount { get; }

    /// <summary>The rank of B.</summary>
    public abstract int FeatureRank { get; }

    /// <summary>How many features are always 0.</summary>
    public abstract int UnusedFeatures { get; }

    /// <summary>How many σ are not zero to within rounding.</summary>
    public abstract int Rank { get; }

    /// <summary>σ₊, the smallest σ that is not zero, if <see cref="Rank"/> is above 0.</summary>
    public abstract double SmallestSigma { get; }

    /// <summary>What a σ is small against: the largest, or 1 if that is more.</summary>
    public virtual double SigmaScale => 1;

    public abstract bool IsSolvable { get; }

    /// <summary>θ∞.</summary>
    public abstract Column Limit { get; }

    /// <summary>The c at which no direction loses more than 0.1%.</summary>
    public double LowShrinkageC => LowShrinkageCAt(Rank == 0 ? null : SmallestSigma);

    /// <summary>The c at which the direction of a σ loses 0.1%; or, for no σ, one that amplifies nothing.</summary>
    public static double LowShrinkageCAt(double? sigma) => (LowShrinkageGain / (sigma * sigma)) ?? NeutralC;

    public abstract SaddlePoint Solve(double c);

    /// <summary>The solution of (G + ηI)θ = −MᵀB⁻¹b, for η above 0.</summary>
    public abstract Column Ridge(double eta);

    /// <summary>Mθ + b.</summary>
    public abstract Column Residual(Column weights);

    /// <summary>Bθ.</summary>
    public abstract Column Gram(Column weights);

    public abstract double Mspbe(Column weights);

    /// <summary>‖Φθ‖_D.</summary>
    public abstract double Norm(Column weights);

    /// <summary>‖Φθ‖_D of the part of θ that M determines.</summary>
    public abstract double DeterminedNorm(Column weights);

    /// <summary>The vector a for which a small change e in the residual changes s·θ∞ by a·e. It is −M⁻ᵀs.</summary>
    public abstract Column Adjoint(Column start);
}
