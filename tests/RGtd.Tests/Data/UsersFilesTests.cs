using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>
/// Files as people save them. A case in Samples/cases/cases.json has a command to <c>run</c>, the reason <c>why</c> it
/// is there, and expectations that must all hold: the <c>right</c> numbers, the <c>same</c> limit as a command on a
/// clean file, and a pattern that <c>names</c> a doubt in the messages. Its <c>exit</c> code is 0 unless it has one.
/// </summary>
[TestClass]
public sealed class UsersFilesTests
{
    private static readonly string[] Expectations = ["right", "same", "names"];

    public static IEnumerable<(int Number, string Name)> Cases =>
        AllCases().Index().Select(each => (each.Index, $"{each.Item!["folder"]}: {each.Item["run"]}"));

    [TestMethod]
    [DynamicData(nameof(Cases))]
    public void TheResultIsRightAndEveryDoubtIsNamed(int number, string name)
    {
        JsonObject item = AllCases()[number]!.AsObject();
        string[] expected = [.. item.Select(pair => pair.Key).Except(["folder", "run", "why", "exit"])];
        Assert.IsNotEmpty(expected);
        CollectionAssert.IsSubsetOf(expected, Expectations);

        string folder = (string)item["folder"]!;
        ToolRun run = Run(folder, (string)item["run"]!);
        Assert.AreEqual((int?)item["exit"] ?? 0, run.Code, run.Error);
        if (item["same"] is { } clean)
        {
            double[] limit = Run(folder, (string)clean!).Succeeded().Json["limit"].Numbers();
            Expect.Close(limit, run.Json["limit"].Numbers(), 1e-6, name);
        }

        foreach ((string key, JsonNode? wanted) in item["right"]?.AsObject() ?? [])
        {
            AssertAgrees(key, wanted!, run.Json);
        }

        if (item["names"] is { } pattern)
        {
            string messages = run.Error.Replace(Sample.Path($"cases/{folder}"), "", StringComparison.Ordinal);
            const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.Singleline;
            Assert.MatchesRegex(new Regex((string)pattern!, Options), messages);
        }
    }

    [TestMethod]
    [DataRow("time-limit-as-done", "log.csv --gamma 0.9", "--time-limit 6", -7.0315)]
    public void TheAdviceLeadsToTheRightValue(string folder, string input, string advice, double value)
    {
        string command = $"solve {input}";
        ToolRun refused = Run(folder, command);
        Assert.Contains(advice, (string)refused.Json["error"]!["message"]!);
        AssertAgrees("startValue.estimate", value, Run(folder, $"{command} {advice}").Succeeded().Json);
    }

    private static JsonArray AllCases() => Sample.Json("cases/cases.json").AsArray();

    private static ToolRun Run(string folder, string command)
    {
        string InFolder(string word)
        {
            string path = Sample.Path($"cases/{folder}/{word}");
            return Path.Exists(path) ? path : word;
        }

        return ToolRun.OfArguments([.. command.Split(' ').Select(InFolder), "--json"]);
    }

    /// <summary>
    /// A list is compared with as many leading entries as it has. The right numbers have four decimals, and the
    /// automatic c may shrink R-GTD's by about 0.1%.
    /// </summary>
    private static void AssertAgrees(string key, JsonNode wanted, JsonNode output)
    {
        static double[] Listed(JsonNode node) => node is JsonArray ? node.Numbers() : [(double)node];
        double[] expected = Listed(wanted);
        double[] actual = Listed(key.Split('.').Aggregate(output, (node, part) => node[part]!));
        double shrinkage = key is "limit" or "values" ? 0 : 0.0015 * expected.Max(Math.Abs);
        foreach ((int i, double value) in expected.Index())
        {
            Assert.AreEqual(value, actual[i], 1e-4 + shrinkage, key);
        }
    }
}
