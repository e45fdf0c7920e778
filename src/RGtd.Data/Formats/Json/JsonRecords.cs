using Members = System.Collections.Generic.List<(string Key, System.Text.Json.JsonElement Value)>;

namespace RGtd.Data;

/// <summary>One row of a JSON Lines file, which can be used until the next one is asked for.</summary>
/// <param name="Line">The line that it stands on.</param>
/// <param name="Index">Its place in the batch of that line; −1 where a line is one row.</param>
/// <param name="Members">Its keys and values.</param>
internal readonly record struct JsonRecord(long Line, int Index, Members Members);

/// <summary>Splits JSON Lines into rows. A line is one row or, as RLlib writes it, a list for each key.</summary>
internal sealed class JsonRecords(InputFile file, Func<string, bool> isKnown)
{
    private const int LinesToSurvey = 100;

    private bool? _hasBatches;

    public bool HasBatches =>
        _hasBatches ??= JsonLines.Objects(file).Take(LinesToSurvey).Any(line => IsBatch(line.Json));

    public IEnumerable<JsonRecord> Read()
    {
        bool hasBatches = HasBatches;
        Members members = [];
        foreach ((long line, JsonElement json) in JsonLines.Objects(file))
        {
            members.Clear();
            JsonLines.AddMembers(members, "", hasBatches ? OnlyPolicy(line, json) : json);
            foreach (JsonRecord record in hasBatches ? Split(line, members) : [new(line, -1, members)])
            {
                yield return record;
            }
        }
    }

    private static int Length(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.GetArrayLength() : -1;

    private static int CountRewards(Members members) =>
        Length(members.Find(member => ColumnNames.Is(member.Key, Role.Reward)).Value);

    private bool IsBatch(JsonElement json)
    {
        bool hasType = json.TryGetProperty("type", out JsonElement type);
        if (hasType && JsonInput.Label(type) is "SampleBatch" or "MultiAgentBatch")
        {
            return true;
        }

        Members members = [];
        JsonLines.AddMembers(members, "", json);
        int steps = CountRewards(members);
        if (steps < 1)
        {
            return false;
        }

        JsonElement[] lists =
        [
            .. from member in members
               where isKnown.KnowsList(member.Key) && !ColumnNames.MayLabelEpisodes(member.Key)
               where !PackedValues.IsPacked(JsonInput.Label(member.Value))
               select member.Value,
        ];

        // A single row may have its reward in a list of one, so a batch of one needs lists of lists to show it.
        return lists.Length > 1
            && lists.All(list => Length(list) == steps)
            && (steps > 1 || lists.Any(list => list[0].ValueKind == JsonValueKind.Array));
    }

    private JsonElement OnlyPolicy(long line, JsonElement json)
    {
        bool hasPolicies = json.TryGetProperty("policy_batches", out JsonElement policies);
        if (!hasPolicies || policies.ValueKind != JsonValueKind.Object)
        {
            return json;
        }

        JsonProperty[] batches = [.. policies.EnumerateObject()];
        return batches is [var only]
            ? only.Value
            : throw Error(line, "policy_batches", "the batch must be that of one policy. Give each its own file");
    }

    private IEnumerable<JsonRecord> Split(long line, Members batch)
    {
        int steps = CountRewards(batch);
        if (steps < 0)
        {
            // The rewards go by a name of the user's own.
            IEnumerable<int> lengths = from member in batch where isKnown(member.Key) select Length(member.Value);
            steps = lengths.FirstOrDefault(length => length >= 0, 1);
        }

        var columns = batch.ConvertAll(member => (member.Key, Values: ValuesOf(line, member.Key, member.Value, steps)));
        columns.RemoveAll(column => column.Values.Length == 0);
        Members row = [];
        for (int step = 0; step < steps; step++)
        {
            row.Clear();
            foreach ((string key, JsonElement[] values) in columns)
            {
                JsonLines.AddMembers(row, key, values[step]);
            }

            yield return new(line, step, row);
        }
    }

    /// <summary>A key's value for each step; none for a key that describes the batch, such as its type.</summary>
    private JsonElement[] ValuesOf(long line, string key, JsonElement value, int steps)
    {
        if (Length(value) == steps)
        {
            return [.. value.EnumerateArray()];
        }

        if (!isKnown.KnowsList(key))
        {
            return [];
        }

        if (ColumnNames.MayLabelEpisodes(key) && Length(value) < 0)
        {
            return [.. Enumerable.Repeat(value, steps)];
        }

        throw PackedValues.IsPacked(JsonInput.Label(value))
            ? Error(line, key, PackedValues.Refusal)
            : Error(line, key, Invariant($"this must be a list of {steps} values, one for each step of the batch"));
    }

    private InvalidDataException Error(long line, string key, string what) =>
        new(Invariant($"{file.Name}, line {line}, {key}: {what}."));
}
