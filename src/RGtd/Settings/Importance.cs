namespace RGtd;

/// <summary>Which terms of the TD error the importance ratio ρ multiplies. All forms have the same expectation.</summary>
public enum Importance
{
    /// <summary>δ = ρ(r + γφ′·θ) − φ·θ, the form of the R-GTD paper.</summary>
    Next,

    /// <summary>δ = ρ(r + γφ′·θ − φ·θ), which has far less variance when values are large.</summary>
    All,

    /// <summary>δ as in <see cref="All"/>, and GTD2's direction as in <see cref="Next"/>. This is the usual GTD2(λ).</summary>
    Mixed,
}
