namespace RGtd.Data;

/// <summary>A table whose columns have roles. Each stage of reading makes a new one, and none changes an old.</summary>
/// <param name="Source">The table as its file has it.</param>
/// <param name="Options">What the user has said.</param>
/// <param name="Layout">Where its library has put things.</param>
internal record LogTable(Table Source, LogOptions Options, Layout Layout)
{
    // A feature may have been saved in single precision in one of its two columns.
    private const double SinglePrecision = 1e-6;

    private Series[][] _byRole = [.. Enum.GetValues<Role>().Select(_ => Array.Empty<Series>())];
    private KnownSets _sets = new();

    public int Count { get; private init; } = Source.Rows;

    /// <summary>What was derived, assumed or dropped so far.</summary>
    public ImmutableArray<string> Notes { get; init; } = Source.Notes;

    /// <summary>What has been noticed so far, and what could be read in two ways.</summary>
    public ImmutableArray<Finding> Doubts { get; init; } = Source.Doubts;

    /// <summary>The search for repeated rows, which goes on beside the later stages.</summary>
    public Task<Finding?> RepeatSearch { get; init; } = Task.FromResult<Finding?>(null);

    /// <summary>The policies to be ranked, if any.</summary>
    public CandidateColumns[] Candidates { get; init; } = [];

    /// <summary>Whether the flag of termination is Gym's old <c>done</c>, which is also set at a time limit.</summary>
    public bool DoneIncludesTruncation { get; init; }

    /// <summary>Whether the episodes had one length before their padding was dropped.</summary>
    public bool WasPadded { get; init; }

    /// <summary>How many rows have been dropped as padding.</summary>
    public long PaddedRows { get; init; }

    /// <summary>The columns of each role, by its number.</summary>
    public Series[][] ByRole
    {
        get => _byRole;
        init => (_byRole, _sets) = (value, new());
    }

    public ColumnMemory Memory => Reward.Memory;

    public Series Reward => this[Role.Reward]!;

    public Series? Action => this[Role.Action];

    public Series? Episode => this[Role.Episode];

    public Series? Time => this[Role.Time];

    public Series? Terminated => this[Role.Terminated];

    public Series? Truncated => this[Role.Truncated];

    public Series[] Spare => All(Role.Spare);

    /// <summary>The columns that have a role.</summary>
    public Series[] Used => [.. Roles.Mappable.Append(Role.Lane).SelectMany(All).Distinct()];

    public bool HasFeatures => Has(Role.Phi);

    /// <summary>What describes a row's state: its features, or else the parts of its label.</summary>
    public Series[] States => All(HasFeatures ? Role.Phi : Role.State);

    /// <summary>The same of its next state; none if that is the state of the next row.</summary>
    public Series[] NextStates => All(HasFeatures ? Role.NextPhi : Role.NextState);

    public bool HasNext => NextStates.Length > 0;

    public bool HasEndFlags => Roles.EndFlags.Any(Has);

    /// <summary>Whether nothing says which episode came next, so that each is a lane of its own.</summary>
    public bool LabelsAreLanes => this[Role.Lane]?.Name == Episode?.Name;

    /// <summary>The action or, failing that, a column that goes with it.</summary>
    public Series? Choice => Roles.OfAction.SelectMany(All).FirstOrDefault();

    public RowSet Rows => _sets.Rows ??= RowSet.Full(Count);

    public RowSet NoRows => new(Count);

    /// <summary>The rows whose reward is not blank. The others may only show a state.</summary>
    public RowSet Rewarded => _sets.Rewarded ??= Rows - Reward.Blanks;

    /// <summary>The rows that a flag says are the last of their episodes.</summary>
    public RowSet Ends => _sets.Ends ??= Flagged(Role.Terminated) | Flagged(Role.Truncated) | Flagged(Role.EpisodeEnd);

    /// <summary>The rows that have another above them in their lane.</summary>
    public RowSet SameLane => _sets.SameLane ??= this[Role.Lane]?.Repeats ?? Rows.Next;

    /// <summary>Those of them that also have that row's label.</summary>
    public RowSet SameLabel => _sets.SameLabel ??= SameLane & (Episode?.Repeats ?? Rows);

    /// <summary>The rows below an end in their lane.</summary>
    public RowSet AfterEnds => _sets.AfterEnds ??= Ends.Next & SameLane;

    /// <summary>The ends after which, by their flags, nothing more is earned.</summary>
    public RowSet Terminations
    {
        get
        {
            RowSet truncated = Flagged(Role.Truncated);
            RowSet flagged = DoneIncludesTruncation ? Flagged(Role.Terminated) - truncated : Flagged(Role.Terminated);
            bool areDeclared = Options.EpisodeEnd == EpisodeEnd.Terminated;
            return areDeclared ? flagged | (Flagged(Role.EpisodeEnd) - truncated) : flagged;
        }
    }

