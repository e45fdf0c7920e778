namespace RGtd.Data;

/// <summary>The keys of a problem file, and the arrays that they hold or point to.</summary>
internal sealed class ProblemJson
{
    private const string TargetsKey = "targets";

    private readonly InputFile _file;
    private readonly Dictionary<string, JsonElement> _values = [];
    private readonly List<Member> _unknown = [];
    private readonly Dictionary<string, ArrayFile> _arrays = [];

    // The target that these keys are of, as the start of a message.
    private readonly string _place = "";

    /// <summary>No keys, as with an edge list by itself.</summary>
    public ProblemJson(InputFile file) => _file = file;

    public ProblemJson(InputFile file, JsonElement root)
        : this(file)
    {
        if (IsBareTable(root))
        {
            _values["transitions"] = root;
            IsBare = true;
            return;
        }

        if (root.ValueKind != JsonValueKind.Object)
        {
            throw file.Error("a problem is a JSON object, with the keys gamma, transitions and rewards.");
        }

        Member[] members = MembersOf(root);
        int? version = VersionIn(members);
        Member[] targets = Array.FindAll(members, member => member.Key == TargetsKey && MeansTargets(member));
        bool MeansTargets(Member member) =>
            version == 2 || (version is null && ProblemKeys.IsListOfTargets(member.Value));

        Array.ForEach([.. members.Except(targets)], Add);
        _unknown.ForEach(member => Ignore(member, version));
        Targets = targets switch
        {
            [] => [],
            [var list] => ReadTargets(list.Value, version),
            _ => throw Error("the key targets is given twice."),
        };
    }

    /// <summary>The keys of one target. None is ignored, since the problem's own would stand in for it.</summary>
    private ProblemJson(ProblemJson problem, JsonElement target, int index)
        : this(problem._file)
    {
        _place = Invariant($"targets[{index}]: ");
        if (target.ValueKind != JsonValueKind.Object)
        {
            throw Error("a target is a JSON object, with a name and any of target, rewards, terminal and gamma.");
        }

        Member[] members = MembersOf(target);
        Name = members.FirstOrDefault(member => member.Key == "name")?.Value switch
        {
            { ValueKind: JsonValueKind.String or JsonValueKind.Number } name => JsonInput.Label(name).Trim(),
            _ => throw Error("it has no name."),
        };
        _place = $"target {TextInput.Quote(Name)}: ";
        string[] allowed = ["name", "description", .. ProblemKeys.OfTarget];
        if (members.FirstOrDefault(member => !allowed.Contains(member.Key)) is { } other)
        {
            throw Error($"{TextInput.Quote(other.Name)} is not a key of a target. Use: {string.Join(", ", allowed)}.");
        }

        Array.ForEach(members, Add);
    }

    /// <summary>The keys of each target, if the problem has a list of them.</summary>
    public ProblemJson[] Targets { get; } = [];

    /// <summary>For one of those, its name.</summary>
    public string Name { get; } = "";

    /// <summary>Whether the whole file is Gymnasium's env.P.</summary>
    public bool IsBare { get; }

    public List<Finding> Warnings { get; } = [];

    /// <summary>Its tables take the place of those that the keys have.</summary>
    public InputOptions? Options { get; init; }

    public JsonElement this[string key] => _values.GetValueOrDefault(key);

    public bool Has(string key) => this[key].ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool Is(string key, string word) => string.Equals(Text(key), word, StringComparison.OrdinalIgnoreCase);

    public string? Text(string key) =>
        this[key].ValueKind == JsonValueKind.String ? this[key].GetString()!.Trim() : null;

    public string? PathOf(string key) =>
        Text(key) is { } path ? Path.Combine(Path.GetDirectoryName(_file.Name) ?? "", path.Replace('\\', '/')) : null;

    public double? Number(string key)
    {
        if (!Has(key))
        {
            return null;
        }

        double number = JsonInput.Number(this[key]);
        return double.IsFinite(number)
            ? number
            : throw Error($"{key}: {JsonInput.Fault(this[key])}.");
    }

    /// <summary>The array that a key holds or points to; null if it has none, or names its default.</summary>
    public NumberArray? Table(string key, TableRequest request)
    {
        if (FileOf(key) is { } file)
        {
            string source = OptionFor(key) ?? $"{_file.Name}: {_place}{key} ({Text(key)})";
            return file.Read(request) with { Source = source };
        }

        bool isInline = Has(key) && Text(key) is null;
        return isInline ? NestedLists.Read(this[key], $"{_file.Name}: {_place}{key}", request) : null;
    }

    /// <summary>A policy that is written as each state's action; null for any other value of the key.</summary>
    public NumberArray? Choices(string key)
    {
        if (FileOf(key) is { } file)
        {
            return file.Choices;
        }

        bool isFlat = this[key].ValueKind == JsonValueKind.Array
            && this[key].EnumerateArray().All(item => item.ValueKind == JsonValueKind.Number);
        return isFlat && IsPolicy(key) ? ChoiceTable.OfList(Table(key, new())!) : null;
    }

