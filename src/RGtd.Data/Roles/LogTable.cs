namespace RGtd.Data;

/// <summary>A table whose columns have roles. Each stage of reading makes a new one, and none changes an old.</summary>
/// <param name="Source">The table as its file has it.</param>
/// <param name="Options">What the user has said.</param>
/// <param name="Layout">Where its library has put things.</param>
internal record LogTable(Table Source, LogOptions Options, Layout Layout)
{
    public int Count { get; private init; } = Source.Rows;

    /// <summary>What was derived, assumed or dropped so far.</summary>
    public ImmutableArray<string> Notes { get; private init; } = Source.Notes;

    /// <summary>What has been noticed so far, and what could be read in two ways.</summary>
    public ImmutableArray<Finding> Doubts { get; private init; } = Source.Doubts;

    /// <summary>The policies to be ranked, if any.</summary>
    public CandidateColumns[] Candidates { get; init; } = [];

    /// <summary>Whether the flag of termination is Gym's old <c>done</c>, which is also set at a time limit.</summary>
    public bool DoneIncludesTruncation { get; init; }

    /// <summary>Whether the episodes had one length before their padding was dropped.</summary>
    public bool WasPadded { get; init; }

    /// <summary>How many rows have been dropped as padding.</summary>
    public long PaddedRows { get; init; }

    public IEnumerable<int> Rows => Enumerable.Range(0, Count);

    public ColumnMemory Memory => Reward.Memory;

    public Series Reward => this[Role.Reward]!;

    public Series? Action => this[Role.Action];

    public Series? Episode => this[Role.Episode];

    public Series? Time => this[Role.Time];

    public Series? Terminated => this[Role.Terminated];

    public Series? Truncated => this[Role.Truncated];

    public Series[] Spare => All(Role.Spare);

    public bool HasFeatures => Has(Role.Phi);

    /// <summary>What describes a row's state: its features, or else the parts of its label.</summary>
    public Series[] States => All(HasFeatures ? Role.Phi : Role.State);

    /// <summary>The same of its next state; none if that is the state of the next row.</summary>
    public Series[] NextStates => All(HasFeatures ? Role.NextPhi : Role.NextState);

    public bool HasNext => NextStates.Length > 0;

    public bool HasEndFlags => Roles.EndFlags.Any(Has);

    /// <summary>The action or, failing that, a column that goes with it.</summary>
    public Series? Choice => Roles.OfAction.Select(role => this[role]).FirstOrDefault(column => column is not null);

    // The columns of each role, by its number.
    private Series[][] Columns { get; init; } = [.. Enum.GetValues<Role>().Select(_ => Array.Empty<Series>())];

    public Series? this[Role role] => Columns[(int)role] is [var first, ..] ? first : null;

    public Series[] All(Role role) => Columns[(int)role];

    public bool Has(Role role) => All(role).Length > 0;

    /// <summary>Whether the user has named the role's column, or said that there is none.</summary>
    public bool IsMapped(Role role) => Options.Columns.ContainsKey(role.Name());

    public Series? SpareCalled(string name) => Array.Find(Spare, column => Names.Key(column.Name) == Names.Key(name));

    public string Place(int row) => Reward.Origin.Place(row);

    /// <summary>False for a row whose reward is blank, which may only show a state.</summary>
    public bool HasReward(int row) => !Reward.IsBlank(row);

    /// <summary>Whether a flag says that the row is the last of its episode.</summary>
    public bool Ends(int row) => Terminated.IsSet(row) || Truncated.IsSet(row) || this[Role.EpisodeEnd].IsSet(row);

    /// <summary>Whether the flags say that nothing follows the row.</summary>
    public bool Terminates(int row)
    {
        bool isDeclared = Options.EpisodeEnd == EpisodeEnd.Terminated && this[Role.EpisodeEnd].IsSet(row);
        return Truncated.IsSet(row)
            ? Terminated.IsSet(row) && !DoneIncludesTruncation
            : Terminated.IsSet(row) || isDeclared;
    }

    /// <summary>Whether there is a row above this one in its lane.</summary>
    public bool KeepsLane(int row) => row > 0 && row < Count && this[Role.Lane].IsSame(row, row - 1);

    /// <summary>Whether that row also has its label.</summary>
    public bool KeepsLabel(int row) => KeepsLane(row) && Episode.IsSame(row, row - 1);

    /// <summary>Whether one row's next state is another's state. A feature may have been saved less precisely.</summary>
    public bool Leads(int row, int to)
    {
        const double SinglePrecision = 1e-6;
        Series[] states = States;
        Series[] nextStates = NextStates;
        for (int column = 0; column < states.Length; column++)
        {
            double next = nextStates[column][row];
            double here = states[column][to];
            bool isNear = HasFeatures && Math.Abs(next - here) <= SinglePrecision * Math.Abs(here);
            if (!isNear && nextStates[column].Key(row) != states[column].Key(to))
            {
                return false;
            }
        }

        return true;
    }

    public LogTable With(Role role, params IEnumerable<Series?> columns)
    {
        Series[][] all = [.. Columns];
        all[(int)role] = [.. columns.OfType<Series>()];
        return this with { Columns = all };
    }

    /// <summary>Changes each column of some roles.</summary>
    public LogTable Change(Role[] roles, Func<Series, Series> change) =>
        roles.Aggregate(this, (log, role) => log.With(role, log.All(role).Select(change)));

    /// <summary>Gives a role to a spare column, in a form that may be derived from it.</summary>
    public LogTable Claim(Role role, Series spare, Series? derived = null) =>
        With(role, derived ?? spare).With(Role.Spare, Spare.Except([spare]));

    public LogTable Note(string? note) => note is null ? this : this with { Notes = Notes.Add(note) };

    public LogTable Doubt(Finding? doubt) => doubt is null ? this : this with { Doubts = Doubts.Add(doubt) };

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
            Columns = Array.ConvertAll(Columns, Taken),
            Candidates = Array.ConvertAll(Candidates, candidate => candidate with { Columns = Taken(candidate.Columns) }),
        };
    }

    /// <summary>Leaves out some rows, and notes how many.</summary>
    public LogTable Drop(Func<int, bool> isDropped, string what)
    {
        if (!Rows.Any(isDropped))
        {
            return this;
        }

        LargeArray<int> kept = Memory.ListOf(Rows.Where(row => !isDropped(row)));
        return Take(kept).Note(Invariant($"{what} dropped: {Count - kept.Length:N0}"));
    }
}
