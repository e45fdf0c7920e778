using System.Text.Json;

namespace RGtd.Simulation;

/// <summary>Tells whether two shards are of the same experiment.</summary>
internal static class PlanDifference
{
    private const int LongestShownValues = 60;

    /// <summary>The first thing in which two plans differ, in words, or null if there is none.</summary>
    public static string? Between(Plan first, Plan second)
    {
        Dictionary<string, string> ours = Members(first);
        Dictionary<string, string> theirs = Members(second);

        // The command differs whenever anything else does, and says least.
        string? key = ours.Keys
            .OrderBy(name => name == "command")
            .FirstOrDefault(name => ours[name] != theirs[name]);
        if (key is null)
        {
            return null;
        }

        bool isShort = ours[key].Length + theirs[key].Length < LongestShownValues;
        return isShort ? $"{key} ({ours[key]} against {theirs[key]})" : key;
    }

    private static Dictionary<string, string> Members(Plan plan)
    {
        JsonElement json = ShardJsonContext.Codec.ToElement(new PlanJson(plan));
        return json.EnumerateObject().ToDictionary(member => member.Name, member => member.Value.GetRawText());
    }
}
