namespace RGtd.Data;

/// <summary>Finds the columns for a role among a file's names. Where two could be meant, it asks and does not guess.</summary>
internal sealed class ColumnFinder
{
    private readonly InputFile _file;
    private readonly IReadOnlyList<string> _names;
    private readonly IReadOnlyDictionary<string, string> _mapped;
    private readonly ILookup<string, int> _byKey;
    private readonly ILookup<string, (int Index, int Column)> _byStem;
    private readonly HashSet<int> _taken = [];

    public ColumnFinder(InputFile file, IReadOnlyList<string> names, IReadOnlyDictionary<string, string> mapped)
    {
        (_file, _names, _mapped) = (file, names, mapped);
        _byKey = Enumerable.Range(0, names.Count).ToLookup(column => Names.Key(names[column]));
        _byStem = names.Select((name, column) => (Parts: Names.Numbered(name), Column: column)).Where(item => item.Parts is not null)
            .ToLookup(item => item.Parts!.Value.Stem, item => (item.Parts!.Value.Index, item.Column));
        _taken.UnionWith(mapped.Values.SelectMany(name => name.Split(',')).SelectMany(name => _byKey[Names.Key(name)]));
    }

    /// <summary>The columns that no role has claimed so far.</summary>
    public IEnumerable<string> Unclaimed => _names.Where((_, column) => !_taken.Contains(column));

    public string Listing => $"The columns are: {string.Join(", ", _names.Take(30).Select(name => TextInput.Quote(name)))}{(_names.Count > 30 ? ", ..." : "")}.";

    public bool IsMapped(string role) => _mapped.ContainsKey(role);

    /// <summary>The column of a role, or −1.</summary>
    public int Single(string role)
    {
        if (_mapped.TryGetValue(role, out string? own))
        {
            return own.Length == 0 ? -1 : Named(own, role);
        }

        int[] found = ColumnNames.Ranks(role).Select(rank => rank.SelectMany(Scalars).Where(column => !_taken.Contains(column)).ToArray())
            .FirstOrDefault(columns => columns.Length > 0, [-1]);
        _taken.UnionWith(found);
        return Only(found, role);
    }

    /// <summary>The columns of φ and φ′, in order; both empty if there are none.</summary>
    public (int[] Features, int[] Next) Features()
    {
        string[] stems = [.. ColumnNames.FeatureStems.Where(stem => Free(stem).Length > 0 && (stem == "phi" || IsMapped("next_phi") || Next(stem).Length > 0))];
        int[] features = Mapped("phi") ?? stems switch
        {
            [] => [],
            ["phi", ..] or [_] => Ordered(stems[0]),
            _ => throw _file.Error($"both {stems[0]} and {stems[1]} could be the features. Choose, as with --column phi={stems[0]}."),
        };
        string stem = _mapped.TryGetValue("phi", out string? own) ? Names.Key(own) : stems.FirstOrDefault("");
        int[] next = features.Length == 0 ? [] : Mapped("next_phi") ?? (Next(stem) is [var name] ? Ordered(name) : Next("phi") is [var standard] ? Ordered(standard) : []);
        _taken.UnionWith([.. features, .. next]);
        return features.Length == next.Length
            ? (features, next)
            : throw _file.Error(Invariant($"there are {features.Length} feature columns, but {next.Length} for the next state (next_phi_0 and so on). {Listing}"));
    }

    /// <summary>Whether a name stands for a column, or for a list of one value, as a reward saved with shape (n, 1) does.</summary>
    private IEnumerable<int> Scalars(string key) =>
        _byKey[key].Concat(_byStem[key].ToArray() is [(0, var column)] && _names[column].EndsWith("_0", StringComparison.Ordinal) ? [column] : []);

    private string[] Next(string stem) => [.. ColumnNames.NextStems(stem).Where(next => Free(next).Length > 0)];

    private (int Index, int Column)[] Free(string stem) => [.. _byStem[stem].Where(item => !_taken.Contains(item.Column)).Order()];

    private int[]? Mapped(string role) => !_mapped.TryGetValue(role, out string? own) ? null
        : own.Length == 0 ? []
        : Free(Names.Key(own)).Length > 0 ? Ordered(Names.Key(own))
        : [.. own.Split(',').Select(name => Named(name.Trim(), role))];

    private int[] Ordered(string stem)
    {
        (int Index, int Column)[] items = Free(stem);
        int first = Math.Min(items[0].Index, 1), bad = Enumerable.Range(0, items.Length).FirstOrDefault(i => items[i].Index != first + i, -1);
        return bad < 0
            ? [.. items.Select(item => item.Column)]
            : throw _file.Error(Invariant($"the {stem} columns must be numbered without gaps or repeats, but {TextInput.Quote(_names[items[bad].Column])} stands where number {first + bad} should."));
    }

    private int Named(string name, string role) => Enumerable.Range(0, _names.Count).Where(column => _names[column] == name).ToArray() is [var exact] ? exact
        : Scalars(Names.Key(name)).ToArray() is { Length: > 0 } found ? Only(found, role)
        : throw _file.Error($"there is no column {TextInput.Quote(name)} to use as {role}. {Listing}");

    private int Only(int[] found, string role) => found is [var column]
        ? column
        : throw _file.Error($"both {TextInput.Quote(_names[found[0]])} and {TextInput.Quote(_names[found[1]])} could be the {role} column. Remove one, or choose with --column {role}=NAME.");
}
