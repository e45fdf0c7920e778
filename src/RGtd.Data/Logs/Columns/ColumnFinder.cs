using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Finds the columns for a role among a file's names. Where two could be meant, it names both.</summary>
internal sealed class ColumnFinder
{
    // The roles that a step's outcome has, as against its state and its place.
    private static readonly string[] OutcomeRoles = ["reward", "cost", "terminated", "truncated", "continues"];
    private static readonly string[] ActionRoles = ["action", "target_action", "rho", "target_prob", "behavior_prob"];

    private readonly InputFile _file;
    private readonly Layout _layout;
    private readonly IReadOnlyList<string> _names;
    private readonly IReadOnlyDictionary<string, string> _mapped;
    private readonly ILookup<string, int> _byKey;
    private readonly ILookup<string, (int Index, int Column)> _byStem;
    private readonly HashSet<int> _taken = [];

    public ColumnFinder(
        InputFile file, IReadOnlyList<string> names, IReadOnlyDictionary<string, string> mapped, Layout layout)
    {
        (_file, _names, _mapped, _layout) = (file, names, mapped, layout);
        _byKey = Enumerable.Range(0, names.Count).ToLookup(column => Names.Key(names[column]));
        var split = names.Select((name, column) => (Parts: Names.Numbered(name), Column: column));
        _byStem = split.Where(item => item.Parts is not null)
            .ToLookup(item => item.Parts!.Value.Stem, item => (item.Parts!.Value.Index, item.Column));
        _taken.UnionWith(mapped.Values.SelectMany(Listed).SelectMany(name => Exact(name) ?? _byKey[Names.Key(name)]));
    }

    /// <summary>The columns that no role has claimed so far.</summary>
    public IEnumerable<string> Unclaimed => UnclaimedColumns.Select(column => _names[column]);

    public IEnumerable<int> UnclaimedColumns => Enumerable.Range(0, _names.Count).Except(_taken);

    public string Listing
    {
        get
        {
            const int MostListed = 30;
            string listed = string.Join(", ", _names.Take(MostListed).Select(name => TextInput.Quote(name)));
            return $"The columns are: {listed}{(_names.Count > MostListed ? ", ..." : "")}.";
        }
    }

    /// <summary>The roles that a second column could have had.</summary>
    public List<Warning> Warnings { get; } = [];

    public int Count => _names.Count;

    public string NameOf(int column) => _names[column];

    public bool IsMapped(string role) => _mapped.ContainsKey(role);

    /// <summary>Whether the user has said that no column has this role.</summary>
    public bool IsDenied(string role) => _mapped.GetValueOrDefault(role) is "";

    /// <summary>Whether any column could have a role. None is claimed.</summary>
    public bool Has(string role) => IsMapped(role) ? !IsDenied(role) : Candidates(role).Length > 0;

    /// <summary>The likeliest column of a role that the log can do without, or −1. It is not claimed.</summary>
    public int Peek(string role) => _mapped.TryGetValue(role, out string? own)
        ? Matching(Unquoted(own)).Where(_ => own.Length > 0).FirstOrDefault(-1)
        : Scalars(role).Concat(Candidates(role).SelectMany(rank => rank)).FirstOrDefault(-1);

    /// <summary>The free column of a name that only some layouts know, or −1.</summary>
    public int Called(string name) => Matching(name).Except(_taken).FirstOrDefault(-1);

    public int Claim(int column)
    {
        _taken.Add(column);
        return column;
    }

    /// <summary>The columns that the user has listed for a role; null unless there are several.</summary>
    public int[]? Several(string role)
    {
        bool isList = _mapped.TryGetValue(role, out string? own) && Listed(own).Length > 1;
        int[]? listed = isList ? [.. Listed(own!).Select(name => Named(name, role))] : null;

        // The time can be part of the state and still be the time.
        _taken.ExceptWith(listed?.Where(column => ColumnNames.Is(_names[column], "time")) ?? []);
        return listed;
    }

