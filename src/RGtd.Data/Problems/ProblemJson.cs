using System.Text.Json;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>The keys of a problem file, and the arrays that they hold or point to.</summary>
internal sealed class ProblemJson
{
    private const int NewestVersion = 1;

    private readonly InputFile _file;
    private readonly Dictionary<string, JsonElement> _values = [];
    private readonly List<Member> _unknown = [];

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

        Member[] members = [.. root.EnumerateObject().Select(member => new Member(member.Name, member.Value))];
        if (members.Any(member => member.Key == "formatversion" && JsonInput.Number(member.Value) != NewestVersion))
        {
            throw file.Error(
                Invariant($"its formatVersion is not {NewestVersion}, the newest that this RGtd reads. Update RGtd."));
        }

        Array.ForEach(members, Add);
        _unknown.ForEach(Ignore);
    }

    /// <summary>Whether the whole file is Gymnasium's env.P.</summary>
    public bool IsBare { get; }

    public List<Warning> Warnings { get; } = [];

    private string FileName => Path.GetFileName(_file.Name);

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
            : throw _file.Error($"{key}: {RowReader.NotANumber(JsonInput.Text(this[key]), null)}.");
    }

    /// <summary>The array that a key holds or points to, or null if it has none.</summary>
    public NumberArray? Table(string key, TableRequest request)
    {
        if (PathOf(key) is { } path)
        {
            return NumberArray.Load(path, request) with { Source = $"{_file.Name}: {key} ({Text(key)})" };
        }

        return Has(key) ? NestedLists.Read(this[key], $"{_file.Name}: {key}", request) : null;
    }

    public InvalidDataException Missing(string key) =>
        _unknown.Find(member => ProblemKeys.IsMeantFor(key, member.Key, member.Value)) is { } slip
            ? Misspelt(slip, key)
            : _file.Error($"the key {key} is missing.");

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

    private void Add(Member member)
    {
        if (!ProblemKeys.IsKnown(member.Key))
        {
            _unknown.Add(member);
        }
        else if (!_values.TryAdd(member.Key, member.Value))
        {
            throw _file.Error($"the key {member.Key} is given twice.");
        }
        else if (member.Value.ValueKind == JsonValueKind.Null)
        {
            Warnings.Add(Catalogue.NullKey(FileName, TextInput.Quote(member.Name)));
        }
    }

    private void Ignore(Member member)
    {
        string? meant = ProblemKeys.Optional
            .FirstOrDefault(known => !Has(known) && ProblemKeys.IsMeantFor(known, member.Key, member.Value));
        if (meant is not null)
        {
            throw Misspelt(member, meant);
        }

        Warnings.Add(Catalogue.IgnoredKey(FileName, TextInput.Quote(member.Name)));
    }

    private InvalidDataException Misspelt(Member member, string meant) =>
        _file.Error($"{TextInput.Quote(member.Name)} is not a key of a problem. Did you mean {meant}?");

    private sealed record Member(string Name, JsonElement Value)
    {
        public string Key { get; } = ProblemKeys.Of(Name);
    }
}
