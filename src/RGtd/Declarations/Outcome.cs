namespace RGtd;

/// <summary>What one step of the behavior policy led to.</summary>
/// <param name="Next">The next state.</param>
/// <param name="Reward">The reward.</param>
/// <param name="Ratio">The importance ratio π(a|s)/β(a|s) of the action that was taken.</param>
/// <param name="Terminated">Whether the next state is terminal.</param>
/// <param name="Truncated">Whether the episode is cut off here, though the next state has a value.</param>
public readonly record struct Outcome<TState>(TState Next, double Reward, double Ratio = 1, bool Terminated = false, bool Truncated = false)
{
    // Null is all zeros here. Nullable fields would be cleared through a copy, which stalls every step of a simulator.
    private readonly long _target;
    private readonly long _behavior;

    /// <summary>The target policy's probability of the action, for rules that need more than the ratio.</summary>
    public double? TargetProbability
    {
        get => Unpacked(_target);
        init => _target = Packed(value);
    }

    /// <summary>The behavior policy's. Give both or neither, and <see cref="Ratio"/> as well.</summary>
    public double? BehaviorProbability
    {
        get => Unpacked(_behavior);
        init => _behavior = Packed(value);
    }

    private static long Packed(double? value) => value is { } number ? ~BitConverter.DoubleToInt64Bits(number) : 0;

    private static double? Unpacked(long bits) => bits == 0 ? null : BitConverter.Int64BitsToDouble(~bits);
}

/// <summary>The numbers of one simulated step. A probability that is not known is NaN.</summary>
internal readonly record struct DrawnStep(
    double Reward, double Ratio, double TargetProbability, double BehaviorProbability, bool Terminated, bool Truncated, bool IsFirst);
