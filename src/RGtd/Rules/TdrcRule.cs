using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Rules;

/// <summary>
/// TD with regularized corrections (Ghiassian et al. 2020): Δθ = δφ − g(φ·h)φ′, Δh = (δ − φ·h)φ − βh.
/// </summary>
internal readonly struct TdrcRule : IRule
{
    public static RuleTerms Terms => RuleTerms.Gradient | RuleTerms.AuxiliaryDecay;

    static RuleInfo IRule.Info => new("tdrc", Importance.All, FixedPointKind.Unregularized, new("beta", Default: 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Direction<T> IRule.Direction<T>(in Sample<T> s) => new()
    {
        Features = s.TdError,
        NextFeatures = s.GradientCorrection,
        Auxiliary = s.TdError - s.Auxiliary,
        AuxiliaryDecay = s.Parameter,
    };
}
