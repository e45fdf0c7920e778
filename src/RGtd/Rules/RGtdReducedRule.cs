using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Rules;

/// <summary>
/// R-GTD with w = −λ/c and λ = ch put in: Δθ = (uφ − gφ′)(φ·h) − (φ·θ)φ/c, Δh = (δ − φ·h)φ.
/// </summary>
internal readonly struct RGtdReducedRule : IRule
{
    public static RuleTerms Terms => RuleTerms.Gradient;

    static RuleInfo IRule.Info => new("rgtd-reduced", Importance.All, FixedPointKind.ValuePenalty, new("c", Inverted: true));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Direction<T> IRule.Direction<T>(in Sample<T> s) => new()
    {
        Features = T.MultiplyAdd(-s.Parameter, s.Value, s.Weight * s.Auxiliary),
        NextFeatures = s.GradientCorrection,
        Auxiliary = s.TdError - s.Auxiliary,
    };
}
