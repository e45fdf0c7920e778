namespace RGtd.Data;

/// <summary>Finds the keys of a problem file and of its targets, and refuses those that it does not know.</summary>
internal static class ProblemKeys
{
    private static readonly string[] OfData =
    [
        "gamma", "transitions", "rewards", "features", "intercept", "target", "behavior", "distribution", "start",
        "terminal", "theta0",
    ];

    private static readonly string[] OfProblem = [.. OfData, "targets", "formatversion", "name"];
    private static readonly string[] OfTarget = ["name", "description", "target", "rewards", "terminal", "gamma"];

    private static readonly string[] OfRemarks =
        "description schema comment comments note notes remark remarks title author source license metadata".Split(' ');

    public static ProblemJson Read(InputFile file, JsonElement root, InputOptions options)
    {
        if (IsBareTable(root))
        {
            return new(file, options) { IsBare = true, ["transitions"] = root };
        }

        var json = new ProblemJson(file, options);
        List<JsonProperty> unknown = root.ValueKind == JsonValueKind.Object
            ? Fill(json, root, OfProblem)
            : throw file.Error("a problem is a JSON object, with the keys gamma, transitions and rewards.");
        double? version = json.Number("formatversion") is var given and (null or 1 or 2)
            ? given
            : throw file.Error("its formatVersion is not 1 or 2, which this RGtd reads. Update RGtd.");

        // Before version 2, a remark could be called targets.
        JsonElement targets = json["targets"];
        bool hasTargets = json.Has("targets") && (version == 2 || (version is null && IsListOfTargets(targets)));
        IEnumerable<string> names = unknown.Where(each => !IsRemark(each)).Select(each => each.Name);
        names = json.Has("targets") && !hasTargets && version is null ? names.Append("targets") : names;
        Audits.Refuse(file.Name, names.Select(name => Doubt(json, name)), options.Accepted);
        if (hasTargets && version is null && json.Has("target"))
        {
            throw file.Error("with both target and targets, it needs \"formatVersion\": 2, because RGtd 1.1 would "
                + "ignore the targets. If they are only a remark, give it \"formatVersion\": 1.");
        }

        if (hasTargets && JsonInput.Length(targets) < 1)
        {
            throw file.Error("targets must be a list with an object for each target.");
        }

        json.Targets = hasTargets ? [.. targets.EnumerateArray().Select((each, i) => Target(file, each, i))] : [];
        return json;
    }

    /// <summary>No key of a target is ignored, since the problem's own would stand in for it.</summary>
    private static ProblemJson Target(InputFile file, JsonElement keys, int index)
    {
        var json = new ProblemJson(file, options: null) { Place = Invariant($"targets[{index}]: ") };
        List<JsonProperty> unknown = keys.ValueKind == JsonValueKind.Object
            ? Fill(json, keys, OfTarget)
            : throw json.Error($"a target is a JSON object, with the keys {string.Join(", ", OfTarget)}.");
        json.Place = json["name"].ValueKind is JsonValueKind.String or JsonValueKind.Number
            ? $"target {TextInput.Quote(json.Name)}: "
            : throw json.Error("it has no name.");
        return unknown is not [var other, ..] ? json : throw json.Error(
            $"{TextInput.Quote(other.Name)} is not a key of a target. Use: {string.Join(", ", OfTarget)}.");
    }

    /// <returns>The members that have other keys.</returns>
    private static List<JsonProperty> Fill(ProblemJson json, JsonElement keys, string[] known)
    {
        static bool IsCommentedOut(JsonProperty member) => member.Name is ['_' or '$' or '#' or '/', ..];
        var byKey = keys.EnumerateObject().Where(member => !IsCommentedOut(member)).ToLookup(KeyOf);
        foreach (string key in known.Where(byKey.Contains))
        {
            json[key] = byKey[key].ToArray() is [var one] ? one.Value : throw json.Error($"{key} is given twice.");
        }

        return [.. byKey.ExceptBy(known, members => members.Key).SelectMany(members => members)];
    }

    private static string KeyOf(JsonProperty member) => Names.Key(member.Name) switch
    {
        "discount" => "gamma",
        var key => key.Replace("behaviour", "behavior", StringComparison.Ordinal),
    };

    private static bool IsRemark(JsonProperty member) =>
        member.Value.ValueKind == JsonValueKind.Null || OfRemarks.Contains(KeyOf(member));

    private static bool IsListOfTargets(JsonElement list) => list.ValueKind == JsonValueKind.Array
        && list.EnumerateArray()
            .Where(item => item.ValueKind == JsonValueKind.Object)
            .SelectMany(item => item.EnumerateObject())
            .Any(member => OfTarget.Intersect(OfData).Contains(KeyOf(member)));

    /// <summary>Whether the outermost level lists states, each with its actions. One may be called start.</summary>
    private static bool IsBareTable(JsonElement root)
    {
        static bool IsState(JsonProperty each) => each.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array
            && !Names.IsNearMiss(KeyOf(each), "transitions");
        return root.ValueKind == JsonValueKind.Object
            ? root.GetPropertyCount() > 0 && root.EnumerateObject().All(IsState)
            : GymTable.Recognizes(root);
    }

    private static Finding Doubt(ProblemJson json, string name)
    {
        string key = Names.Key(name);
        bool IsMeant(string known) => key.Contains(known, StringComparison.Ordinal) || Names.IsNearMiss(key, known);
        string hint = Array.Find(OfData, known => !json.Has(known) && IsMeant(known)) is { } meant
            ? $"Did you mean {meant}?"
            : $"The keys are: {string.Join(", ", OfData)}.";
        return Audits.Doubt(
            code: 111,
            $"{TextInput.Quote(name)} is not a key of a problem. {hint} A remark's name may begin with _.",
            otherwise: "it can be ignored");
    }
}
