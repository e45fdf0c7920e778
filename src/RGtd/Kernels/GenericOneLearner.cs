using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>
/// One learner of any size. One sweep applies a row's update and takes the next row's dot products, where a call to
/// TensorPrimitives for each product would make eight.
/// </summary>
internal static class GenericOneLearner<TRule, T>
    where TRule : struct, IRule
    where T : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(in KernelCall call)
    {
        nint count = call.FeatureCount, padded = (count + 7) & ~7, lead = Math.Min(4 * count, 512);
        int rest = (int)(count & (T.Count - 1));
        nint whole = count - rest;
        ref double theta = ref call.State;
        ref double h = ref Unsafe.Add(ref theta, padded);
        ref double w = ref Unsafe.Add(ref h, padded);
        ref double phi = ref call.Features, next = ref call.NextFeatures, phiAhead = ref phi, nextAhead = ref next;

        // The first sweep has no update pending and only takes dot products. Those of the last sweep are not used.
        var step = new KernelStep<T> { Keep = T.Broadcast(1), KeepAuxiliary = T.Broadcast(1) };
        T lastPhi = default, lastNext = default;
        for (nint row = 0; ; row++)
        {
            Dots<TRule, T> dots = default;
            if (rest != 0)
            {
                var updated = Apply(in step, lastPhi, lastNext, ref theta, ref h, ref w, whole);
                lastPhi = T.LoadFirst(ref Unsafe.Add(ref phiAhead, whole), rest);
                lastNext = T.LoadFirst(ref Unsafe.Add(ref nextAhead, whole), rest);
                dots.Add(lastPhi, lastNext, updated);
            }

            for (nint i = 0; i < whole; i += T.Count)
            {
                KernelMath.Prefetch(ref phiAhead, i + lead);
                KernelMath.Prefetch(ref nextAhead, i + lead);
                dots.Add(T.Load(ref phiAhead, i), T.Load(ref nextAhead, i), Apply(in step, T.Load(ref phi, i), T.Load(ref next, i), ref theta, ref h, ref w, i));
            }

            if (row == call.Rows)
            {
                return;
            }

            step = KernelMath.Step<TRule, T>(
                T.Total(dots.Value), T.Total(dots.NextValue), T.Total(dots.Auxiliary), T.Total(dots.Slack),
                T.Broadcast(Unsafe.Add(ref call.Rewards, row)), T.Broadcast(Unsafe.Add(ref call.Discounts, row)), T.Broadcast(Unsafe.Add(ref call.Weights, row)),
                T.Broadcast(call.Parameter), T.Broadcast(Unsafe.Add(ref call.StepSizes, row * call.StepSizeStride)), T.Broadcast(call.StepRatio));
            phi = ref phiAhead;
            next = ref nextAhead;
            phiAhead = ref Unsafe.Add(ref phiAhead, row + 1 < call.Rows ? count : 0);
            nextAhead = ref Unsafe.Add(ref nextAhead, row + 1 < call.Rows ? count : 0);
        }
    }

    /// <summary>Updates one vector of each of θ, h and w, and gives the new values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Theta, T H, T W) Apply(in KernelStep<T> step, T phi, T next, ref double theta, ref double h, ref double w, nint at)
    {
        T newTheta = T.Load(ref theta, at), newH = default, newW = default;
        if ((TRule.Terms & RuleTerms.Decay) != 0)
        {
            newTheta *= step.Keep;
        }

        if ((TRule.Terms & RuleTerms.Gradient) != 0)
        {
            newTheta = T.MultiplyAdd(step.NextFeatures, next, newTheta);
            newH = (TRule.Terms & RuleTerms.AuxiliaryDecay) != 0 ? T.Load(ref h, at) * step.KeepAuxiliary : T.Load(ref h, at);
            newH = T.MultiplyAdd(step.Auxiliary, phi, newH);
            T.Store(newH, ref h, at);
        }

        if ((TRule.Terms & RuleTerms.Slack) != 0)
        {
            newW = T.MultiplyAdd(step.Slack, phi, T.Load(ref w, at));
            T.Store(newW, ref w, at);
        }

        newTheta = T.MultiplyAdd(step.Features, phi, newTheta);
        T.Store(newTheta, ref theta, at);
        return (newTheta, newH, newW);
    }
}