    public Series? this[Role role] => _byRole[(int)role] is [var first, ..] ? first : null;

    public Series[] All(Role role) => _byRole[(int)role];

    public bool Has(Role role) => All(role).Length > 0;

    /// <summary>The rows in which a flag is set; none if the log lacks it.</summary>
    public RowSet Flagged(Role role) => this[role]?.Ones ?? NoRows;

    /// <summary>Whether the user has named the role's column, or said that there is none.</summary>
    public bool IsMapped(Role role) => Options.Columns.ContainsKey(role.Name());

    public Series? SpareCalled(string name) => Array.Find(Spare, column => Names.Key(column.Name) == Names.Key(name));

    public string Place(int row) => Reward.Origin.Place(row);

    /// <summary>Where the first of some rows stands.</summary>
    public string Place(RowSet rows) => Place(rows.First);

    public bool HasReward(int row) => Rewarded[row];

    /// <summary>Whether a row has a reward that is not 0.</summary>
    public bool Earns(int row) => Math.Abs(Reward[row]) > 0;

    /// <summary>Whether one row's next state is another's state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Leads(int row, int to)
    {
        Series[] states = States;
        Series[] nextStates = NextStates;
        for (int column = 0; column < states.Length; column++)
        {
            Series here = states[column];
            Series next = nextStates[column];
            bool isNear = HasFeatures && Math.Abs(next[row] - here[to]) <= SinglePrecision * Math.Abs(here[to]);
            if (!isNear && next.Key(row) != here.Key(to))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Those of some rows that begin where the row above has led; all, without next states.</summary>
    public RowSet FollowingOn(RowSet rows)
    {
        RowSet exactly = States.Matching(NextStates, lag: 1, rows);
        return HasFeatures ? exactly | (rows - exactly).Where(row => Leads(row - 1, row)) : exactly;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally Tally(RowSet rows, Func<int, ulong> keyOf)
    {
        var tally = new Tally(Memory);
        foreach (int row in rows)
        {
            tally.Add(keyOf(row));
        }

        return tally;
    }

    /// <summary>Changes each column of some roles.</summary>
    public LogTable Change(Role[] roles, Func<Series, Series> change) =>
        roles.Aggregate(this, (log, role) => log.With(role, log.All(role).Select(change)));

    /// <summary>Gives a role to a spare column, in a form that may be derived from it.</summary>
    public LogTable Claim(Role role, Series spare, Series? derived = null) =>
        this.With(role, derived ?? spare).With(Role.Spare, Spare.Except([spare]));

    /// <summary>A column with a number for each row.</summary>
    public Series Derive(string name, Func<int, double> numberOf) =>
        new(name, Reward.Origin, new(Memory.Array(Count, numberOf), new(Memory)));

    /// <summary>The rows in another order, or only some.</summary>
    public LogTable Take(LargeArray<int> rows)
    {
        Series[] Taken(Series[] columns) => Array.ConvertAll(columns, each => each.Take(rows.Length, row => rows[row]));
        return this with
        {
            Count = rows.Length,
            ByRole = Array.ConvertAll(_byRole, Taken),
            Candidates = Array.ConvertAll(Candidates, each => each with { Columns = Taken(each.Columns) }),
        };
    }

    /// <summary>Leaves out some rows, and notes how many.</summary>
    public LogTable Drop(RowSet rows, string what) =>
        rows.IsEmpty ? this : Take(Memory.ListOf(Rows - rows)).Note(Invariant($"{what} dropped: {rows.Count:N0}"));

    /// <summary>The sets that have been worked out from the present columns.</summary>
    private sealed class KnownSets
    {
        public RowSet? Rows;
        public RowSet? Rewarded;
        public RowSet? Ends;
        public RowSet? SameLane;
        public RowSet? SameLabel;
        public RowSet? AfterEnds;
    }
}

/// <summary>The changes after which <see cref="Steps"/> are still steps.</summary>
internal static class LogChanges
{
    public static TLog With<TLog>(this TLog log, Role role, params IEnumerable<Series?> columns)
        where TLog : LogTable
    {
        Series[][] byRole = [.. log.ByRole];
        byRole[(int)role] = [.. columns.OfType<Series>()];
        return log with { ByRole = byRole };
    }

    public static TLog Note<TLog>(this TLog log, string? note)
        where TLog : LogTable => note is null ? log : log with { Notes = log.Notes.Add(note) };

    public static TLog Doubt<TLog>(this TLog log, params IEnumerable<Finding?> doubts)
        where TLog : LogTable => log with { Doubts = [.. log.Doubts, .. doubts.OfType<Finding>()] };
}
