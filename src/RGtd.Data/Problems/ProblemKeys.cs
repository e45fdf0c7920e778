namespace RGtd.Data;

/// <summary>The keys of a problem file, and the slips that must not pass for remarks.</summary>
internal static class ProblemKeys
{
    /// <summary>Keys whose absence is an error of its own.</summary>
    public static readonly string[] Required = ["gamma", "transitions", "rewards"];

    /// <summary>Keys for which a default would silently stand in.</summary>
    public static readonly string[] Optional =
        ["features", "intercept", "target", "behavior", "distribution", "start", "terminal", "theta0"];

    /// <summary>The keys that a target may have its own of.</summary>
    public static readonly string[] OfTarget = ["target", "rewards", "terminal", "gamma"];

    private static readonly string[] Descriptive = ["formatversion", "name", "description", "schema"];

    public static bool IsKnown(string key) =>
        Required.Contains(key) || Optional.Contains(key) || Descriptive.Contains(key);

    /// <summary>Whether a key that means nothing to RGtd says so by its name.</summary>
    public static bool IsRemark(string name, JsonElement value) => name is ['_' or '$' or '#' or '/', ..]
        || value.ValueKind == JsonValueKind.Null
        || Of(name) is "comment" or "comments" or "note" or "notes" or "remark" or "remarks"
            or "title" or "author" or "source" or "license" or "metadata";

    /// <summary>Whether a value looks like a list of targets, and so cannot pass for a remark.</summary>
    public static bool IsListOfTargets(JsonElement list) => list.ValueKind == JsonValueKind.Array
        && list.EnumerateArray()
            .Where(item => item.ValueKind == JsonValueKind.Object)
            .SelectMany(item => item.EnumerateObject())
            .Any(member => OfTarget.Contains(Of(member.Name)));

    public static string Of(string name) => Names.Key(name) switch
    {
        "discount" => "gamma",
        var key => key.Replace("behaviour", "behavior", StringComparison.Ordinal),
    };

    /// <summary>
    /// Whether an unknown key looks meant for a known one: a slip away, or a longer name for the same data.
    /// </summary>
    public static bool IsMeantFor(string known, string key, JsonElement value)
    {
        if (key.Contains(known, StringComparison.Ordinal) && CouldBeData(key, value))
        {
            return true;
        }

        // Two slips also turn one word into another, as features into textures, but seldom keep the first letter then.
        bool isAlike = key.StartsWith(known[0]) || key.EndsWith(known[2..], StringComparison.Ordinal);
        return isAlike && Names.IsNearMiss(key, known);
    }

    private static bool CouldBeData(string key, JsonElement value)
    {
        bool namesStates = key.Contains("state", StringComparison.Ordinal);
        return value.ValueKind switch
        {
            JsonValueKind.String => namesStates || NamesTable(JsonInput.Text(value)),
            JsonValueKind.Number => namesStates || key.Contains("gamma", StringComparison.Ordinal),
            JsonValueKind.Array => namesStates || !IsListOfNames(value),
            _ => true,
        };
    }

    private static bool IsListOfNames(JsonElement list) =>
        list.EnumerateArray().FirstOrDefault().ValueKind == JsonValueKind.String;

    private static bool NamesTable(string text) =>
        text is "uniform" or "tabular" || Path.GetExtension(text.Split('#')[0]) is ".csv" or ".txt" or ".npy" or ".npz";
}
