using System.Text;
using System.Text.Json;

namespace RGtd.Data;

/// <summary>The rows of a JSON Lines file: one object on each line.</summary>
internal sealed class JsonLinesRows : RowReader
{
    // Writers often leave a key out until it has a value, so the first row does not show them all.
    private const int RowsToSurvey = 1000;

    private readonly Dictionary<string, (int First, int Length)> _keys = [];
    private readonly List<string> _columns = [];
    private readonly Func<string, bool> _isKnown;
    private readonly JsonElement[] _cells;
    private readonly bool[] _selected;
    private readonly IEnumerator<(long Line, JsonElement Row)> _rows;
    private long _line;

    public JsonLinesRows(InputFile file, Func<string, bool> isKnown)
        : base(file)
    {
        foreach ((string key, JsonElement value) in Parse().Take(RowsToSurvey).SelectMany(item => Members(item.Row, "")))
        {
            int length = value.ValueKind == JsonValueKind.Array ? value.GetArrayLength() : -1;
            if (_keys.TryAdd(key, (_columns.Count, length)))
            {
                _columns.AddRange(length < 0 ? [key] : Spread(key, length));
            }

            if (_columns.Count > ReadLimits.Columns)
            {
                throw file.Error(Invariant($"it passes the limit of {ReadLimits.Columns:N0} columns."));
            }
        }

        (_isKnown, _cells, _selected, _rows) = (isKnown, new JsonElement[_columns.Count], new bool[_columns.Count + 1], Parse().GetEnumerator());
    }

    public override IReadOnlyList<string> Columns => _columns;

    protected override string Place => Invariant($"line {_line}");

    public override void Select(IEnumerable<int> columns) => columns.ToList().ForEach(column => _selected[column] = true);

    public override bool MoveNext()
    {
        if (!_rows.MoveNext())
        {
            return false;
        }

        (_line, JsonElement row) = _rows.Current;
        Array.Clear(_cells);
        foreach ((string key, JsonElement value) in Members(row, ""))
        {
            Store(key, value);
        }

        return true;
    }

    public override double Number(int column) => JsonInput.Number(_cells[column]);

    public override double Flag(int column) => _cells[column].ValueKind == JsonValueKind.Undefined ? 0 : Number(column);

    public override string Text(int column) => JsonInput.Text(_cells[column]);

    public override ulong? Label(int column) => Text(column) is { Length: > 0 } text ? TextInput.Hash(text) : null;

    public override void Dispose() => _rows.Dispose();

    /// <summary>The members that are not null, with those of an inner object as <c>outer.inner</c>.</summary>
    private static IEnumerable<(string Key, JsonElement Value)> Members(JsonElement json, string prefix)
    {
        foreach (JsonProperty member in json.EnumerateObject())
        {
            if (member.Value.ValueKind == JsonValueKind.Object)
            {
                foreach ((string, JsonElement) inner in Members(member.Value, $"{prefix}{member.Name}."))
                {
                    yield return inner;
                }
            }
            else if (member.Value.ValueKind != JsonValueKind.Null)
            {
                yield return (prefix + member.Name, member.Value);
            }
        }
    }

    private void Store(string key, JsonElement value)
    {
        if (!_keys.TryGetValue(key, out (int First, int Length) place))
        {
            if (_isKnown(key))
            {
                throw new InvalidDataException(Invariant($"{File.Name}, {Place}, {key}: this key has a value in none of the first {RowsToSurvey:N0} rows. Write it in every row."));
            }
        }
        else if (place.Length < 0)
        {
            _cells[place.First] = value;
        }
        else if (value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == place.Length)
        {
            foreach (JsonElement item in value.EnumerateArray())
            {
                _cells[place.First++] = item;
            }
        }
        else if (place.Length > 0 && _selected[place.First])
        {
            throw Error(place.First, Invariant($"this must be a list of {place.Length} values, as in the rows before"));
        }
    }

    private IEnumerable<(long Line, JsonElement Row)> Parse()
    {
        using TextReader reader = TextInput.Open(File);
        var text = new StringBuilder();
        for (long line = 1, last = 0; reader.Peek() >= 0; line++, text.Clear())
        {
            for (int letter; (letter = reader.Read()) is not (-1 or '\n') && (letter != '\r' || reader.Peek() == '\n');)
            {
                text.Append(text.Length < ReadLimits.RowLength ? (char)letter : throw File.Error(Invariant($"line {line} is longer than the limit of {ReadLimits.RowLength:N0} characters.")));
            }

            if (text.ToString().Trim() is { Length: > 0 } json and not ['/', '/', ..])
            {
                using JsonDocument document = json is ['{', _, ..]
                    ? JsonInput.Parse(json, File.Name, last = line)
                    : throw File.Error(Invariant($"line {line} is not a JSON object. A log has one object on each line, and no list around them; pandas writes that with lines=True."));
                yield return (line, document.RootElement);
            }
            else if (line - last > ReadLimits.EmptyRows)
            {
                throw File.Error(Invariant($"there are more than {ReadLimits.EmptyRows:N0} empty rows in a row."));
            }
        }
    }
}
