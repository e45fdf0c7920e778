using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Rules;

/// <summary>
/// R-GTD, Algorithm 1 of the paper, whose λ is h here:
/// Δθ = (uφ − gφ′)(φ·h) − (φ·θ)φ, Δh = (δ + φ·w)φ, Δw = −(c φ·w + φ·h)φ.
/// </summary>
internal readonly struct RGtdRule : IRule
{
    public static RuleTerms Terms => RuleTerms.Gradient | RuleTerms.Slack;

    static RuleInfo IRule.Info => new("rgtd", Importance.Next, FixedPointKind.ValuePenalty, new("c"));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Direction<T> IRule.Direction<T>(in Sample<T> s) => new()
    {
        Features = T.MultiplySubtract(s.Weight, s.Auxiliary, s.Value),
        NextFeatures = s.GradientCorrection,
        Auxiliary = s.TdError + s.Slack,
        Slack = T.MultiplySubtract(-s.Parameter, s.Slack, s.Auxiliary),
    };
}
