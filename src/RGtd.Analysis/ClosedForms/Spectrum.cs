namespace RGtd.Analysis;

/// <summary>
/// The SVD WᵀMW = Σ σᵢuᵢvᵢᵀ. It serves every c, and G = MᵀB⁻¹M, whose condition number is M's squared, is never inverted.
/// </summary>
internal sealed class Spectrum
{
    private const double ZeroBelow = 1e-10;

    public Spectrum(Moments moments, Importance importance)
    {
        Whitening = new(moments.Gram);
        Matrix w = Whitening.Transform;
        Interaction = moments.Interaction(importance).Finite();
        moments.Reward.ToColumnMatrix().Finite();
        var svd = (w.TransposeThisAndMultiply(Interaction) * w).Finite().Svd();
        Sigma = [.. svd.S];
        Rank = Sigma.Count(sigma => sigma > ZeroBelow * Math.Max(1, Sigma[0]));
        Left = w * svd.U;
        Right = w.TransposeAndMultiply(svd.VT);
        Pull = Left.TransposeThisAndMultiply(moments.Reward);
        Coordinates = Right.TransposeThisAndMultiply(moments.Gram);
    }

    public Whitening Whitening { get; }

    /// <summary>M.</summary>
    public Matrix Interaction { get; }

    public double[] Sigma { get; }

    /// <summary>How many σ are not zero to within rounding.</summary>
    public int Rank { get; }

    /// <summary>The columns Wuᵢ.</summary>
    public Matrix Left { get; }

    /// <summary>The columns Wvᵢ.</summary>
    public Matrix Right { get; }

    /// <summary>The numbers uᵢ·Wᵀb.</summary>
    public Column Pull { get; }

    /// <summary>Takes weights to their coordinates along <see cref="Right"/>, whose length is ‖Φθ‖_D.</summary>
    public Matrix Coordinates { get; }

    /// <summary>σᵢ, with rounding noise set to 0 so that no c can amplify it.</summary>
    public double Effective(int i) => i < Rank ? Sigma[i] : 0;

    /// <summary>The coordinates of θ(c) on the first directions; c may be infinite.</summary>
    public Column Solution(double c, int directions) => Pull.MapIndexed((i, pull) => i < directions ? -pull / (Sigma[i] + (1 / (c * Sigma[i]))) : 0);
}
