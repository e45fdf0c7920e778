namespace RGtd.Analysis;

/// <summary>The point that R-GTD converges to for one c.</summary>
public sealed class SaddlePoint
{
    internal SaddlePoint(double c, Column weights, Column slack, double shrinkage)
    {
        (C, Shrinkage) = (c, shrinkage);
        (Weights, SlackWeights, Multipliers) = (weights.ToImmutable(), slack.ToImmutable(), (-c * slack).ToImmutable());
    }

    /// <summary>The regularization coefficient.</summary>
    public double C { get; }

    /// <summary>θ.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>w = −B⁻¹(Mθ + b), by which θ misses the projected Bellman equation.</summary>
    public ImmutableArray<double> SlackWeights { get; }

    /// <summary>λ = −cw.</summary>
    public ImmutableArray<double> Multipliers { get; }

    /// <summary>The share of the values that this c takes away: ‖Φθ − Φθ∞‖ over ‖Φθ∞‖, on the determined directions.</summary>
    public double Shrinkage { get; }
}
