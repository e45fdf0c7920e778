using System.Runtime.CompilerServices;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>As a type argument: all lanes see the same steps.</summary>
internal struct SharedStream;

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
        nint count = call.FeatureCount;
        nint stride = shared ? 1 : call.Blocks * T.Count;
        for (nint block = 0; block < call.Blocks; block++)
        {
            ref T state = ref Unsafe.Add(ref Unsafe.As<double, T>(ref call.State), block * (BlockLayout.OneStepHeader + (3 * count)));
            ref double stepSize = ref At(ref call.StepSizes, shared ? block * T.Count : 0);
            nint now = shared ? 0 : block * T.Count;
            nint ahead = now;

            // The first sweep has no update pending and only takes dot products. Those of the last sweep are not used.
            var step = new KernelStep<T> { Keep = T.Broadcast(1), KeepAuxiliary = T.Broadcast(1) };
            for (nint left = call.Rows; left >= 0; left--)
            {
                ref double phi = ref At(ref call.Features, now * count);
                ref double next = ref At(ref call.NextFeatures, now * count);
                ref double phiAhead = ref At(ref call.Features, ahead * count);
                ref double nextAhead = ref At(ref call.NextFeatures, ahead * count);
                ref T cell = ref Unsafe.Add(ref state, BlockLayout.OneStepHeader);
                Dots<TRule, T> dots = default;
                for (nint i = 0; i < count; i++, cell = ref Unsafe.Add(ref cell, 3))
                {
                    (T, T, T) updated = Apply(in step, Read<TStream>(ref phi, i), Read<TStream>(ref next, i), ref cell);
                    dots.Add(Read<TStream>(ref phiAhead, i), Read<TStream>(ref nextAhead, i), updated);
                }

                step = KernelMath.Step<TRule, T>(
                    dots.Value, dots.NextValue, dots.Auxiliary, dots.Slack,
                    Read<TStream>(ref At(ref call.Rewards, ahead), 0),
                    Read<TStream>(ref At(ref call.Discounts, ahead), 0),
                    Read<TStream>(ref At(ref call.Weights, ahead), 0),
                    parameter: state,
                    stepSize: shared ? T.Load(ref stepSize, 0) : T.Spread(ref Calls.Bytes(ref stepSize), 0),
                    stepRatio: Unsafe.Add(ref state, 1));
                now = ahead;
                if (left > 1)
                {
                    ahead += stride;
                    stepSize = ref At(ref stepSize, call.StepSizeStride);
                }
            }
        }
    }

    /// <summary>Updates θ, h and w of one feature, and gives the new values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Theta, T H, T W) Apply(in KernelStep<T> step, T phi, T next, ref T cell)
    {
        ref double theta = ref Unsafe.As<T, double>(ref cell);
        ref double h = ref Unsafe.As<T, double>(ref Unsafe.Add(ref cell, 1));
        ref double w = ref Unsafe.As<T, double>(ref Unsafe.Add(ref cell, 2));
        return GenericOneLearner<TRule, T>.Apply(in step, phi, next, ref theta, ref h, ref w, at: 0);
    }

    /// <summary>The place some numbers further on, in the lanes' own precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(ref double first, nint index) => ref Unsafe.As<byte, double>(ref T.Element(ref Calls.Bytes(ref first), index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<TStream>(ref double source, nint index) => typeof(TStream) == typeof(SharedStream)
        ? T.Spread(ref Calls.Bytes(ref source), index)
        : Unsafe.Add(ref Unsafe.As<double, T>(ref source), index);
}
