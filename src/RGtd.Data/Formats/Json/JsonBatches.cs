using Members = System.Collections.Generic.IEnumerable<(string Key, System.Text.Json.JsonElement Value)>;

namespace RGtd.Data;

/// <summary>Splits a line of JSON that has a list for each key, as RLlib writes it, into rows.</summary>
internal sealed class JsonBatches(InputFile file, Func<string, bool> isKnown)
{
    public bool IsBatch(JsonElement json)
    {
        Members members = [.. JsonLines.Members(json)];
        int steps = CountRewards(members);
        JsonElement[] lists =
        [
            .. from member in members
               where steps > 0 && isKnown.KnowsList(member.Key) && !ColumnNames.MayLabelEpisodes(member.Key)
               where !PackedValues.IsPacked(JsonInput.Label(member.Value))
               select member.Value,
        ];

        // A single row may have its reward in a list of one, so a batch of one needs lists of lists to show it.
        bool listsSteps = lists.Length > 1
            && lists.All(list => JsonInput.Length(list) == steps)
            && (steps > 1 || lists.Any(list => list[0].ValueKind == JsonValueKind.Array));
        bool hasType = json.TryGetProperty("type", out JsonElement type);
        return listsSteps || (hasType && JsonInput.Label(type) is "SampleBatch" or "MultiAgentBatch");
    }

    public IEnumerable<Members> Rows(long line, JsonElement json)
    {
        if (json.TryGetProperty("policy_batches", out JsonElement all) && all.ValueKind == JsonValueKind.Object)
        {
            json = all.EnumerateObject().ToArray() is [var only]
                ? only.Value
                : throw Error(line, "policy_batches", "the batch must be that of one policy. Give each its own file");
        }

        // The rewards may go by a name of the user's own.
        Members batch = [.. JsonLines.Members(json)];
        var lengths = from member in batch where isKnown(member.Key) select JsonInput.Length(member.Value);
        int steps = lengths.Prepend(CountRewards(batch)).FirstOrDefault(length => length >= 0, 1);
        var columns = batch.Select(each => (each.Key, Values: Values(line, each.Key, each.Value, steps))).ToList();
        columns.RemoveAll(column => column.Values.Length == 0);
        Members RowAt(int step) => columns.SelectMany(column => JsonLines.Members(column.Values[step], column.Key));
        return Enumerable.Range(0, steps).Select(RowAt);
    }

    private static int CountRewards(Members members) =>
        JsonInput.Length(members.FirstOrDefault(member => ColumnNames.Is(member.Key, Role.Reward)).Value);

    /// <summary>A key's value for each step; none for a key that describes the batch, such as its type.</summary>
    private JsonElement[] Values(long line, string key, JsonElement value, int steps) => JsonInput.Length(value) switch
    {
        var length when length == steps => [.. value.EnumerateArray()],
        _ when !isKnown.KnowsList(key) => [],
        < 0 when ColumnNames.MayLabelEpisodes(key) => [.. Enumerable.Repeat(value, steps)],
        _ when PackedValues.IsPacked(JsonInput.Label(value)) => throw Error(line, key, PackedValues.Refusal),
        _ => throw Error(line, key, Invariant($"this must be a list of {steps} values, one for each step")),
    };

    private InvalidDataException Error(long line, string key, string what) =>
        new(Invariant($"{file.Name}, line {line}, {key}: {what}."));
}
