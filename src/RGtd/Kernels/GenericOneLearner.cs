using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>
/// One learner of any size, in two sweeps over the features. A call to TensorPrimitives for each product would make eight.
/// </summary>
internal static class GenericOneLearner<TRule, T>
    where TRule : struct, IRule
    where T : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(in KernelCall call)
    {
        nint count = call.FeatureCount;
        int rest = (int)(count & (T.Count - 1));
        nint whole = count - rest;
        nint ahead = Math.Min(4 * count, 512);
        nint padded = (count + 7) & ~7;
        ref double theta = ref call.State;
        ref double h = ref Unsafe.Add(ref theta, padded);
        ref double w = ref Unsafe.Add(ref h, padded);

        for (nint row = 0; row < call.Rows; row++)
        {
            ref double phi = ref Unsafe.Add(ref call.Features, row * count);
            ref double next = ref Unsafe.Add(ref call.NextFeatures, row * count);
            T value = default, nextValue = default, auxiliary = default, slack = default, lastPhi = default, lastNext = default;
            if (rest != 0)
            {
                lastPhi = T.LoadFirst(ref Unsafe.Add(ref phi, whole), rest);
                lastNext = T.LoadFirst(ref Unsafe.Add(ref next, whole), rest);
                value = lastPhi * T.Load(ref theta, whole);
                nextValue = lastNext * T.Load(ref theta, whole);
                auxiliary = lastPhi * T.Load(ref h, whole);
                slack = lastPhi * T.Load(ref w, whole);
            }

            for (nint i = 0; i < whole; i += T.Count)
            {
                KernelMath.Prefetch(ref phi, i + ahead);
                KernelMath.Prefetch(ref next, i + ahead);
                T f = T.Load(ref phi, i), t = T.Load(ref theta, i);
                value = T.MultiplyAdd(f, t, value);
                nextValue = T.MultiplyAdd(T.Load(ref next, i), t, nextValue);
                if ((TRule.Terms & RuleTerms.Gradient) != 0)
                {
                    auxiliary = T.MultiplyAdd(f, T.Load(ref h, i), auxiliary);
                }

                if ((TRule.Terms & RuleTerms.Slack) != 0)
                {
                    slack = T.MultiplyAdd(f, T.Load(ref w, i), slack);
                }
            }

            KernelStep<T> step = KernelMath.Step<TRule, T>(
                value.Total(), nextValue.Total(), auxiliary.Total(), slack.Total(),
                T.Broadcast(Unsafe.Add(ref call.Rewards, row)), T.Broadcast(Unsafe.Add(ref call.Discounts, row)), T.Broadcast(Unsafe.Add(ref call.Weights, row)),
                T.Broadcast(call.Parameter), T.Broadcast(Unsafe.Add(ref call.StepSizes, row * call.StepSizeStride)), T.Broadcast(call.StepRatio));

            if (rest != 0)
            {
                Apply(in step, lastPhi, lastNext, ref theta, ref h, ref w, whole);
            }

            for (nint i = 0; i < whole; i += T.Count)
            {
                Apply(in step, T.Load(ref phi, i), T.Load(ref next, i), ref theta, ref h, ref w, i);
            }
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
            newH.Store(ref h, at);
        }

        if ((TRule.Terms & RuleTerms.Slack) != 0)
        {
            newW = T.MultiplyAdd(step.Slack, phi, T.Load(ref w, at));
            newW.Store(ref w, at);
        }

        newTheta = T.MultiplyAdd(step.Features, phi, newTheta);
        newTheta.Store(ref theta, at);
        return (newTheta, newH, newW);
    }
}