    /// <summary>Claims the columns that the user names: one, or all of a list.</summary>
    public void Ignore(string name)
    {
        bool isList = !_byKey.Contains(Names.Key(name)) && _byStem.Contains(Names.Key(name));
        _taken.UnionWith(isList ? _byStem[Names.Key(name)].Select(item => item.Column) : [Named(name, "ignored")]);
    }

    /// <summary>The column that a column has for the next state, as speed has in next_speed; or −1.</summary>
    public int TwinOf(int column) =>
        ColumnNames.NextStems(Names.Key(_names[column])).SelectMany(key => _byKey[key]).FirstOrDefault(-1);

    /// <summary>The column of a role, or −1.</summary>
    public int Single(string role)
    {
        if (_mapped.TryGetValue(role, out string? own))
        {
            return own.Length == 0 ? -1 : OfItsStep(Named(Unquoted(own), role), role);
        }

        int[][] ranks = Candidates(role);
        if (ranks.Length == 0)
        {
            return -1;
        }

        // Earlier releases read logs with two such columns, and used neither.
        bool isOptional = role is "time" or "episode_end" or "episode_start";
        int chosen = isOptional ? ranks[0][0] : Only(ranks[0], role);
        int[] others = [.. ranks.SelectMany(rank => rank).Where(column => column != chosen)];
        if (others.Length > 0)
        {
            Warnings.Add(Catalogue.TwoCandidates(role, Quoted(chosen), Quoted(others[0])));
        }

        return OfItsStep(Claim(chosen), role);
    }

    /// <summary>The columns of φ and φ′, in order. Either is empty if there are none.</summary>
    public (int[] Features, int[] Next) Features()
    {
        string[] stems = FeatureStems();
        int[] features = Mapped("phi") ?? stems switch
        {
            [] => [],
            ["phi", ..] or [_] => Ordered(stems[0]),
            _ => throw _file.Error(
                $"both {stems[0]} and {stems[1]} could be the features. Choose, as with --column phi={stems[0]}."),
        };
        if (features.Length == 0)
        {
            return ([], []);
        }

        if (!IsMapped("phi") && stems.Length > 1)
        {
            Warnings.Add(Catalogue.TwoCandidates("phi", $"'{stems[0]}'", $"'{stems[1]}'"));
        }

        string stem = _mapped.TryGetValue("phi", out string? own) ? Names.Key(Unquoted(own)) : stems[0];
        int[] next = Mapped("next_phi") ?? NextFeatures(stem, features);
        _taken.UnionWith([.. features, .. next]);

        bool followsRows = next.Length == 0 && (IsMapped("phi") || IsDenied("next_phi") || !Has("next_state"));
        if (features.Length != next.Length && !followsRows)
        {
            string counts =
                Invariant($"there are {features.Length} feature columns, but {next.Length} for the next state");
            throw _file.Error($"{counts} (next_phi_0 and so on). {Listing}");
        }

        return (features, next);
    }

    private string Quoted(int column) => TextInput.Quote(_names[column]);

    /// <summary>The free columns that could have a role, grouped by rank.</summary>
    private int[][] Candidates(string role)
    {
        int[][] Under(string prefix) =>
        [
            .. from rank in ColumnNames.Ranks(role)
               let columns = rank.SelectMany(key => Scalars(prefix + key)).Except(_taken).ToArray()
               where columns.Length > 0
               select columns,
        ];

        bool isGrouped = _layout.OutcomeGroup is not null && OutcomeRoles.Contains(role);
        return isGrouped && Under(_layout.OutcomeGroup!) is [var best, ..] ? [best] : Under("");
    }

    /// <summary>Where infos are late and an array has them one row on, that array is the step's own.</summary>
    private int OfItsStep(int column, string role)
    {
        bool isOfStep = OutcomeRoles.Contains(role) || ActionRoles.Contains(role);
        bool isLate = _layout.Late == Late.Infos && isOfStep && ColumnNames.IsInfo(_names[column]);
        return isLate && TwinOf(column) is >= 0 and var twin ? Claim(twin) : column;
    }

