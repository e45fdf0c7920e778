using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>A value that is not as a release printed it.</summary>
/// <param name="Key">Its path without indices, such as <c>results[].final.valueError.mean</c>.</param>
/// <param name="Detail">Where it is exactly, and how it differs.</param>
internal sealed record Difference(string Key, string Detail)
{
    public bool IsAtOrUnder(string key) => Regex.IsMatch(Key, $@"^{Regex.Escape(key)}($|[.\[])");
}

/// <summary>Compares JSON with what an earlier release printed. Keys may be added, but none may go or change.</summary>
/// <param name="tolerance">For numbers.</param>
internal sealed partial class ReleasedJson(double tolerance)
{
    /// <summary>Sums may be taken in another order, which shows sooner in what is named as of single precision.</summary>
    public static double ToleranceOf(string name) => name.Contains("single", StringComparison.Ordinal) ? 1e-4 : 1e-9;

    /// <summary>The keys that are gone, or whose values have another type. A list's first item stands for it.</summary>
    public static IEnumerable<Difference> InShape(JsonNode? released, JsonNode? now, string path = "") =>
        (released, now) switch
        {
            _ when KindOf(released) != KindOf(now) => [Differ(path, released, now)],
            (JsonObject members, JsonObject others) => InMembers(members, others, path, InShape),
            (JsonArray and [var first, ..], JsonArray and [var other, ..]) => InShape(first, other, $"{path}[0]"),
            _ => [],
        };

    public IEnumerable<Difference> InValues(JsonNode? released, JsonNode? now, string path = "") =>
        (released, now) switch
        {
            _ when KindOf(released) != KindOf(now) || Prose().IsMatch(path) => InShape(released, now, path),
            (JsonObject members, JsonObject others) => InMembers(members, others, path, InValues),
            (JsonArray items, JsonArray others) when items.Count == others.Count =>
                items.SelectMany((item, index) => InValues(item, others[index], $"{path}[{index}]")),
            (JsonValue value, JsonValue other) when IsKept(value, other) => [],
            (null, null) => [],
            _ => [Differ(path, released, now)],
        };

    private static IEnumerable<Difference> InMembers(
        JsonObject released,
        JsonObject now,
        string path,
        Func<JsonNode?, JsonNode?, string, IEnumerable<Difference>> compare) =>
        from member in released
        let inner = $"{path}.{member.Key}".TrimStart('.')
        from difference in now.ContainsKey(member.Key)
            ? compare(member.Value, now[member.Key], inner)
            : [Differ(inner, member.Value, "left out")]
        select difference;

    private static JsonValueKind KindOf(JsonNode? node) => (node?.GetValueKind() ?? JsonValueKind.Null) switch
    {
        JsonValueKind.False => JsonValueKind.True,
        var kind => kind,
    };

    private static Difference Differ(string path, JsonNode? released, JsonNode? now)
    {
        static string Short(JsonNode? node) => string.Concat((node?.ToJsonString() ?? "null").Take(200));
        return new(Index().Replace(path, "[]"), $"{path} was {Short(released)}, and is {Short(now)}.");
    }

    /// <summary>The release named the samples from their own folder, where no path needed quotes.</summary>
    private static string FromSamples(string text) =>
        text.Replace(Sample.Path(""), "", StringComparison.Ordinal).Replace("'", "", StringComparison.Ordinal)
            .Replace('\\', '/').Replace(" /", " ", StringComparison.Ordinal).TrimStart('/');

    /// <summary>Sentences for people. A warning and a reason are still counted, and their codes compared.</summary>
    [GeneratedRegex(
        """
        (^|\.)(warnings|reasons)\[\d+\]$ | (^|\.)(reading|ranking)\.notes$ | (^|\.)startValue\.note$ | ^error\.message$
        | ^settings$ | ^sections\[\d+\]\.(description|claims\[\d+\]\.(statement|evidence))$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Prose();

    [GeneratedRegex(@"\[\d+\]")]
    private static partial Regex Index();

    private bool IsKept(JsonValue released, JsonValue now)
    {
        if (released.GetValueKind() == JsonValueKind.Number)
        {
            return AreClose((double)released, (double)now);
        }

        (string before, string after) = (released.ToString(), now.ToString());
        return (released.Parent is JsonObject ? released.GetPropertyName() : null) switch
        {
            "command" or "flags" => HaveTheSameWords(FromSamples(before).Split(' '), FromSamples(after).Split(' ')),

            // What follows "specialized" or "generic" describes the processor.
            "kernel" => before.Split(' ')[0] == after.Split(' ')[0],

            // Merged shards keep the version that ran them.
            "rgtdVersion" => after == before || after == Plan.ThisRelease,
            _ => after == before,
        };
    }

    /// <summary>A word may be a number that was worked out, such as the automatic c.</summary>
    private bool HaveTheSameWords(string[] released, string[] now)
    {
        static double Number(string word) =>
            double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
        bool IsSame(string before, string after) => before == after || AreClose(Number(before), Number(after));
        return released.Length == now.Length && released.Zip(now, IsSame).All(isSame => isSame);
    }

    private bool AreClose(double released, double now) =>
        Math.Abs(released - now) <= tolerance * Math.Max(1, Math.Abs(released));
}
