using System.Runtime.CompilerServices;
using RGtd.Simd;

namespace RGtd.Rules;

/// <summary>All that a rule sees of one transition (φ, r, φ′, ρ) and of the weights before it.</summary>
internal struct Sample<T>
    where T : struct, ILanes<T>
{
    /// <summary>φ·θ.</summary>
    public T Value;

    /// <summary>φ′·θ.</summary>
    public T NextValue;

    /// <summary>φ·h.</summary>
    public T Auxiliary;

    /// <summary>φ·w.</summary>
    public T Slack;

    /// <summary>ρr.</summary>
    public T Reward;

    /// <summary>g: γρ, or 0 on termination.</summary>
    public T Discount;

    /// <summary>u: 1 for <see cref="Importance.Next"/>, ρ for <see cref="Importance.All"/>.</summary>
    public T Weight;

    /// <summary>The rule's own number, as <see cref="RuleParameter.ForKernel"/> gives it.</summary>
    public T Parameter;

    /// <summary>δ = ρr + g φ′·θ − u φ·θ.</summary>
    public readonly T TdError
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.MultiplyAdd(Discount, NextValue, Reward) - (Weight * Value);
    }

    /// <summary>−g φ·h, the share of φ′ in every gradient rule's Δθ.</summary>
    public readonly T GradientCorrection
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => -Discount * Auxiliary;
    }
}