    /// <summary>The numbers of the states that are listed under terminal.</summary>
    public HashSet<int> TerminalStates(Numbering states)
    {
        JsonElement listed = this["terminal"];
        bool isLabels = states.Labels is not null && listed.ValueKind == JsonValueKind.Array;
        IEnumerable<string> labels = isLabels
            ? listed.EnumerateArray().Select(JsonInput.Label)
            : (Table("terminal", new())?.List() ?? []).Select(number => Invariant($"{number}"));

        HashSet<int> terminal = [];
        foreach (string label in labels)
        {
            int state = states.Find(label);
            if (state < 0)
            {
                throw Error($"terminal has {TextInput.Quote(label)}, which is not one of the states.");
            }

            if (!terminal.Add(state))
            {
                throw Error("terminal names a state twice. "
                    + "It must list the numbers of the terminal states, not a flag for each state.");
            }
        }

        return terminal;
    }

    public InvalidDataException Missing(string key) =>
        _unknown.Find(member => ProblemKeys.IsMeantFor(key, member.Key, member.Value)) is { } slip
            ? Misspelt(slip, key)
            : _file.Error($"the key {key} is missing.");

    public InvalidDataException Error(string what) => _file.Error(_place + what);

    private static bool IsPolicy(string key) => key is "target" or "behavior";

    private static Member[] MembersOf(JsonElement keys) =>
        [.. keys.EnumerateObject().Select(member => new Member(member.Name, member.Value))];

    /// <summary>
    /// Whether the outermost level lists states, each with its actions, and not the keys of a problem.
    /// </summary>
    private static bool IsBareTable(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            return GymTable.Recognizes(root);
        }

        // A state may be called start or terminal.
        JsonProperty[] members = [.. root.EnumerateObject()];
        return members.Length > 0
            && members.All(member => member.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
            && !members.Any(member => Names.IsNearMiss(ProblemKeys.Of(member.Name), "transitions"));
    }

    private string? OptionFor(string key) => key switch
    {
        "features" => Options?.FeatureTable,
        "target" => Options?.TargetPolicy,
        "behavior" => Options?.BehaviorPolicy,
        _ => null,
    };

    /// <summary>The file that has a key's array, if any. It is read once, however often it is looked at.</summary>
    private ArrayFile? FileOf(string key)
    {
        bool namesDefault = IsPolicy(key) ? Is(key, "uniform") : key == "features" && Is(key, "tabular");
        if (!_arrays.ContainsKey(key) && (OptionFor(key) ?? (namesDefault ? null : PathOf(key))) is { } path)
        {
            _arrays[key] = ArrayFile.Load(path, _file.Files, IsPolicy(key));
        }

        return _arrays.GetValueOrDefault(key);
    }

    private int? VersionIn(Member[] members)
    {
        if (members.FirstOrDefault(member => member.Key == "formatversion") is not { } given)
        {
            return null;
        }

        double version = JsonInput.Number(given.Value);
        return version is 1 or 2
            ? (int)version
            : throw Error("its formatVersion is not 1 or 2, which this RGtd reads. Update RGtd.");
    }

    private ProblemJson[] ReadTargets(JsonElement list, int? version)
    {
        // Release 1.1 refuses the key targets as a slip for target, unless the file has that too.
        if (version is null && Has("target"))
        {
            throw Error("with both target and targets, it needs \"formatVersion\": 2, because RGtd 1.1 would ignore "
                + "the targets. If they are only a remark, give it \"formatVersion\": 1.");
        }

        return list.ValueKind == JsonValueKind.Array && list.GetArrayLength() > 0
            ? [.. list.EnumerateArray().Select((target, index) => new ProblemJson(this, target, index))]
            : throw Error("targets must be a list with an object for each target.");
    }

    private void Add(Member member)
    {
        if (!ProblemKeys.IsKnown(member.Key))
        {
            _unknown.Add(member);
        }
        else if (!_values.TryAdd(member.Key, member.Value))
        {
            throw Error($"the key {member.Key} is given twice.");
        }
    }

    private void Ignore(Member member, int? version)
    {
        string? meant = ProblemKeys.Optional
            .FirstOrDefault(known => !Has(known) && ProblemKeys.IsMeantFor(known, member.Key, member.Value));
        if (member.Key == TargetsKey && meant is not null)
        {
            throw Error("targets must be a list of objects, each with a name and any of target, rewards, terminal and "
                + "gamma, in a file whose formatVersion is not 1. Did you mean target?");
        }

        if (meant is not null)
        {
            throw Misspelt(member, meant);
        }

        if (!ProblemKeys.IsRemark(member.Name, member.Value) && !(member.Key == TargetsKey && version == 1))
        {
            Warnings.Add(Audits.Doubt(
                code: 111,
                $"{TextInput.Quote(member.Name)} is not a key of a problem. The keys are: "
                + $"{string.Join(", ", ProblemKeys.Required.Concat(ProblemKeys.Optional))}. A remark's name may begin "
                + "with _.",
                otherwise: "it can be ignored"));
        }
    }

    private InvalidDataException Misspelt(Member member, string meant) =>
        _file.Error($"{TextInput.Quote(member.Name)} is not a key of a problem. Did you mean {meant}?");

    private sealed record Member(string Name, JsonElement Value)
    {
        public string Key { get; } = ProblemKeys.Of(Name);
    }
}
