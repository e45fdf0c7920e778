namespace RGtd.Data;

/// <summary>A log whose rows are whole steps, in order, and divided into episodes. The audits look at this.</summary>
internal sealed record Steps : LogTable
{
    private readonly Lazy<LargeArray<ulong>> _stateKeys;
    private readonly Lazy<Tally?> _visits;

    public Steps(LogTable log)
        : base(log)
    {
        _stateKeys = new(() => Memory.Array(Count, States.Key));
        _visits = new(CountVisits);
    }

    /// <summary>How each row stands to its episode.</summary>
    public required LargeArray<StepMarks> Marks { get; init; }

    /// <summary>Each row's number in its episode, from 1.</summary>
    public required LargeArray<int> Ages { get; init; }

    public required TimeColumn Times { get; init; }

    /// <summary>Whether each row is a decision by itself, which nothing follows.</summary>
    public required bool IsBandit { get; init; }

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
    public IEnumerable<int> Firsts => Rows.Where(IsFirst);

    /// <summary>The rows that are transitions.</summary>
    public IEnumerable<int> Finished => Rows.Where(row => !Is(row, StepMarks.Unfinished));

    /// <summary>The columns that may have a role which nobody has named. In ranking, they have become the state.</summary>
    public IEnumerable<Series> Unexplained => Candidates.Length > 0 && !IsMapped(Role.Phi) && !IsMapped(Role.State) ? States : Spare;

    public bool Is(int row, StepMarks marks) => (Marks[row] & marks) != 0;

    public bool IsFirst(int row) => Is(row, StepMarks.First);

    public bool IsLast(int row) => row + 1 == Count || IsFirst(row + 1);

    /// <summary>Whether the row above it in its lane is flagged as an end.</summary>
    public bool FollowsEnd(int row) => row > 0 && row < Count && Ends(row - 1) && KeepsLane(row);

    /// <summary>False for a row of which nothing is used, such as one that only shows a terminal state.</summary>
    public bool NeedsState(int row) => !Is(row, StepMarks.Unfinished) || Is(row, StepMarks.Start)
        || (Is(row, StepMarks.Successor) && FollowsRows && !Is(row - 1, StepMarks.Unfinished));

    /// <summary>Whether the columns of a row's next state are used.</summary>
    public bool NeedsNext(int row) => HasNext && !Is(row, StepMarks.Unfinished | StepMarks.Terminated);

    /// <summary>A hash that is equal for rows in equal states.</summary>
    public ulong StateKey(int row) => _stateKeys.Value[row];

    /// <summary>How much a row counts: its count times its sampling weight.</summary>
    public double WeightOf(int row) => (this[Role.Count]?[row] ?? 1) * (this[Role.Weight]?[row] ?? 1);

    /// <summary>The weighted mean of some number over the transitions, and its standard error.</summary>
    public (double Mean, double Error) MeanOf(Func<int, double> numberOf)
    {
        double total = Finished.Sum(WeightOf);
        double mean = Finished.Sum(row => WeightOf(row) * numberOf(row)) / total;
        double Square(int row) => WeightOf(row) * (this[Role.Weight]?[row] ?? 1) * (numberOf(row) - mean) * (numberOf(row) - mean);
        return (mean, Math.Sqrt(Finished.Sum(Square)) / total);
    }

    public Tally Tally(IEnumerable<int> rows, Func<int, ulong> keyOf) => Data.Tally.Of(Memory, rows, keyOf);

    private Tally? CountVisits()
    {
        var visits = new Tally(Memory);
        for (int row = 0; row < Count; row++)
        {
            visits.Add(States.Key(row));
            if (HasFeatures && visits.Distinct > Math.Min(Count / 4, Guard.MaxSparseFeatures / 10))
            {
                return null;
            }
        }

        return visits;
    }
}
