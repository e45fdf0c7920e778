namespace RGtd.Analysis;

/// <summary>The point that R-GTD converges to for one c.</summary>
public sealed class SaddlePoint
{
    internal SaddlePoint(double c, Column weights, Column slack, double shrinkage)
    {
        C = c;
        Weights = weights.ToImmutable();
        SlackWeights = slack.ToImmutable();
        Multipliers = (-c * slack).ToImmutable();
        Shrinkage = shrinkage;
    }

    /// <summary>The regularization coefficient.</summary>
    public double C { get; }

    /// <summary>θ.</summary>
    public ImmutableArray<double> Weights { get; }

    /// <summary>w = −B⁻¹(Mθ + b), by which θ misses the projected Bellman equation.</summary>
    public ImmutableArray<double> SlackWeights { get; }

    /// <summary>λ = −cw.</summary>
    public ImmutableArray<double> Multipliers { get; }

    /// <summary>The share of the values that this c takes away: ‖Φθ − Φθ∞‖_D over ‖Φθ∞‖_D.</summary>
    public double Shrinkage { get; }
}
