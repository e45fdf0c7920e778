using System.Text.Json;
using System.Text.Json.Serialization;

namespace RGtd.Tests;

/// <summary>
/// What was changed on purpose for one locked command or page. Samples/upgrades.json lists these by the heading of
/// CHANGELOG.md that explains them, and then by a name such as <c>1.2/solve-labels</c> or <c>1.2/ranking.md</c>.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Upgrade
{
    public static Dictionary<string, Dictionary<string, Upgrade>> ByHeading { get; } =
        Sample.Json("upgrades.json")
            .Deserialize<Dictionary<string, Dictionary<string, Upgrade>>>(JsonSerializerOptions.Web)!;

    /// <summary>For a command: the words to add, so that it gives the old result. They must be needed.</summary>
    public string[] Add { get; init; } = [];

    /// <summary>For a command: the keys that differ now, such as <c>results[].final</c>. Each must differ.</summary>
    public string[] Moved { get; init; } = [];

    /// <summary>For a page: some text of its code or its outputs, and what takes its place.</summary>
    public Dictionary<string, string> Replace { get; init; } = [];

    /// <summary>Those of one name, under any heading.</summary>
    public static Upgrade[] AllOf(string name) =>
        [.. ByHeading.Values.Select(upgrades => upgrades.GetValueOrDefault(name)).OfType<Upgrade>()];

    /// <summary>The same, taken together.</summary>
    public static Upgrade Of(string name) => new()
    {
        Add = [.. AllOf(name).SelectMany(upgrade => upgrade.Add)],
        Moved = [.. AllOf(name).SelectMany(upgrade => upgrade.Moved)],
        Replace = AllOf(name).SelectMany(upgrade => upgrade.Replace).ToDictionary(),
    };
}
