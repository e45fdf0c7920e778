namespace RGtd.Rules;

/// <summary>What the rest of the product needs to know about a rule, besides its arithmetic.</summary>
internal sealed record RuleInfo(string Name, Importance DefaultImportance, FixedPointKind FixedPoint, RuleParameter? Parameter = null);

/// <summary>The equation whose solution a rule converges to.</summary>
internal enum FixedPointKind
{
    /// <summary>The minimizers of MSPBE.</summary>
    Unregularized,

    /// <summary>The minimizer of MSPBE + ‖Φθ‖²/2c, with c the rule's parameter.</summary>
    ValuePenalty,

    /// <summary>The minimizer of MSPBE + η‖θ‖²/2, with η the rule's parameter.</summary>
    WeightPenalty,
}

/// <summary>The one number that a rule takes.</summary>
/// <param name="Name">Its flag and JSON key.</param>
/// <param name="Default">Null where no default is safe; such a parameter must be positive.</param>
/// <param name="Inverted">Whether kernels get the reciprocal, which saves a division in every update.</param>
internal sealed record RuleParameter(string Name, double? Default = null, bool Inverted = false)
{
    public double ForKernel(double value) => Inverted ? 1 / value : value;
}
