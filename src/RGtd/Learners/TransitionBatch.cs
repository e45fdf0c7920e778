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

    /// <summary>Whether each row is cut off by a time limit; empty if none is. Only rules with traces care.</summary>
    public ReadOnlySpan<bool> Truncated { get; init; }

    /// <summary>
    /// Whether each row starts a trajectory; empty if that is not known. One also starts after an end. For any
    /// other break, see <see cref="LearnerOptions.AtGap"/>.
    /// </summary>
    public ReadOnlySpan<bool> Starts { get; init; }

    /// <summary>The target policy's probability of each row's action, for rules that need more than the ratio.</summary>
    public ReadOnlySpan<double> TargetProbabilities { get; init; }

    /// <summary>The behavior policy's. Give both or neither. Without ratios, the two give them.</summary>
    public ReadOnlySpan<double> BehaviorProbabilities { get; init; }

    internal ReadOnlySpan<double> Features { get; } = features;

    internal ReadOnlySpan<double> Rewards { get; } = rewards;

    internal ReadOnlySpan<double> NextFeatures { get; } = nextFeatures;

    internal ReadOnlySpan<double> Ratios { get; } = ratios;

    internal ReadOnlySpan<bool> Terminated { get; } = terminated;

    internal TransitionBatch Slice(int start, int rows, int featureCount) => new(
        Features.Slice(start * featureCount, rows * featureCount),
        Rewards.Slice(start, rows),
        NextFeatures.Slice(start * featureCount, rows * featureCount),
        Part(Ratios, start, rows),
        Part(Terminated, start, rows))
    {
        Truncated = Part(Truncated, start, rows),
        Starts = Part(Starts, start, rows),
        TargetProbabilities = Part(TargetProbabilities, start, rows),
        BehaviorProbabilities = Part(BehaviorProbabilities, start, rows),
    };

    /// <summary>Refuses what arithmetic would not expose: wrong lengths and negative ratios.</summary>
    internal void CheckShape(int featureCount)
    {
        CheckLength(Features.Length, featureCount, "features");
        CheckLength(NextFeatures.Length, featureCount, "nextFeatures");
        CheckLength(Terminated.IsEmpty ? Count : Terminated.Length, 1, "terminated");
        CheckLength(Ratios.IsEmpty ? Count : Ratios.Length, 1, "ratios");
        CheckLength(Truncated.IsEmpty ? Count : Truncated.Length, 1, nameof(Truncated));
        CheckLength(Starts.IsEmpty ? Count : Starts.Length, 1, nameof(Starts));
        CheckProbabilities();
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

    private static ReadOnlySpan<T> Part<T>(ReadOnlySpan<T> column, int start, int rows) => column.IsEmpty ? [] : column.Slice(start, rows);

    private void CheckProbabilities()
    {
        if (TargetProbabilities.IsEmpty && BehaviorProbabilities.IsEmpty)
        {
            return;
        }

        CheckLength(TargetProbabilities.Length, 1, nameof(TargetProbabilities));
        CheckLength(BehaviorProbabilities.Length, 1, nameof(BehaviorProbabilities));
        for (int row = 0; row < Count; row++)
        {
            Guard.Probabilities(TargetProbabilities[row], BehaviorProbabilities[row]);
        }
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
