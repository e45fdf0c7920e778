using System.Numerics.Tensors;

namespace RGtd;

/// <summary>Transitions in the caller's own memory, one per row. Nothing is copied.</summary>
/// <param name="features">φ of each row, one after the other.</param>
/// <param name="rewards">The reward of each row.</param>
/// <param name="nextFeatures">φ′ of each row, one after the other.</param>
/// <param name="ratios">The importance ratio π(a|s)/β(a|s) of each row; empty for on-policy data.</param>
/// <param name="terminated">Whether each row ends in a terminal state; empty if none does. A time limit is not termination.</param>
public readonly ref struct TransitionBatch(
    ReadOnlySpan<double> features,
    ReadOnlySpan<double> rewards,
    ReadOnlySpan<double> nextFeatures,
    ReadOnlySpan<double> ratios = default,
    ReadOnlySpan<bool> terminated = default)
{
    /// <summary>The number of transitions.</summary>
    public int Count => Rewards.Length;

    internal ReadOnlySpan<double> Features { get; } = features;

    internal ReadOnlySpan<double> Rewards { get; } = rewards;

    internal ReadOnlySpan<double> NextFeatures { get; } = nextFeatures;

    internal ReadOnlySpan<double> Ratios { get; } = ratios;

    internal ReadOnlySpan<bool> Terminated { get; } = terminated;

    internal TransitionBatch Slice(int start, int rows, int featureCount) => new(
        Features.Slice(start * featureCount, rows * featureCount),
        Rewards.Slice(start, rows),
        NextFeatures.Slice(start * featureCount, rows * featureCount),
        Ratios.IsEmpty ? [] : Ratios.Slice(start, rows),
        Terminated.IsEmpty ? [] : Terminated.Slice(start, rows));

    /// <summary>Refuses what arithmetic would not expose: wrong lengths and negative ratios.</summary>
    internal void CheckShape(int featureCount)
    {
        CheckLength(Features.Length, featureCount, "features");
        CheckLength(NextFeatures.Length, featureCount, "nextFeatures");
        CheckLength(Terminated.IsEmpty ? Count : Terminated.Length, 1, "terminated");
        CheckLength(Ratios.IsEmpty ? Count : Ratios.Length, 1, "ratios");
        for (int row = TensorPrimitives.IsNegativeAny(Ratios) ? 0 : Count; row < Count; row++)
        {
            if (Ratios[row] < 0)
            {
                throw new ArgumentException(Invariant($"Row {row} of the batch has the importance ratio {Ratios[row]}. It must be 0 or more."));
            }
        }
    }

    internal void CheckFinite(int featureCount)
    {
        CheckFinite(Features, featureCount, "features");
        CheckFinite(NextFeatures, featureCount, "nextFeatures");
        CheckFinite(Rewards, 1, "rewards");
        CheckFinite(Ratios, 1, "ratios");
    }

    private static void CheckFinite(ReadOnlySpan<double> values, int perRow, string name)
    {
        if (Guard.FirstNotFinite(values) is int bad and >= 0)
        {
            throw new ArgumentException(Invariant($"Row {bad / perRow} of the batch has {values[bad]} in {name}[{bad}]. It must be finite."));
        }
    }

    private void CheckLength(int length, int perRow, string name)
    {
        if (length != (long)Count * perRow)
        {
            throw new ArgumentException(Invariant($"The batch has {Count} rewards, so {name} needs {(long)Count * perRow} values, but it has {length}."));
        }
    }
}
