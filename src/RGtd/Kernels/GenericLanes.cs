using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>
/// One learner per lane, of any size. Each sweep applies a row's update and takes the next row's dot products, in the
/// order that the generated kernels use, so the two agree to the bit.
/// </summary>
internal static class GenericLanes<TRule, T>
    where TRule : struct, IRule
    where T : struct, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<TStream>(in KernelCall call)
    {
        bool shared = typeof(TStream) == typeof(SharedStream);
        nint count = call.FeatureCount, stride = shared ? 1 : call.Blocks * T.Count;
        for (nint block = 0; block < call.Blocks; block++)
        {
            ref double state = ref Unsafe.Add(ref call.State, block * (BlockLayout.OneStepHeader + (3 * count)) * T.Count);
            nint lane = block * T.Count, now = shared ? 0 : lane, ahead = now;
            ref double stepSize = ref Unsafe.Add(ref call.StepSizes, shared ? lane : 0);

            // The first sweep has no update pending and only takes dot products. Those of the last sweep are not used.
            var step = new KernelStep<T> { Keep = T.Broadcast(1), KeepAuxiliary = T.Broadcast(1) };
            for (nint left = call.Rows; left >= 0; left--)
            {
                ref double phi = ref Unsafe.Add(ref call.Features, now * count);
                ref double next = ref Unsafe.Add(ref call.NextFeatures, now * count);
                ref double phiAhead = ref Unsafe.Add(ref call.Features, ahead * count);
                ref double nextAhead = ref Unsafe.Add(ref call.NextFeatures, ahead * count);
                ref double weights = ref Unsafe.Add(ref state, BlockLayout.OneStepHeader * T.Count);
                Dots<TRule, T> dots = default;
                for (nint i = 0; i < count; i++)
                {
                    var updated = GenericOneLearner<TRule, T>.Apply(
                        in step, Read<TStream>(ref phi, i), Read<TStream>(ref next, i), ref weights, ref Unsafe.Add(ref weights, T.Count), ref Unsafe.Add(ref weights, 2 * T.Count), 0);
                    dots.Add(Read<TStream>(ref phiAhead, i), Read<TStream>(ref nextAhead, i), updated);
                    weights = ref Unsafe.Add(ref weights, 3 * T.Count);
                }

                step = KernelMath.Step<TRule, T>(
                    dots.Value, dots.NextValue, dots.Auxiliary, dots.Slack,
                    Read<TStream>(ref Unsafe.Add(ref call.Rewards, ahead), 0),
                    Read<TStream>(ref Unsafe.Add(ref call.Discounts, ahead), 0),
                    Read<TStream>(ref Unsafe.Add(ref call.Weights, ahead), 0),
                    T.Load(ref state, 0), shared ? T.Load(ref stepSize, 0) : T.Broadcast(stepSize), T.Load(ref state, T.Count));
                now = ahead;
                if (left > 1)
                {
                    ahead += stride;
                    stepSize = ref Unsafe.Add(ref stepSize, call.StepSizeStride);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<TStream>(ref double source, nint index) =>
        typeof(TStream) == typeof(SharedStream) ? T.Broadcast(Unsafe.Add(ref source, index)) : T.Load(ref source, index * T.Count);
}
