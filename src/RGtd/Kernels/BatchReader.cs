using System.Numerics;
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
        if (_atGap == Gap.Refuse && NextGap(in batch, row: 0) is int gap && gap < batch.Count)
        {
            batch.CheckFinite(_featureCount);
            throw Guard.UnmarkedGap(step + gap);
        }
    }

    /// <param name="start">The first row to read.</param>
    /// <param name="step">That row's number in the stream.</param>
    [MethodImpl(AggressiveOptimization)]
    public StepRows Read(scoped in TransitionBatch batch, int start, long step)
    {
        TransitionBatch part = batch.Slice(start, Math.Min(Capacity, batch.Count - start), _featureCount);
        Span<double> ratios = _columns[StepColumn.Ratio][..part.Count];
        if (part.Ratios.IsEmpty && part.TargetProbabilities.IsEmpty)
        {
            ratios.Fill(1);
        }
        else if (part.Ratios.IsEmpty)
        {
            TensorPrimitives.Divide(part.TargetProbabilities, part.BehaviorProbabilities, ratios);
        }

        Weigh(part.Ratios.IsEmpty ? ratios : part.Ratios, part.Rewards);
        SetWhere(part.Terminated, 0, _columns[StepColumn.WeightedDiscount]);
        for (StepColumn column = StepColumn.Reward; _columns.NeedsDetails && column <= StepColumns.Last; column++)
        {
            if (_columns.Needs(column))
            {
                ReadDetail(column, in part, step, _columns[column][..part.Count]);
            }
        }

        return new(part.Features, part.NextFeatures, _columns, part.Count);
    }

    /// <summary>Without a branch, since ends come at random.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void SetWhere(ReadOnlySpan<bool> flags, double value, Span<double> values)
    {
        Span<long> bits = MemoryMarshal.Cast<double, long>(values[..flags.Length]);
        long wanted = BitConverter.DoubleToInt64Bits(value);
        for (int row = 0; row < bits.Length; row++)
        {
            bits[row] ^= (bits[row] ^ wanted) & -(flags[row] ? 1L : 0L);
        }
    }

    /// <summary>The first place from some place on at which two spans differ, or else the first one's length.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Mismatch(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int place)
    {
        while (place <= left.Length - Vector<double>.Count
            && Vector.LoadUnsafe(in left[0], (uint)place) == Vector.LoadUnsafe(in right[0], (uint)place))
        {
            place += Vector<double>.Count;
        }

        while (place < left.Length && left[place] == right[place])
        {
            place++;
        }

        return place;
    }

    private static bool IsSet(ReadOnlySpan<bool> flags, int row) => !flags.IsEmpty && flags[row];

    private static bool Ends(in TransitionBatch batch, int row) =>
        IsSet(batch.Terminated, row) || IsSet(batch.Truncated, row);

    /// <summary>Writes ρ, ρr and ργ in one pass.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Weigh(ReadOnlySpan<double> ratios, ReadOnlySpan<double> rewards)
    {
        ref double toRatios = ref _columns.At(StepColumn.Ratio);
        ref double toRewards = ref _columns.At(StepColumn.WeightedReward);
        ref double toDiscounts = ref _columns.At(StepColumn.WeightedDiscount);
        var discount = new Vector<double>(_discount);
        int row = 0;
        for (; row <= ratios.Length - Vector<double>.Count; row += Vector<double>.Count)
        {
            var ratio = Vector.LoadUnsafe(in ratios[0], (uint)row);
            ratio.StoreUnsafe(ref toRatios, (uint)row);
            (ratio * Vector.LoadUnsafe(in rewards[0], (uint)row)).StoreUnsafe(ref toRewards, (uint)row);
            (ratio * discount).StoreUnsafe(ref toDiscounts, (uint)row);
        }

        for (; row < ratios.Length; row++)
        {
            Unsafe.Add(ref toRatios, row) = ratios[row];
            Unsafe.Add(ref toRewards, row) = ratios[row] * rewards[row];
            Unsafe.Add(ref toDiscounts, row) = ratios[row] * _discount;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void ReadDetail(StepColumn column, in TransitionBatch part, long firstStep, Span<double> values)
    {
        ReadOnlySpan<double> given = column switch
        {
            StepColumn.Reward => part.Rewards,
            StepColumn.TargetProbability => part.TargetProbabilities,
            StepColumn.BehaviorProbability => part.BehaviorProbabilities,
            _ => [],
        };
        given.CopyTo(values);
        values[given.Length..].Fill(column == StepColumn.Discount ? _discount : 0);
        switch (column)
        {
            case StepColumn.Discount:
                SetWhere(part.Terminated, 0, values);
                break;
            case StepColumn.Terminated or StepColumn.Truncated:
                SetWhere(column == StepColumn.Terminated ? part.Terminated : part.Truncated, 1, values);
                break;
            case StepColumn.First:
                MarkStarts(in part, values);
                break;
            case StepColumn.Count:
                for (int row = 0; row < values.Length; row++)
                {
                    values[row] = firstStep + row;
                }

                break;
        }
    }

    private void MarkStarts(in TransitionBatch part, Span<double> starts)
    {
        starts[0] = Continuation is null ? 1 : 0;
        SetWhere(part.Starts, 1, starts);
        SetWhere(part.Terminated.IsEmpty ? [] : part.Terminated[..^1], 1, starts[1..]);
        SetWhere(part.Truncated.IsEmpty ? [] : part.Truncated[..^1], 1, starts[1..]);
        for (int row = 0; _atGap == Gap.Clear && (row = NextGap(in part, row)) < part.Count; row++)
        {
            starts[row] = 1;
        }

        Continuation = Ends(in part, part.Count - 1) ? null : FeatureHash.Of(part.NextFeatures[^_featureCount..]);
    }

    /// <summary>
    /// The first row from some row on that neither starts a trajectory nor begins where the one before it ended. It is
    /// past the batch if there is none. All rows of a trajectory are compared in one pass.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private int NextGap(in TransitionBatch batch, int row)
    {
        int q = _featureCount;
        bool mustFollow = row == 0 && batch.Count > 0 && Continuation is not null && !IsSet(batch.Starts, row);
        if (mustFollow && Continuation != FeatureHash.Of(batch.Features[..q]))
        {
            return 0;
        }

        for (row = Math.Max(row, 1); row < batch.Count; row++)
        {
            row = 1 + (Mismatch(batch.Features[q..], batch.NextFeatures, (row - 1) * q) / q);
            if (row < batch.Count && !IsSet(batch.Starts, row) && !Ends(in batch, row - 1))
            {
                break;
            }
        }

        return row;
    }
}
