namespace RGtd.Data;

/// <summary>Finds the columns for a role among a table's names. Where two could be meant, it names both.</summary>
internal sealed class ColumnFinder
{
    // The roles that a step's outcome has, as against its state and its place.
    private static readonly Role[] OfOutcome =
        [Role.Reward, Role.Cost, Role.Terminated, Role.Truncated, Role.Continues];

    private readonly Table _table;
    private readonly Layout _layout;
    private readonly IReadOnlyDictionary<string, string> _mapped;
    private readonly ILookup<string, Series> _byName;
    private readonly ILookup<string, Series> _byKey;
    private readonly ILookup<string?, Series> _byStem;
    private readonly HashSet<Series> _taken = [];

    public ColumnFinder(Table table, LogOptions options, Layout layout)
    {
        _table = table;
        _layout = layout;
        _mapped = options.Columns;
        _byName = table.Columns.ToLookup(column => column.Name);
        _byKey = table.Columns.ToLookup(column => Names.Key(column.Name));
        _byStem = table.Columns.ToLookup(column => Names.Numbered(column.Name)?.Stem);
        _taken.UnionWith(_mapped.Values.Where(names => names.Length > 0).SelectMany(Listed).SelectMany(Matching));
        _taken.UnionWith(options.Ignored.SelectMany(Ignored));
    }

    /// <summary>The columns that no role has claimed so far.</summary>
    public IEnumerable<Series> Unclaimed => _table.Columns.Where(column => !_taken.Contains(column));

    public string Listing => $"The columns are: {TextInput.Quote(_table.Columns.Select(each => each.Name), most: 30)}.";

    /// <summary>Each column that could have had a role, with the one that has it.</summary>
    public List<(Role Role, Series Chosen, Series Other)> Rivals { get; } = [];

    public bool IsMapped(Role role) => _mapped.ContainsKey(role.Name());

    /// <summary>Whether the user has said that no column has this role.</summary>
    public bool IsDenied(Role role) => _mapped.GetValueOrDefault(role.Name()) is "";

    /// <summary>Whether the user has named a column for this role.</summary>
    public bool IsGiven(Role role) => IsMapped(role) && !IsDenied(role);

    /// <summary>Whether any column could have a role. None is claimed.</summary>
    public bool Has(Role role) => IsMapped(role) ? !IsDenied(role) : Candidates(role).Length > 0;

    /// <summary>The free column of a name, if there is one.</summary>
    public Series? Called(string name) => Matching(name).Except(_taken).FirstOrDefault();

    /// <exception cref="InvalidDataException">The column cannot be read.</exception>
    public Series Claim(Series column)
    {
        _taken.Add(column);
        return column.Fault is null ? column : throw column.Fault;
    }

    /// <summary>The column that a column has for the next state, as speed has in next_speed.</summary>
    public Series? TwinOf(Series column) =>
        ColumnNames.NextStems(Names.Key(column.Name)).SelectMany(key => _byKey[key]).FirstOrDefault();

    /// <summary>The columns of a role for which the user may list several.</summary>
    public Series[] Several(Role role)
    {
        if (!IsGiven(role))
        {
            return Single(role) is { } only ? [only] : [];
        }

        // The time can be part of the state and still be the time.
        Series[] listed = [.. Listed(_mapped[role.Name()]).Select(name => Claim(Named(name, role)))];
        _taken.ExceptWith(listed.Where(column => listed.Length > 1 && ColumnNames.Is(column.Name, Role.Time)));
        return listed;
    }

    /// <summary>Claims the column of a role, if there is one.</summary>
    /// <param name="role">The role.</param>
    /// <param name="fits">Whether a column can be that, going by its cells. One that is mapped is not asked.</param>
    public Series? Single(Role role, Func<Series, bool>? fits = null)
    {
        if (_mapped.TryGetValue(role.Name(), out string? own))
        {
            return own.Length == 0 ? null : OfItsStep(Claim(Named(Unquoted(own), role)), role);
        }

        Series[] found = [.. Candidates(role).Where(column => fits?.Invoke(column) ?? true)];
        Rivals.AddRange(found.Skip(1).Select(other => (role, found[0], other)));
        return found.Length == 0 ? null : OfItsStep(Claim(found[0]), role);
    }

    /// <summary>The columns of φ and φ′, in order. Either is empty if there are none.</summary>
    public (Series[] Features, Series[] Next) Features()
    {
        string[] stems = FeatureStems();
        Series[] features = Mapped(Role.Phi) ?? stems switch
        {
            [] => [],
            ["phi", ..] or [_] => Ordered(stems[0]),
            _ => throw _table.Error(
                $"both {stems[0]} and {stems[1]} could be the features. Choose, as with --column phi={stems[0]}."),
        };
        if (features.Length == 0)
        {
            return ([], []);
        }

        string stem = _mapped.TryGetValue("phi", out string? own) ? Names.Key(Unquoted(own)) : stems[0];
        Series[] next = Mapped(Role.NextPhi) ?? NextFeatures(stem, features);
        Array.ForEach([.. features, .. next], column => Claim(column));

        bool followsRows = next.Length == 0 && (IsMapped(Role.Phi) || IsDenied(Role.NextPhi) || !Has(Role.NextState));
        if (features.Length != next.Length && !followsRows)
        {
            string counts = Invariant($"{features.Length} feature columns, but {next.Length} for the next state");
            throw _table.Error($"there are {counts} (next_phi_0 and so on). {Listing}");
        }

        return (features, next);
    }

