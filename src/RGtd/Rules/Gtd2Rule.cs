using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Rules;

/// <summary>
/// GTD2: Δθ = (uφ − gφ′)(φ·h), Δh = (δ − φ·h)φ.
/// </summary>
internal readonly struct Gtd2Rule : IRule
{
    public static RuleTerms Terms => RuleTerms.Gradient;

    static RuleInfo IRule.Info => new("gtd2", Importance.Next, FixedPointKind.Unregularized);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Direction<T> IRule.Direction<T>(in Sample<T> s) => new()
    {
        Features = s.Weight * s.Auxiliary,
        NextFeatures = s.GradientCorrection,
        Auxiliary = s.TdError - s.Auxiliary,
    };
}
