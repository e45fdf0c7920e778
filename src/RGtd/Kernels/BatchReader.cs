using System.Numerics.Tensors;

namespace RGtd.Kernels;

/// <summary>Turns a stream of batches into rows for kernels, a stretch at a time, and tells where trajectories start.</summary>
internal sealed class BatchReader
{
    public const int Capacity = 256;

    private readonly StepColumns _columns;
    private readonly Algorithm? _needsProbabilities;
    private readonly int _featureCount;
    private readonly double _discount;
    private readonly Gap _atGap;


    public BatchReader(IReadOnlyList<LearnerState> states, LearnerOptions options)
    {
        Algorithm[] algorithms = [.. states.Select(state => state.Setting.Algorithm).Distinct()];
        _columns = new(Capacity, algorithms.SelectMany(algorithm => KernelPlanner.ColumnsOf(algorithm, options)));
        _needsProbabilities = algorithms.FirstOrDefault(algorithm => algorithm.Variant.NeedsProbabilities);
        _featureCount = states[0].FeatureCount;
        _discount = states[0].Discount;
        _atGap = algorithms.Any(algorithm => algorithm.Variant.Remembers) ? options.AtGap : Gap.Carry;

        Continuation = states.Select(state => state.Continuation).FirstOrDefault(each => each is not null);
    }

    /// <summary>The <see cref="FeatureHash"/> of the state that would continue the trajectory, if any.</summary>
    public ulong? Continuation { get; set; }

    public void Check(in TransitionBatch batch)
    {
        batch.CheckShape(_featureCount);
        if (_needsProbabilities is not null && batch.TargetProbabilities.Length < batch.Count)
        {
            throw Guard.NeedsProbabilities(_needsProbabilities);
        }
    }

    /// <param name="step">The number in the stream of the batch's first row.</param>
    public void CheckGaps(in TransitionBatch batch, long step)
    {
        for (int row = 0; _atGap == Gap.Refuse && row < batch.Count; row++)
        {
            if (!IsMarkedAsStart(in batch, row) && !FollowsOn(in batch, row))
            {
                batch.CheckFinite(_featureCount);
                throw Guard.UnmarkedGap(step + row);
            }
        }
    }

    /// <param name="start">The first row to read.</param>
    /// <param name="step">That row's number in the stream.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StepRows Read(scoped in TransitionBatch batch, int start, long step)
    {
        TransitionBatch part = batch.Slice(start, Math.Min(Capacity, batch.Count - start), _featureCount);
        ReadOnlySpan<double> ratios = ReadRatios(in part);
        if (_columns.NeedsDetails)
        {
            ReadDetails(in part, ratios, step);
        }
        else
        {
            TensorPrimitives.Multiply(ratios, part.Rewards, _columns[StepColumn.WeightedReward]);
            TensorPrimitives.Multiply(ratios, _discount, _columns[StepColumn.WeightedDiscount]);
            ClearWhere(part.Terminated, _columns[StepColumn.WeightedDiscount]);
        }

        if (_columns.Needs(StepColumn.First))
        {
            FindStarts(in part);
        }

        return new(part.Features, part.NextFeatures, _columns, part.Count);
    }

    /// <summary>Without a branch, since terminations come at random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ClearWhere(ReadOnlySpan<bool> flags, Span<double> values)
    {
        Span<long> bits = MemoryMarshal.Cast<double, long>(values[..flags.Length]);
        for (int row = 0; row < bits.Length; row++)
        {
            bits[row] &= (flags[row] ? 1L : 0L) - 1;
        }
    }

    private static bool IsSet(ReadOnlySpan<bool> flags, int row) => !flags.IsEmpty && flags[row];

    private static bool Ends(in TransitionBatch batch, int row) =>
        IsSet(batch.Terminated, row) || IsSet(batch.Truncated, row);


    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> ReadRatios(scoped in TransitionBatch part)
    {
        Span<double> ratios = _columns[StepColumn.Ratio][..part.Count];
        if (!part.Ratios.IsEmpty)
        {
            part.Ratios.CopyTo(ratios);
        }
        else if (!part.TargetProbabilities.IsEmpty)
        {
            TensorPrimitives.Divide(part.TargetProbabilities, part.BehaviorProbabilities, ratios);
        }
        else
        {
            ratios.Fill(1);
        }

        return ratios;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadDetails(in TransitionBatch part, ReadOnlySpan<double> ratios, long firstStep)
    {
        bool hasProbabilities = !part.TargetProbabilities.IsEmpty;
        for (int row = 0; row < part.Count; row++)
        {
            var step = new DrawnStep
            {
                Reward = part.Rewards[row],
                Ratio = ratios[row],
                TargetProbability = hasProbabilities ? part.TargetProbabilities[row] : 0,
                BehaviorProbability = hasProbabilities ? part.BehaviorProbabilities[row] : 0,
                Terminated = IsSet(part.Terminated, row),
                Truncated = IsSet(part.Truncated, row),
            };
            _columns.Write(row, in step, _discount, firstStep + row);
        }
    }

    private void FindStarts(in TransitionBatch part)
    {
        for (int row = 0; row < part.Count; row++)
        {
            bool starts = IsMarkedAsStart(in part, row) || (_atGap == Gap.Clear && !FollowsOn(in part, row));
            _columns.At(StepColumn.First, row) = starts ? 1 : 0;
        }

        Continuation = Ends(in part, part.Count - 1) ? null : FeatureHash.Of(part.NextFeatures[^_featureCount..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMarkedAsStart(in TransitionBatch batch, int row) =>
        IsSet(batch.Starts, row) || (row == 0 ? Continuation is null : Ends(in batch, row - 1));

    private bool FollowsOn(in TransitionBatch batch, int row)
    {
        int q = _featureCount;
        ReadOnlySpan<double> features = batch.Features.Slice(row * q, q);
        return row == 0
            ? Continuation == FeatureHash.Of(features)
            : features.SequenceEqual(batch.NextFeatures.Slice((row - 1) * q, q));
    }
}
