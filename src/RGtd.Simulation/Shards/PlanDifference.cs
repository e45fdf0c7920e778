using System.Text.Json;

namespace RGtd.Simulation;

/// <summary>Tells whether two shards are of the same experiment.</summary>
internal static class PlanDifference
{
    private const int LongestShownValues = 70;

    // Each machine may have the same files under paths of its own. The others follow from the rest, and a processor
    // or a release may round, word or keep them in its own way.
    private static readonly string[] NotDefining =
    [
        "command", "source",
        "references", "reachable", "start", "targetStarts", "keepsCurves", "warnings", "warningCodes",
    ];

    /// <summary>The first thing in which two plans differ, in words, or null if there is none.</summary>
    public static string? Between(Plan first, Plan second)
    {
        Dictionary<string, string> ours = Members(first);
        Dictionary<string, string> theirs = Members(second);
        string? key = ours.Keys.Union(theirs.Keys)
            .Except(NotDefining)
            .FirstOrDefault(name => ours.GetValueOrDefault(name) != theirs.GetValueOrDefault(name));
        if (key is null)
        {
            return null;
        }

        string values = $"{ours.GetValueOrDefault(key, "none")} against {theirs.GetValueOrDefault(key, "none")}";
        return values.Length < LongestShownValues ? $"{key} ({values})" : key;
    }

    private static Dictionary<string, string> Members(Plan plan)
    {
        JsonElement json = ShardJsonContext.Codec.ToElement(new PlanJson(plan));
        return json.EnumerateObject().ToDictionary(member => member.Name, member => member.Value.GetRawText());
    }
}
