namespace RGtd.CompilerServices;

/// <summary>What the generator knows of a rule's body, from which its kernels are planned.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BodyShape
{
    /// <summary>How many numbers of a step its own part reads from the tape.</summary>
    public int TapedNumbers { get; init; }

    /// <summary>The places of those that are 0 at a step that leaves the weights alone; null if every step moves them.</summary>
    public IReadOnlyList<int>? ZerosAtRest { get; init; }

    /// <summary>Whether a feature adds nothing to the dot products when it is 0 in φ, φ′ and the shared vectors.</summary>
    public bool SkipsInDots { get; init; }

    /// <summary>Whether the weights of such a feature stay as they are.</summary>
    public bool SkipsInUpdate { get; init; }

    /// <summary>Whether a step can keep to the active features and traces.</summary>
    public bool HasSparseForm { get; init; }

    /// <summary>Whether it reads φ′.</summary>
    public bool Bootstraps { get; init; }

    /// <summary>Whether it learns the same values in rotated features.</summary>
    public bool IsRotatable { get; init; }

    /// <summary>Whether it keeps only weights, and moves them by sums and products of r, ρ, φ and φ′.</summary>
    public bool IsPolynomial { get; init; }

    /// <summary>Whether a NaN or an infinity in any of those four reaches its vectors, and stays there.</summary>
    public bool ExposesBadInput { get; init; }

    /// <summary>How often a step goes over the features.</summary>
    public int Sweeps { get; init; }

    /// <summary>The number of its dot products.</summary>
    public int Sums { get; init; }

    /// <summary>How many numbers its update holds while it goes over the features.</summary>
    public int Coefficients { get; init; }

    /// <summary>The number of its fields.</summary>
    public int Fields { get; init; }

    /// <summary>The operations of its arithmetic for each feature.</summary>
    public int OperationsPerFeature { get; init; }

    /// <summary>About how many of the JIT's local variables its arithmetic takes for each feature.</summary>
    public int LocalsPerFeature { get; init; }

    /// <summary>The same for what it does once a step.</summary>
    public int LocalsPerStep { get; init; }
}
