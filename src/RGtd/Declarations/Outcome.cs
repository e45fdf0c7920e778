namespace RGtd;

/// <summary>What one step of the behavior policy led to.</summary>
/// <param name="Next">The next state.</param>
/// <param name="Reward">The reward.</param>
/// <param name="Ratio">The importance ratio π(a|s)/β(a|s) of the action that was taken.</param>
/// <param name="Terminated">Whether the next state is terminal.</param>
/// <param name="Truncated">Whether the episode is cut off here, though the next state has a value.</param>
public readonly record struct Outcome<TState>(TState Next, double Reward, double Ratio = 1, bool Terminated = false, bool Truncated = false)
{
    /// <summary>The target policy's probability of the action, for rules that need more than the ratio.</summary>
    public double? TargetProbability { get; init; }

    /// <summary>The behavior policy's. Give both or neither, and <see cref="Ratio"/> as well.</summary>
    public double? BehaviorProbability { get; init; }
}

/// <summary>The numbers of one simulated step. A probability that is not known is NaN.</summary>
internal readonly record struct DrawnStep(
    double Reward, double Ratio, double TargetProbability, double BehaviorProbability, bool Terminated, bool Truncated, bool IsFirst);
