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
        T.Accumulate(ref Value, phi, in weights.Theta);
        T.Accumulate(ref NextValue, next, in weights.Theta);
        if ((TRule.Terms & RuleTerms.Gradient) != 0)
        {
            T.Accumulate(ref Auxiliary, phi, in weights.H);
        }

        if ((TRule.Terms & RuleTerms.Slack) != 0)
        {
            T.Accumulate(ref Slack, phi, in weights.W);
        }
    }
}
