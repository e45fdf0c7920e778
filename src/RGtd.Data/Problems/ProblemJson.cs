namespace RGtd.Data;

/// <summary>The values of a problem's or a target's keys, and the arrays that they hold or point to.</summary>
/// <param name="file">The problem's file.</param>
/// <param name="options">Its tables take the place of those that the keys have.</param>
internal sealed class ProblemJson(InputFile file, InputOptions? options)
{
    private readonly Dictionary<string, JsonElement> _values = [];
    private readonly Dictionary<string, ArrayFile> _arrays = [];

    /// <summary>The keys of each target, if the problem has a list of them.</summary>
    public ProblemJson[] Targets { get; set; } = [];

    /// <summary>The target that these keys are of, as the start of a message.</summary>
    public string Place { get; set; } = "";

    public string Name => JsonInput.Label(this["name"]).Trim();

    /// <summary>Whether the whole file is Gymnasium's env.P.</summary>
    public bool IsBare { get; init; }

    public JsonElement this[string key]
    {
        get => _values.GetValueOrDefault(key);
        set => _values[key] = value;
    }

    public bool Has(string key) => this[key].ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool Is(string key, string word) => string.Equals(Text(key), word, StringComparison.OrdinalIgnoreCase);

    public string? Text(string key) =>
        this[key].ValueKind == JsonValueKind.String ? this[key].GetString()!.Trim() : null;

    public string? PathOf(string key) =>
        Text(key) is { } path ? Path.Combine(Path.GetDirectoryName(file.Name) ?? "", path.Replace('\\', '/')) : null;

    public double? Number(string key) => JsonInput.Number(this[key]) switch
    {
        _ when !Has(key) => null,
        var number when double.IsFinite(number) => number,
        _ => throw Error($"{key}: {JsonInput.Fault(this[key])}."),
    };

    /// <summary>The array that a key holds or points to; null if it has none, or names its default.</summary>
    public NumberArray? Table(string key, TableRequest request)
    {
        if (FileOf(key) is { } array)
        {
            string source = OptionFor(key) ?? $"{file.Name}: {Place}{key} ({Text(key)})";
            return array.Read(request) with { Source = source };
        }

        bool isInline = Has(key) && Text(key) is null;
        return isInline ? NestedLists.Read(this[key], $"{file.Name}: {Place}{key}", request) : null;
    }

    /// <summary>A policy that is written as each state's action; null for any other value of the key.</summary>
    public NumberArray? Choices(string key)
    {
        if (FileOf(key) is { } array)
        {
            return array.Choices;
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

        int StateOf(string label) => states.Find(label) is >= 0 and var state
            ? state
            : throw Error($"terminal has {TextInput.Quote(label)}, which is not one of the states.");
        int[] terminal = [.. labels.Select(StateOf)];
        return terminal.Distinct().Count() == terminal.Length ? [.. terminal] : throw Error(
            "terminal names a state twice. It must list the terminal states, not a flag for each state.");
    }

    public InvalidDataException Missing(string key) => Error($"the key {key} is missing.");

    public InvalidDataException Error(string what) => file.Error(Place + what);

    private static bool IsPolicy(string key) => key is "target" or "behavior";

    private string? OptionFor(string key) => key switch
    {
        "features" => options?.FeatureTable,
        "target" => options?.TargetPolicy,
        "behavior" => options?.BehaviorPolicy,
        _ => null,
    };

    /// <summary>The file that has a key's array, if any. It is read once, however often it is looked at.</summary>
    private ArrayFile? FileOf(string key)
    {
        bool namesDefault = IsPolicy(key) ? Is(key, "uniform") : key == "features" && Is(key, "tabular");
        if (!_arrays.ContainsKey(key) && (OptionFor(key) ?? (namesDefault ? null : PathOf(key))) is { } path)
        {
            _arrays[key] = ArrayFile.Load(path, file.Files, IsPolicy(key));
        }

        return _arrays.GetValueOrDefault(key);
    }
}
