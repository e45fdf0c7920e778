namespace RGtd.Analysis;

/// <summary>How a row of a log stands to its episode.</summary>
[Flags]
internal enum StepMarks : byte
{
    None = 0,

    /// <summary>It is the first row that the log has of its episode.</summary>
    First = 1,

    /// <summary>Its episode starts with it.</summary>
    Start = 2,

    /// <summary>It is the first of some rows that are independent of all others: an episode's, or a user's.</summary>
    BeginsCluster = 4,

    /// <summary>It is its episode's next step after the row before, with none missing in between.</summary>
    Successor = 8,

    /// <summary>It is a successor, and begins in the state that the row before has led to.</summary>
    Joined = 16,

    Terminated = 32,

    Truncated = 64,

    Ended = Terminated | Truncated,

    /// <summary>It has a state, but is no transition: its reward or its next state is not known.</summary>
    Unfinished = 128,
}

/// <summary>
/// The rows of a log as checked numbers, by episode and in order. It knows no file, no name and no features.
/// </summary>
internal sealed record Transitions(LargeArray<StepMarks> Marks, LargeArray<double> Rewards)
{
    /// <summary>The columns that describe each row's state; none where states have numbers.</summary>
    public LargeArray<double>[] Columns { get; init; } = [];

    /// <summary>The same for its next state; none where that is the state of the next row.</summary>
    public LargeArray<double>[] NextColumns { get; init; } = [];

    public LargeArray<int>? States { get; init; }

    /// <summary>Null where the next state is that of the next row.</summary>
    public LargeArray<int>? NextStates { get; init; }

    /// <summary>ρ; null where the log is on-policy.</summary>
    public LargeArray<double>? Ratios { get; init; }

    /// <summary>π, where the log has both probabilities.</summary>
    public LargeArray<double>? Targets { get; init; }

    /// <summary>μ.</summary>
    public LargeArray<double>? Behaviors { get; init; }

    /// <summary>Sampling weights, with a mean of 1 over the transitions.</summary>
    public LargeArray<double>? Weights { get; init; }

    /// <summary>The rows to go through, where some count several times.</summary>
    public LargeArray<int>? Order { get; init; }

    /// <summary>The rows in the order of their file, where that is another.</summary>
    public LargeArray<int>? FileOrder { get; init; }

    public int Count => Marks.Length;

    /// <summary>Whether the next state of a row that does not terminate is the state of the next row.</summary>
    public bool FollowsRows => NextColumns.Length == 0 && NextStates is null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(int row, StepMarks marks) => (Marks[row] & marks) != 0;

    public IEnumerable<int> RowsMarked(StepMarks marks) => Enumerable.Range(0, Count).Where(row => Is(row, marks));

    /// <summary>Fills one batch after another, from a source of empty ones.</summary>
    public IEnumerable<StepBatch> Batches(PassOrder order, Func<StepBatch> emptyBatch)
    {
        LargeArray<int>? rows = order == PassOrder.File ? Order ?? FileOrder : Order;
        int[] taken = [];
        for (int place = 0, previous = -1; place < (rows?.Length ?? Count);)
        {
            StepBatch batch = emptyBatch();
            taken = taken.Length == batch.Capacity ? taken : new int[batch.Capacity];
            batch.Count = Take(rows, ref place, withUnfinishedStarts: order == PassOrder.Evaluation, taken);
            if (batch.Count > 0)
            {
                Fill(batch, taken.AsSpan(0, batch.Count), previous);
                previous = taken[batch.Count - 1];
                yield return batch;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Take(LargeArray<int>? order, ref int place, bool withUnfinishedStarts, int[] taken)
    {
        int count = 0;
        for (int end = order?.Length ?? Count; place < end && count < taken.Length; place++)
        {
            int row = order?[place] ?? place;
            taken[count] = row;
            count += !Is(row, StepMarks.Unfinished) || (withUnfinishedStarts && Is(row, StepMarks.Start)) ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(StepBatch batch, ReadOnlySpan<int> rows, int previous)
    {
        for (int step = 0; step < rows.Length; previous = rows[step++])
        {
            int row = rows[step];
            StepMarks marks = Marks[row];
            bool isFinished = !marks.HasFlag(StepMarks.Unfinished);
            bool goesOn = isFinished && !marks.HasFlag(StepMarks.Terminated);
            double weight = Weights?[row] ?? 1;
            bool followsOn = marks.HasFlag(StepMarks.Joined) && previous == row - 1
                && !Is(previous, StepMarks.Unfinished);
            batch.Rewards[step] = isFinished ? Rewards[row] : 0;
            batch.Ratios[step] = isFinished ? Ratios?[row] ?? 1 : 1;
            batch.Targets[step] = Targets?[row] ?? 0;
            batch.Behaviors[step] = Behaviors?[row] ?? 0;
            batch.Weights[step] = isFinished ? weight : 0;
            batch.StartWeights[step] = marks.HasFlag(StepMarks.Start) ? weight : 0;
            batch.BeginsCluster[step] = marks.HasFlag(StepMarks.BeginsCluster);
            batch.BeginsTrajectory[step] = !followsOn;
            batch.Terminated[step] = !goesOn;
            batch.Truncated[step] = marks.HasFlag(StepMarks.Truncated);
            if (States is not null)
            {
                batch.States[step] = States[row];
                batch.NextStates[step] = !goesOn ? States[row] : NextStates?[row] ?? States[row + 1];
            }
        }

        for (int column = 0; column < Columns.Length; column++)
        {
            FillColumn(batch, rows, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillColumn(StepBatch batch, ReadOnlySpan<int> rows, int column)
    {
        ReadOnlySpan<double> here = Columns[column].Span;
        ReadOnlySpan<double> next = FollowsRows ? here[1..] : NextColumns[column].Span;
        for (int step = 0, cell = column; step < rows.Length; step++, cell += Columns.Length)
        {
            batch.Columns.Here[cell] = here[rows[step]];
            batch.Columns.Next[cell] = batch.Terminated[step] ? 0 : next[rows[step]];
        }
    }
}
