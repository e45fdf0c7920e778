using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>The running sums φ·θ, φ′·θ, φ·h and φ·w, of which the rule's own are kept.</summary>
internal struct Dots<TRule, T>
    where TRule : struct, IRule
    where T : struct, ILanes<T>
{
    public T Value;
    public T NextValue;
    public T Auxiliary;
    public T Slack;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T phi, T next, (T Theta, T H, T W) weights)
    {
        Value = T.MultiplyAdd(phi, weights.Theta, Value);
        NextValue = T.MultiplyAdd(next, weights.Theta, NextValue);
        Auxiliary = (TRule.Terms & RuleTerms.Gradient) != 0 ? T.MultiplyAdd(phi, weights.H, Auxiliary) : default;
        Slack = (TRule.Terms & RuleTerms.Slack) != 0 ? T.MultiplyAdd(phi, weights.W, Slack) : default;
    }
}