    /// <summary>The stems that could be the features. One with next-state columns outranks one without.</summary>
    private string[] FeatureStems()
    {
        string[] present = [.. ColumnNames.FeatureStems.Where(stem => Free(stem).Length > 0)];
        string[] paired = [.. present.Where(stem => stem == "phi" || IsMapped("next_phi") || Next(stem).Length > 0)];
        bool hasStates = Has("next_state") || IsMapped("state");
        if (paired.Length > 0 || hasStates)
        {
            return paired;
        }

        // Beside `state`, a lone `state2` is more likely its successor than a feature.
        return [.. present.Where(stem => Free(stem).Length > 1 || Free(stem)[0].Index == 0 || !Has("state"))];
    }

    private int[] NextFeatures(string stem, int[] features)
    {
        string[] stems = Next(stem) is [] ? Next("phi") : Next(stem);
        if (stems.Length > 1)
        {
            throw _file.Error($"both {stems[0]} and {stems[1]} could be the next features. Choose, as with "
                + $"--column next_phi={stems[0]}.");
        }

        return stems is [var only] ? Ordered(only) : [.. features.Select(TwinOf).Where(twin => twin >= 0)];
    }

    /// <summary>
    /// Whether a name stands for a column, or for a list of one value, as a reward saved with shape (n, 1) does.
    /// </summary>
    private IEnumerable<int> Scalars(string key)
    {
        bool IsFirstOfList(int column) => _names[column].EndsWith("_0", StringComparison.Ordinal);
        int[] ofList = _byStem[key].ToArray() is [(0, var only)] && IsFirstOfList(only) ? [only] : [];
        return _byKey[key].Concat(ofList);
    }

    private string[] Next(string stem) => [.. ColumnNames.NextStems(stem).Where(next => Free(next).Length > 0)];

    private (int Index, int Column)[] Free(string stem) =>
        [.. _byStem[stem].Where(item => !_taken.Contains(item.Column)).Order()];

    private int[]? Mapped(string role) => !_mapped.TryGetValue(role, out string? own) ? null
        : own.Length == 0 ? []
        : StemNamed(own) is { } stem ? Ordered(stem)
        : [.. Listed(own).Select(name => Named(name, role))];

    /// <summary>The stem of the numbered columns that a mapping stands for, if it does.</summary>
    private string? StemNamed(string own)
    {
        bool isQuotedColumn = own.StartsWith('"') && Listed(own).All(_names.Contains);
        string stem = Names.Key(Unquoted(own));
        return !isQuotedColumn && Free(stem).Length > 0 ? stem : null;
    }

    /// <summary>The names in a mapping. Quotes that a shell has left around a whole list do not make it one name.</summary>
    private string[] Listed(string own) =>
        _names.Contains(Unquoted(own)) ? [Unquoted(own)] : NameList.Split(Unquoted(own));

    private string Unquoted(string own) => _names.Contains(own) ? own : NameList.Unquoted(own);

    private int[]? Exact(string name) =>
        Enumerable.Range(0, _names.Count).Where(column => _names[column] == name).ToArray() is [var only] ? [only] : null;

    private IEnumerable<int> Matching(string name) => Exact(name) ?? Scalars(Names.Key(name));

    private int[] Ordered(string stem)
    {
        (int Index, int Column)[] items = Free(stem);
        int first = Math.Min(items[0].Index, 1);
        int bad = Enumerable.Range(0, items.Length).FirstOrDefault(i => items[i].Index != first + i, -1);
        if (bad >= 0)
        {
            string fault = Invariant($"{Quoted(items[bad].Column)} stands where number {first + bad} should");
            throw _file.Error($"the {stem} columns must be numbered without gaps or repeats, but {fault}.");
        }

        return [.. items.Select(item => item.Column)];
    }

    private int Named(string name, string role)
    {
        int[] found = [.. Matching(name)];
        string use = role == "ignored" ? "ignore" : $"use as {role}";
        return found.Length > 0
            ? Only(found, role)
            : throw _file.Error($"there is no column {TextInput.Quote(name)} to {use}. {Listing}");
    }

    private int Only(int[] found, string role) => found is [var column]
        ? column
        : throw _file.Error($"both {Quoted(found[0])} and {Quoted(found[1])} could be the {role} column. "
            + $"Remove one, or choose with --column {role}=NAME.");
}
