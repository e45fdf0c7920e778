using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Rules;

/// <summary>
/// GTD2 with a Euclidean penalty (Yu 2017): Δθ = (uφ − gφ′)(φ·h) − ηθ, Δh = (δ − φ·h)φ.
/// </summary>
internal readonly struct RidgeRule : IRule
{
    public static RuleTerms Terms => RuleTerms.Gradient | RuleTerms.Decay;

    static RuleInfo IRule.Info => new("ridge", Importance.Next, FixedPointKind.WeightPenalty, new("eta", Default: 0.1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Direction<T> IRule.Direction<T>(in Sample<T> s) => new()
    {
        Features = s.Weight * s.Auxiliary,
        NextFeatures = s.GradientCorrection,
        Decay = s.Parameter,
        Auxiliary = s.TdError - s.Auxiliary,
    };
}
