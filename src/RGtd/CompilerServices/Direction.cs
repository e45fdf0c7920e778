using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace RGtd.CompilerServices;

/// <summary>A one-step rule's answer, per unit of step size. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Design", "CA1051", Justification = "Large kernels have no inlining budget to spend on properties.")]
[SuppressMessage("Performance", "CA1815", Justification = "It is never compared.")]
public struct Direction<T>
    where T : struct
{
    /// <summary>The share of φ that θ gains.</summary>
    public T Features;

    /// <summary>The share of φ′ that θ gains.</summary>
    public T NextFeatures;

    /// <summary>The share of itself that θ loses.</summary>
    public T Decay;

    /// <summary>The share of φ that h gains.</summary>
    public T Auxiliary;

    /// <summary>The share of itself that h loses.</summary>
    public T AuxiliaryDecay;

    /// <summary>The share of φ that w gains.</summary>
    public T Slack;
}
