using System.Text.Json;
using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>The keys of a problem file, and the arrays that they hold or point to.</summary>
internal sealed class ProblemJson : IDisposable
{
    private const int NewestVersion = 1;

    private static readonly string[] Keys =
        ["gamma", "transitions", "rewards", "features", "intercept", "target", "behavior", "distribution", "start", "terminal", "theta0", "formatversion", "name", "description", "schema"];

    private readonly InputFile _file;
    private readonly JsonDocument _document;
    private readonly Dictionary<string, JsonElement> _values = [];

    public ProblemJson(InputFile file)
    {
        _file = file;
        using TextReader reader = TextInput.Open(file);
        string text = TextInput.ReadUpTo(reader, ReadLimits.JsonBytes);
        _document = text.Length < ReadLimits.JsonBytes
            ? JsonInput.Parse(text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), file.Name, 1)
            : throw file.Error("it passes the limit of 256 MiB for JSON. Put the large arrays in .npy files.");
        if (_document.RootElement.ValueKind != JsonValueKind.Object)
        {
            throw file.Error("a problem is a JSON object, with the keys gamma, transitions and rewards.");
        }

        (string Name, string Key, JsonElement Value)[] members = [.. _document.RootElement.EnumerateObject().Select(member => (member.Name, KeyOf(member.Name), member.Value))];
        if (members.Any(member => member.Key == "formatversion" && JsonInput.Number(member.Value) != NewestVersion))
        {
            throw file.Error(Invariant($"its formatVersion is not {NewestVersion}, the newest that this RGtd reads. Update RGtd."));
        }

        foreach ((string name, string key, JsonElement value) in members)
        {
            if (Keys.Contains(key) ? !_values.TryAdd(key, value) : Keys.Any(known => IsMisspelling(key, known)))
            {
                throw file.Error(Keys.Contains(key)
                    ? $"the key {key} is given twice."
                    : $"{TextInput.Quote(name)} is not a key of a problem. Did you mean {Keys.First(known => IsMisspelling(key, known))}?");
            }

            Warnings.AddRange(Keys.Contains(key) ? [] : [Catalogue.IgnoredKey(Path.GetFileName(file.Name), TextInput.Quote(name))]);
        }
    }

    public List<Warning> Warnings { get; } = [];

    /// <summary>Whether the file holds a problem, and not the lines of a log.</summary>
    public static bool Recognizes(InputFile file)
    {
        using TextReader reader = TextInput.Open(file);
        string[] lines = TextInput.ReadUpTo(reader, 1 << 16).Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        bool Names(params string[] keys) => keys.Any(key => lines[0].Contains($"\"{key}\"", StringComparison.OrdinalIgnoreCase));
        return lines[0][0] != '[' && lines is not [['{', .., '}'], ['{', ..], ..]
            && (Names("transitions") || (!Names("reward", "r", "next_phi", "next_state") && !file.Name.Contains(".jsonl", StringComparison.OrdinalIgnoreCase)));
    }

    public bool Has(string key) => _values.TryGetValue(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null;

    public bool Is(string key, string word) => string.Equals(Text(key), word, StringComparison.OrdinalIgnoreCase);

    public string? Text(string key) => Has(key) && _values[key].ValueKind == JsonValueKind.String ? _values[key].GetString()!.Trim() : null;

    public string? PathOf(string key) => Text(key) is { } path ? Path.Combine(Path.GetDirectoryName(_file.Name) ?? "", path.Replace('\\', '/')) : null;

    public double? Number(string key) => !Has(key) ? null
        : JsonInput.Number(_values[key]) is var number && double.IsFinite(number) ? number
        : throw _file.Error($"{key}: {RowReader.NotANumber(JsonInput.Text(_values[key]), null)}.");

    /// <summary>The array of a key, or null if it has none. The rows that are ignored may hold anything in place of numbers.</summary>
    public NumberArray? Array(string key, int? rows = null, IReadOnlyCollection<int>? ignoredRows = null)
    {
        if (!Has(key))
        {
            return null;
        }

        if (PathOf(key) is { } path)
        {
            return NumberArray.Load(path, new TableRequest { ExpectedRows = rows, IsIgnored = (row, _) => ignoredRows?.Contains(row) == true }) with { Source = $"{_file.Name}: {key} ({Text(key)})" };
        }

        List<int> shape = [];
        for (JsonElement level = _values[key]; level.ValueKind == JsonValueKind.Array; level = level.EnumerateArray().FirstOrDefault())
        {
            shape.Add(level.GetArrayLength());
        }

        List<double> values = [];
        var at = new int[shape.Count];
        void Flatten(JsonElement element, int depth)
        {
            string Place() => key + string.Concat(at.Take(depth).Select(i => Invariant($"[{i}]")));
            if (depth == shape.Count)
            {
                double number = JsonInput.Number(element);
                values.Add(double.IsFinite(number) || (depth > 0 && ignoredRows?.Contains(at[0]) == true)
                    ? number
                    : throw _file.Error($"{Place()}: {RowReader.NotANumber(JsonInput.Text(element), null)}."));
                return;
            }

            if (element.ValueKind != JsonValueKind.Array || element.GetArrayLength() != shape[depth])
            {
                throw _file.Error(Invariant($"{Place()} must be a list of {shape[depth]} values, as the first is."));
            }

            foreach ((int index, JsonElement item) in element.EnumerateArray().Index())
            {
                at[depth] = index;
                Flatten(item, depth + 1);
            }
        }

        Flatten(_values[key], 0);
        return new($"{_file.Name}: {key}", [.. shape], [.. values]);
    }

    public void Dispose() => _document.Dispose();

    private static string KeyOf(string name) => Names.Key(name) switch
    {
        "behaviour" => "behavior",
        "discount" => "gamma",
        var key => key,
    };

    private static bool IsMisspelling(string key, string known) =>
        System.Array.IndexOf(Keys, known) <= System.Array.IndexOf(Keys, "theta0") && (Names.IsNearMiss(key, known) || key.Contains(known, StringComparison.Ordinal) || (known == "behavior" && key.Contains("behaviour", StringComparison.Ordinal)));
}
