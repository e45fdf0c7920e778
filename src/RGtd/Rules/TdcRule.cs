using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Rules;

/// <summary>
/// TD with gradient correction: Δθ = δφ − g(φ·h)φ′, Δh = (δ − φ·h)φ.
/// </summary>
internal readonly struct TdcRule : IRule
{
    public static RuleTerms Terms => RuleTerms.Gradient;

    static RuleInfo IRule.Info => new("tdc", Importance.All, FixedPointKind.Unregularized);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Direction<T> IRule.Direction<T>(in Sample<T> s) => new()
    {
        Features = s.TdError,
        NextFeatures = s.GradientCorrection,
        Auxiliary = s.TdError - s.Auxiliary,
    };
}
