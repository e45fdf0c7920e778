namespace RGtd.Data;

/// <summary>Reads a JSON Lines file. A key that is null or absent has a blank.</summary>
internal sealed class JsonLog(InputFile file, TableReader reader)
{
    private const int LinesToSurvey = 100;

    private readonly OrderedDictionary<string, Key> _keys = [];

    public Table Read()
    {
        var batches = new JsonBatches(file, reader.IsKnown);
        bool hasBatches = JsonLines.Objects(file).Take(LinesToSurvey).Any(line => batches.IsBatch(line.Json));
        var places = new LargeList<(long Line, int Step)>(reader.Memory);
        foreach ((long line, JsonElement json) in JsonLines.Objects(file))
        {
            foreach ((int step, var row) in (hasBatches ? batches.Rows(line, json) : [JsonLines.Members(json)]).Index())
            {
                foreach ((string name, JsonElement value) in row)
                {
                    KeyOf(name).Add(places.Count, value);
                }

                places.Add((line, step));
            }
        }

        string Step(int row) => hasBatches ? Invariant($", step {places[row].Step} (from 0)") : "";
        var origin = new Origin(file.Name, row => Invariant($"line {places[row].Line}{Step(row)}"));

        // A key that is null where it has no object stands for that object's members.
        bool IsGroup(string name) => _keys.Keys.Any(other => other.StartsWith(name + ".", StringComparison.Ordinal));
        IEnumerable<KeyValuePair<string, Key>> own = _keys.Where(key => key.Value.HasValues || !IsGroup(key.Key));
        Field[] fields = [.. own.Select(key => key.Value.ToField(key.Key, origin, places.Count))];
        return new(file.Name, places.Count, ListFields.Spread(fields, reader.IsKnown))
        {
            Notes = hasBatches ? ["a batch of consecutive steps on each line"] : [],
        };
    }

    private Key KeyOf(string name)
    {
        ReadLimits.CheckColumns(file.Name, _keys.Count);
        return _keys.GetValueOrDefault(name) ?? (_keys[name] = new(reader.Memory));
    }

    private sealed class Key(ColumnMemory memory)
    {
        private readonly SeriesBuilder _items = new(memory);
        private readonly LargeList<int> _lengths = new(memory);
        private bool _hasLists;

        public bool HasValues { get; private set; }

        public void Add(int row, JsonElement value)
        {
            // A row may have one key twice, as a.b and as b within a.
            if (_lengths.Count <= row)
            {
                FillUp(row);
                int before = _items.Count;
                AddItems(value);
                _lengths.Add(_items.Count - before);
            }
        }

        public Field ToField(string name, Origin origin, int rows)
        {
            FillUp(rows);
            return new(_items.ToSeries(name, origin), _hasLists ? _lengths.ToArray() : null);
        }

        private void FillUp(int rows)
        {
            _items.AddBlanks(rows - _lengths.Count);
            _lengths.Extend(rows - _lengths.Count).Fill(1);
        }

        private void AddItems(JsonElement value)
        {
            HasValues |= value.ValueKind != JsonValueKind.Null;
            _hasLists |= value.ValueKind == JsonValueKind.Array;
            if (value.ValueKind == JsonValueKind.Array)
            {
                foreach (JsonElement item in value.EnumerateArray())
                {
                    AddItems(item);
                }
            }
            else
            {
                _items.AddText(JsonInput.Label(value));
            }
        }
    }
}
