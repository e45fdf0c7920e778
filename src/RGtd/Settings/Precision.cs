using System.Diagnostics.CodeAnalysis;

namespace RGtd;

/// <summary>The numbers that a learner computes with.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the usual names of the two precisions.")]
public enum Precision
{
    /// <summary>64 bits.</summary>
    Double,

    /// <summary>32 bits, which doubles the lanes of a vector. Only a <see cref="LearnerSet"/> or an experiment has lanes.</summary>
    Single,
}