    private static int NumberOf(Series column) => Names.Numbered(column.Name)!.Value.Index;

    /// <summary>The free columns that could have a role, the likeliest first.</summary>
    private Series[] Candidates(Role role)
    {
        IEnumerable<string> keys = ColumnNames.Ranks(role).SelectMany(rank => rank);
        Series[] Under(string? group) => [.. keys.SelectMany(key => Scalars(group + key)).Except(_taken)];
        bool isGrouped = _layout.OutcomeGroup is not null && OfOutcome.Contains(role);
        return isGrouped && Under(_layout.OutcomeGroup) is [var best, ..] ? [best] : Under(null);
    }

    /// <summary>Where infos are late and an array has them one row on, that array is the step's own.</summary>
    private Series OfItsStep(Series column, Role role)
    {
        bool isOfStep = OfOutcome.Contains(role) || Roles.OfAction.Contains(role) || role == Role.TargetAction;
        bool isLate = _layout.Late == Late.Infos && isOfStep && ColumnNames.IsInfo(column.Name);
        return isLate && TwinOf(column) is { } twin ? Claim(twin) : column;
    }

    /// <summary>The stems that could be the features. One with next-state columns outranks one without.</summary>
    private string[] FeatureStems()
    {
        string[] present = [.. ColumnNames.FeatureStems.Where(stem => Free(stem).Length > 0)];
        string[] paired = [.. present.Where(stem => stem == "phi" || IsMapped(Role.NextPhi) || Next(stem).Length > 0)];
        if (paired.Length > 0 || Has(Role.NextState) || IsMapped(Role.State))
        {
            return paired;
        }

        // Beside `state`, a lone `state2` is more likely its successor than a feature.
        return [.. present.Where(stem => Free(stem).Length > 1 || NumberOf(Free(stem)[0]) == 0 || !Has(Role.State))];
    }

    private Series[] NextFeatures(string stem, Series[] features)
    {
        string[] stems = Next(stem) is [] ? Next("phi") : Next(stem);
        if (stems.Length > 1)
        {
            throw _table.Error($"both {stems[0]} and {stems[1]} could be the next features. Choose, as with "
                + $"--column next_phi={stems[0]}.");
        }

        return stems is [var only] ? Ordered(only) : [.. features.Select(TwinOf).OfType<Series>()];
    }

    /// <summary>The columns of a key, and a list of one value, such as a reward of the shape (n, 1).</summary>
    private IEnumerable<Series> Scalars(string key)
    {
        bool isListOfOne = _byStem[key].ToArray() is [{ Name: [.., '_', '0'] }];
        return _byKey[key].Concat(isListOfOne ? _byStem[key] : []);
    }

    private string[] Next(string stem) => [.. ColumnNames.NextStems(stem).Where(next => Free(next).Length > 0)];

    private Series[] Free(string stem) => [.. _byStem[stem].Except(_taken).OrderBy(NumberOf)];

    private Series[]? Mapped(Role role)
    {
        if (!_mapped.TryGetValue(role.Name(), out string? own) || own.Length == 0)
        {
            return own is null ? null : [];
        }

        bool isQuotedColumn = own.StartsWith('"') && Listed(own).All(_byName.Contains);
        string stem = Names.Key(Unquoted(own));
        bool isStem = !isQuotedColumn && Free(stem).Length > 0;
        return isStem ? Ordered(stem) : [.. Listed(own).Select(name => Named(name, role))];
    }

    /// <summary>The columns that the user names: one, or all of a list.</summary>
    private IEnumerable<Series> Ignored(string name)
    {
        Series[] found = [.. Matching(name).Any() ? Matching(name) : _byStem[Names.Key(name)]];
        return found.Length > 0
            ? found
            : throw _table.Error($"there is no column {TextInput.Quote(name)} to ignore. {Listing}");
    }

    /// <summary>The names in a mapping. Quotes that a shell has left around a list do not make it one name.</summary>
    private string[] Listed(string own) =>
        _byName.Contains(Unquoted(own)) ? [Unquoted(own)] : NameList.Split(Unquoted(own));

    private string Unquoted(string own) => _byName.Contains(own) ? own : NameList.Unquoted(own);

    private IEnumerable<Series> Matching(string name) =>
        _byName.Contains(name) ? _byName[name] : Scalars(Names.Key(name));

    private Series[] Ordered(string stem)
    {
        Series[] columns = Free(stem);
        int first = Math.Min(NumberOf(columns[0]), 1);
        int bad = Enumerable.Range(0, columns.Length).FirstOrDefault(i => NumberOf(columns[i]) != first + i, -1);
        if (bad >= 0)
        {
            string fault = Invariant($"{columns[bad].Quoted} stands where number {first + bad} should");
            throw _table.Error($"the {stem} columns must be numbered without gaps or repeats, but {fault}.");
        }

        return columns;
    }

    private Series Named(string name, Role role) => Matching(name).ToArray() switch
    {
        [] => throw _table.Error($"there is no column {TextInput.Quote(name)} to use as {role.Name()}. {Listing}"),
        [var only] => only,
        [var one, var other, ..] => throw _table.Error(
            $"both {one.Quoted} and {other.Quoted} could be the {role.Name()} column. Remove or rename one."),
    };
}
