using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>
/// Files that are easily misread, in Samples/doubts, and logs that mislead a ranking, in Samples/choices. A case in
/// cases.json has a command to <c>run</c> in its folder of files.zip. If the file is ambiguous, the refusal
/// <c>names</c> the cause. The test then follows its <c>advice</c>, perhaps <c>instead</c> of some words, or makes the
/// <c>mend</c> that it asks for. The result must have the <c>right</c> numbers, be the <c>same</c> as that of a clean
/// file, or hold the <c>truth</c>. Only where the log leaves that <c>unsure</c> may it be untrusted.
/// </summary>
[TestClass]
public sealed class DoubtfulFileTests
{
    // The automatic c may shrink a value by about 0.1%, and some right values have only four digits.
    private const double RelativeTolerance = 0.002;

    public static IEnumerable<(string Set, int Number, string Name)> Cases =>
        from set in (string[])["doubts", "choices"]
        from each in CasesOf(set).Index()
        select (set, each.Index, $"{each.Item!["folder"]}: {each.Item["run"]}");

    [TestMethod]
    [DynamicData(nameof(Cases))]
    public void TheValueIsRightOrTheRefusalLeadsToIt(string set, int number, string name)
    {
        JsonNode item = CasesOf(set)[number]!;
        using Scratch folder = Unpacked(set, (string)item["folder"]!);
        string command = (string)item["run"]!;
        if (item["names"] is not null)
        {
            AssertRefusal(item, folder, command);
            if ((item["advice"] ?? item["mend"]) is null)
            {
                return;
            }

            command = Advised(item, command);
            Mend(item, folder);
        }

        JsonNode result = Run(folder, command).Succeeded().Json;
        Assert.IsNotNull(item["right"] ?? item["same"] ?? item["truth"], name);
        foreach ((string key, JsonNode? wanted) in item["right"]?.AsObject() ?? [])
        {
            JsonNode found = key.Split('.').Aggregate(result, (node, part) => node[part]!);
            AssertAgrees(wanted!, found, (double?)item["within"]);
        }

        foreach ((string policy, JsonNode? truth) in item["truth"]?.AsObject() ?? [])
        {
            AssertHolds((double)truth!, Values(result)[policy], item);
        }

        if (item["same"] is { } clean)
        {
            foreach ((string policy, JsonNode value) in Values(Run(folder, (string)clean!).Succeeded().Json))
            {
                Assert.AreEqual((double)value["estimate"]!, (double)Values(result)[policy]["estimate"]!, 1e-9);
            }
        }
    }

    private static JsonArray CasesOf(string set) => Sample.Json($"{set}/cases.json").AsArray();

    private static Scratch Unpacked(string set, string folder)
    {
        var scratch = new Scratch();
        using ZipArchive archive = ZipFile.OpenRead(Sample.Path($"{set}/files.zip"));
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            if (entry.FullName.Split('/', 2) is [var first, var rest] && first == folder)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(scratch[rest])!);
                entry.ExtractToFile(scratch[rest]);
            }
        }

        return scratch;
    }

    private static ToolRun Run(Scratch folder, string command)
    {
        string InFolder(string word) => Path.Exists(folder[word]) ? folder[word] : word;
        return ToolRun.OfArguments([.. command.Split(' ').Select(InFolder), "--json"]);
    }

    private static void AssertRefusal(JsonNode item, Scratch folder, string command)
    {
        ToolRun refused = Run(folder, command);
        Assert.AreEqual(2, refused.Code, refused.Output);

        // A file's name is no explanation.
        string message = (string)refused.Json["error"]!["message"]!;
        message = Regex.Replace(message, $@"{Regex.Escape(folder.Root)}\S*", "");
        var cause = new Regex((string)item["names"]!, RegexOptions.IgnoreCase | RegexOptions.Singleline);
        Assert.MatchesRegex(cause, message);
        if (item["advice"] is { } advice)
        {
            Assert.Contains((string)advice!, message.Split("\nAlso, ")[0]);
        }
    }

    private static string Advised(JsonNode item, string command)
    {
        string? advice = (string?)item["advice"];
        return (string?)item["instead"] is { } replaced
            ? command.Replace(replaced, advice, StringComparison.Ordinal)
            : $"{command} {advice}".TrimEnd();
    }

    private static void Mend(JsonNode item, Scratch folder)
    {
        if (item["mend"]?.Texts() is [var file, var pattern, var replacement])
        {
            folder.Write(file, Regex.Replace(File.ReadAllText(folder[file]), pattern, replacement));
        }
    }

    /// <summary>The candidates of a ranking by name, or the one value of the target.</summary>
    private static Dictionary<string, JsonNode> Values(JsonNode result) => result["candidates"] is JsonArray candidates
        ? candidates.ToDictionary(each => (string)each!["name"]!, each => each!)
        : new() { ["target"] = result["startValue"]! };

    /// <summary>A list is compared with as many leading entries as it has.</summary>
    private static void AssertAgrees(JsonNode wanted, JsonNode found, double? within)
    {
        if (wanted is JsonValue flag && flag.TryGetValue(out bool isSet))
        {
            Assert.AreEqual(isSet, (bool)found);
            return;
        }

        static double[] Listed(JsonNode node) => node is JsonArray ? node.Numbers() : [(double)node];
        double[] expected = Listed(wanted);
        double tolerance = within ?? RelativeTolerance * expected.Max(Math.Abs);
        foreach ((int i, double value) in expected.Index())
        {
            Assert.AreEqual(value, Listed(found)[i], tolerance);
        }
    }

    private static void AssertHolds(double truth, JsonNode value, JsonNode item)
    {
        if ((bool)value["trusted"]!)
        {
            Assert.AreEqual(truth, (double)value["estimate"]!, (double)item["within"]!);
        }
        else
        {
            Assert.IsNotNull(item["unsure"], $"{value["reasons"]}");
            if (value["estimate"] is null)
            {
                return;
            }
        }

        // One interval in twenty misses, so it is stretched by half.
        double low = (double)value["low"]!;
        double high = (double)value["high"]!;
        Assert.AreEqual(truth, (low + high) / 2, 0.75 * (high - low));
    }
}
