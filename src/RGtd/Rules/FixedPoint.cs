namespace RGtd.Rules;

/// <summary>The equation whose solution a rule converges to. Its constant, if it has one, is the rule's first parameter.</summary>
public enum FixedPoint
{
    /// <summary>None is claimed.</summary>
    Unknown,

    /// <summary>That of TD(λ), where the projected Bellman error is least.</summary>
    Td,

    /// <summary>The minimizer of MSPBE + ‖Φθ‖²/2c.</summary>
    ValuePenalty,

    /// <summary>The minimizer of MSPBE + η‖θ‖²/2.</summary>
    WeightPenalty,

    /// <summary>That of emphatic TD(λ), whose follow-on trace decays by γ.</summary>
    Emphatic,

    /// <summary>The same, with the parameter as the follow-on decay.</summary>
    EmphaticBeta,

    /// <summary>That of a trace which decays by γλπ.</summary>
    TreeBackup,

    /// <summary>That of a trace which decays by γλ min(1, ρ).</summary>
    Retrace,

    /// <summary>That of TD(λ) with min(1, ρ) for every ρ.</summary>
    VTrace,

    /// <summary>That of ABTD, with the parameter as ψmax.</summary>
    Abtd,
}
