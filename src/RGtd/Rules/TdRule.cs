using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Rules;

/// <summary>
/// Linear TD(0): Δθ = δφ.
/// </summary>
internal readonly struct TdRule : IRule
{
    public static RuleTerms Terms => RuleTerms.None;

    static RuleInfo IRule.Info => new("td", Importance.All, FixedPointKind.Unregularized);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Direction<T> IRule.Direction<T>(in Sample<T> s) => new()
    {
        Features = s.TdError,
    };
}
