using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RGtd.Data;

/// <summary>A log whose rows are whole steps, in order, and divided into episodes. The audits look at this.</summary>
internal sealed record Steps : LogTable
{
    // Features are measurements if a state has under this many rows on average.
    private const int FewestVisits = 4;

    private readonly Series[] _states;
    private readonly Lazy<LargeArray<ulong>> _stateKeys;
    private readonly Lazy<Tally?> _visits;

    public Steps(LogTable log)
        : base(log)
    {
        _states = States;
        _stateKeys = new(_states.Keys);
        _visits = new(CountVisits);
        Marks = Memory.Array<StepMarks>(Count);
    }

    /// <summary>How each row stands to its episode.</summary>
    public LargeArray<StepMarks> Marks { get; }

    /// <summary>Each row's number in its episode, from 1.</summary>
    public required LargeArray<int> Ages { get; init; }

    public required TimeColumn Times { get; init; }

    /// <summary>Whether each row is a decision by itself, which nothing follows.</summary>
    public bool IsBandit { get; init; }

    /// <summary>False if nothing shows where episodes start.</summary>
    public bool HasEpisodes { get; init; }

    /// <summary>Whether most rows follow on from the one before, so that neighbours can be compared.</summary>
    public bool HasNeighbours { get; init; }

    /// <summary>Whether the values depend on a row's number in its episode, which no column of the state has.</summary>
    public bool StateHasAge { get; init; }

    /// <summary>How many rows each state has; null if states hardly recur, as with measurements.</summary>
    public Tally? Visits => _visits.Value;

    public bool IsDiscrete => Visits is not null;

    /// <summary>Whether the next state is taken from the episode's next row.</summary>
    public bool FollowsRows => !HasNext && !IsBandit;

    /// <summary>The first row that the log has of each episode.</summary>
    public RowSet Firsts => Marked(StepMarks.First);

    public RowSet Lasts => Rows - (Rows - Firsts).Previous;

    /// <summary>The rows that are transitions.</summary>
    public RowSet Finished => Rows - Marked(StepMarks.Unfinished);

    /// <summary>The rows that do not begin where their episode's row before has led.</summary>
    public RowSet Breaks => Marked(StepMarks.Successor) - Marked(StepMarks.Joined);

    /// <summary>The rows whose state is used. One that only shows a terminal state is not among them.</summary>
    public RowSet NeedingState =>
        Finished | Marked(StepMarks.Start) | (FollowsRows ? Marked(StepMarks.Successor) & Finished.Next : NoRows);

    /// <summary>The rows whose columns of the next state are used.</summary>
    public RowSet NeedingNext => HasNext ? Finished - Marked(StepMarks.Terminated) : NoRows;

    /// <summary>The columns that may have a role which nobody has named. In ranking, they are the state.</summary>
    public Series[] Unexplained =>
        Candidates.Length > 0 && !IsMapped(Role.Phi) && !IsMapped(Role.State) ? States : Spare;

    public bool Is(int row, StepMarks marks) => (Marks[row] & marks) != 0;

    public bool IsFirst(int row) => Is(row, StepMarks.First);

    public bool IsLast(int row) => row + 1 == Count || IsFirst(row + 1);

    /// <summary>The rows that have any of some marks now.</summary>
    public RowSet Marked(StepMarks marks) => RowSet.Of(Count, word => MarkedAmong(64 * word, marks));

    /// <summary>Sets some marks on some rows, after clearing some others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(RowSet rows, StepMarks marks, StepMarks cleared = StepMarks.None)
    {
        Span<StepMarks> all = Marks.Span;
        foreach (int row in rows)
        {
            all[row] = (all[row] & ~cleared) | marks;
        }
    }

    /// <summary>What is equal for rows in equal states.</summary>
    [MethodImpl(Hot.PerRow)]
    public ulong StateKey(int row) => _states switch
    {
        [var only] => only.Key(row),
        [] => 0,
        _ => _stateKeys.Value[row],
    };

    /// <summary>How many decisions a row stands for.</summary>
    [MethodImpl(Hot.PerRow)]
    public double CountOf(int row) => this[Role.Count]?[row] ?? 1;

    /// <summary>How much a row counts: its count times its sampling weight.</summary>
    [MethodImpl(Hot.PerRow)]
    public double WeightOf(int row) => CountOf(row) * (this[Role.Weight]?[row] ?? 1);

    /// <summary>The weighted mean of some number over the transitions.</summary>
    public double MeanOf(Func<int, double> numberOf)
    {
        bool hasWeights = Has(Role.Count) || Has(Role.Weight);
        double Weighted(int row) => WeightOf(row) is > 0 and var weight ? weight * numberOf(row) : 0;
        return hasWeights ? Finished.Sum(Weighted) / Finished.Sum(WeightOf) : Finished.Sum(numberOf) / Finished.Count;
    }

    /// <summary>The standard error of a weighted sum whose terms have a mean of 0. Only counts add certainty.</summary>
    public double ErrorOfSum(RowSet rows, Func<int, double> termOf)
    {
        double Variance(int row)
        {
            double term = termOf(row) * (this[Role.Weight]?[row] ?? 1);
            return CountOf(row) * term * term;
        }

        return Math.Sqrt(rows.Sum(Variance));
    }

    /// <summary>A bit for each of 64 rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong MarkedAmong(int first, StepMarks marks)
    {
        Span<byte> padded = stackalloc byte[64];
        MemoryMarshal.AsBytes(Marks.Span.Slice(first, Math.Min(64, Count - first))).CopyTo(padded);
        Vector512<byte> found = Vector512.Create<byte>(padded) & Vector512.Create((byte)marks);
        return ~Vector512.Equals(found, Vector512<byte>.Zero).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tally? CountVisits()
    {
        int most = HasFeatures ? Math.Min(Count / FewestVisits, Guard.MaxSparseFeatures / 10) : Count;
        var visits = new Tally(Memory);
        for (int row = 0; row < Count && visits.Distinct <= most; row++)
        {
            visits.Add(StateKey(row));
        }

        return visits.Distinct <= most ? visits : null;
    }
}
