using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

internal delegate void SparseLanesRoutine(in KernelCall call, ActiveFeatures active, int firstRow);

/// <summary>A feature that is not 0.</summary>
internal readonly record struct ActiveFeature(int Index, double Value);

/// <summary>The features that are not 0, for each of some steps on one stream.</summary>
internal sealed class ActiveFeatures(int capacity, int featureCount)
{
    private readonly ActiveFeature[] _entries = new ActiveFeature[2 * capacity * featureCount];

    // Where each row's φ and φ′ start among the entries, in turn.
    private readonly int[] _starts = new int[(2 * capacity) + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ActiveFeature> Of(int row, bool next)
    {
        int list = (2 * row) + (next ? 1 : 0);
        return _entries.AsSpan(_starts[list].._starts[list + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(in StepRows rows)
    {
        int count = 0;
        for (int list = 0; list < 2 * rows.Count; list++)
        {
            ReadOnlySpan<double> all = list % 2 == 0 ? rows.Features : rows.NextFeatures;
            ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(all.Slice(list / 2 * featureCount, featureCount));
            for (int index = 0; bits[index..].IndexOfAnyExcept(0) is >= 0 and var skipped; index++)
            {
                index += skipped;
                _entries[count++] = new(index, BitConverter.Int64BitsToDouble(bits[index]));
            }

            _starts[list + 1] = count;
        }
    }
}

/// <summary>
/// One-step learners in lanes on one stream, which skip its zeros. Adding 0 changes nothing, and the rest is in the order of
/// <see cref="GenericLanes{TRule, T}"/>, so the two agree to the bit.
/// </summary>
internal static class SparseLanes<TRule, T>
    where TRule : struct, IRule
    where T : struct, ILanes<T>
{
    private const int Vectors = 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(in KernelCall call, ActiveFeatures active, int firstRow)
    {
        nint blockLength = BlockLayout.OneStepHeader + (Vectors * call.FeatureCount);
        for (int row = 0; row < call.Rows; row++)
        {
            ReadOnlySpan<ActiveFeature> features = active.Of(firstRow + row, next: false);
            ReadOnlySpan<ActiveFeature> nextFeatures = active.Of(firstRow + row, next: true);
            T reward = T.Broadcast(Unsafe.Add(ref call.Rewards, row));
            T discount = T.Broadcast(Unsafe.Add(ref call.Discounts, row));
            T weight = T.Broadcast(Unsafe.Add(ref call.Weights, row));
            for (nint block = 0; block < call.Blocks; block++)
            {
                ref T header = ref Unsafe.Add(ref Unsafe.As<double, T>(ref call.State), block * blockLength);
                ref T cells = ref Unsafe.Add(ref header, BlockLayout.OneStepHeader);
                Dots<TRule, T> dots = TakeDots(ref cells, features, nextFeatures);
                T stepSize = T.Load(ref call.StepSizes, (row * call.StepSizeStride) + (block * T.Count));
                KernelStep<T> step = KernelMath.Step<TRule, T>(
                    dots.Value, dots.NextValue, dots.Auxiliary, dots.Slack, reward, discount, weight, header, stepSize, Unsafe.Add(ref header, 1));
                Decay(ref cells, in step, call.FeatureCount);
                Move(ref cells, in step, features, nextFeatures);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Dots<TRule, T> TakeDots(ref T cells, ReadOnlySpan<ActiveFeature> features, ReadOnlySpan<ActiveFeature> nextFeatures)
    {
        Dots<TRule, T> dots = default;
        foreach (ref readonly ActiveFeature feature in features)
        {
            ref T cell = ref Unsafe.Add(ref cells, Vectors * feature.Index);
            T value = T.Broadcast(feature.Value);
            dots.Value = T.MultiplyAdd(value, cell, dots.Value);
            dots.Auxiliary = T.MultiplyAdd(value, Unsafe.Add(ref cell, 1), dots.Auxiliary);
            dots.Slack = T.MultiplyAdd(value, Unsafe.Add(ref cell, 2), dots.Slack);
        }

        foreach (ref readonly ActiveFeature feature in nextFeatures)
        {
            dots.NextValue = T.MultiplyAdd(T.Broadcast(feature.Value), Unsafe.Add(ref cells, Vectors * feature.Index), dots.NextValue);
        }

        return dots;
    }

    /// <summary>A penalty on a vector reaches every feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Decay(ref T cells, in KernelStep<T> step, nint count)
    {
        for (nint i = 0; (TRule.Terms & RuleTerms.Decay) != 0 && i < count; i++)
        {
            Unsafe.Add(ref cells, Vectors * i) *= step.Keep;
        }

        for (nint i = 0; (TRule.Terms & RuleTerms.AuxiliaryDecay) != 0 && i < count; i++)
        {
            Unsafe.Add(ref cells, (Vectors * i) + 1) *= step.KeepAuxiliary;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(ref T cells, in KernelStep<T> step, ReadOnlySpan<ActiveFeature> features, ReadOnlySpan<ActiveFeature> nextFeatures)
    {
        bool hasAuxiliary = (TRule.Terms & RuleTerms.Gradient) != 0;
        for (int i = 0; hasAuxiliary && i < nextFeatures.Length; i++)
        {
            ref T theta = ref Unsafe.Add(ref cells, Vectors * nextFeatures[i].Index);
            theta = T.MultiplyAdd(step.NextFeatures, T.Broadcast(nextFeatures[i].Value), theta);
        }

        foreach (ref readonly ActiveFeature feature in features)
        {
            ref T cell = ref Unsafe.Add(ref cells, Vectors * feature.Index);
            T value = T.Broadcast(feature.Value);
            cell = T.MultiplyAdd(step.Features, value, cell);
            if (hasAuxiliary)
            {
                Unsafe.Add(ref cell, 1) = T.MultiplyAdd(step.Auxiliary, value, Unsafe.Add(ref cell, 1));
            }

            if ((TRule.Terms & RuleTerms.Slack) != 0)
            {
                Unsafe.Add(ref cell, 2) = T.MultiplyAdd(step.Slack, value, Unsafe.Add(ref cell, 2));
            }
        }
    }
}
