namespace RGtd.Analysis;

/// <summary>The point that R-GTD converges to for one c.</summary>
/// <param name="C">The regularization coefficient.</param>
/// <param name="Weights">θ.</param>
/// <param name="SlackWeights">w = −B⁻¹(Mθ + b), by which θ misses the projected Bellman equation.</param>
/// <param name="Shrinkage">The share of the values that this c takes away: ‖Φθ − Φθ∞‖_D over ‖Φθ∞‖_D.</param>
public sealed record SaddlePoint(
    double C, ImmutableArray<double> Weights, ImmutableArray<double> SlackWeights, double Shrinkage)
{
    /// <summary>λ = −cw.</summary>
    public ImmutableArray<double> Multipliers => (-C * SlackWeights.ToColumn()).ToImmutable();
}
