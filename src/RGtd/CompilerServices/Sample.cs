using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace RGtd.CompilerServices;

/// <summary>All that a one-step rule sees of a transition and of the weights before it. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Design", "CA1051", Justification = "Large kernels have no inlining budget to spend on properties.")]
[SuppressMessage("Performance", "CA1815", Justification = "It is never compared.")]
public struct Sample<T>
    where T : struct
{
    /// <summary>φ·θ.</summary>
    public T Value;

    /// <summary>φ′·θ.</summary>
    public T NextValue;

    /// <summary>φ·h.</summary>
    public T Auxiliary;

    /// <summary>φ·w.</summary>
    public T Slack;

    /// <summary>The first of the step's numbers that the rule asks for, which is usually ρr.</summary>
    public T Reward;

    /// <summary>The second, which is usually γρ.</summary>
    public T Discount;

    /// <summary>The third, which is usually ρ.</summary>
    public T Weight;

    /// <summary>The one number that the rule takes from its setting.</summary>
    public T Parameter;
}
