using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>Files as people save them. Samples/cases/cases.json has the right result for each, and the reason.</summary>
[TestClass]
public sealed class UsersFilesTests
{
    public static IEnumerable<(int Number, string Name)> Cases =>
        AllCases().Index().Select(each => (each.Index, $"{each.Item!["folder"]}: {each.Item["run"]}"));

    [TestMethod]
    [DynamicData(nameof(Cases))]
    public void TheResultIsRightOrTheDoubtIsNamed(int number, string name)
    {
        JsonNode item = AllCases()[number]!;
        string folder = (string)item["folder"]!;
        ToolRun run = Run(folder, (string)item["run"]!);
        if (item["same"] is { } clean)
        {
            Expect.Close(Run(folder, (string)clean!).Json["limit"].Numbers(), run.Succeeded().Json["limit"].Numbers(), 1e-6, name);
        }
        else if (item["right"] is JsonObject right)
        {
            foreach ((string key, JsonNode? wanted) in right)
            {
                AssertAgrees(wanted!, key.Split('.').Aggregate(run.Succeeded().Json, (node, part) => node[part]!), name);
            }
        }
        else
        {
            string messages = run.Error.Replace(Sample.Path($"cases/{folder}"), "", StringComparison.Ordinal);
            Assert.MatchesRegex(new Regex((string)item["names"]!, RegexOptions.IgnoreCase | RegexOptions.Singleline), messages);
        }
    }

    [TestMethod]
    [DataRow("time-limit-as-done", "log.csv", "--time-limit 6", -7.0315)]
    [DataRow("no-intercept", "log.csv --gamma 0.99", "--intercept", 10.367)]
    public void TheAdviceLeadsToTheRightValue(string folder, string input, string advice, double value)
    {
        string command = input.Contains("--gamma", StringComparison.Ordinal) ? $"solve {input}" : $"solve {input} --gamma 0.9";
        ToolRun doubted = Run(folder, command);
        Assert.Contains(advice, doubted.Error);
        Assert.IsFalse((bool)doubted.Json["startValue"]!["trusted"]!);
        Assert.AreEqual(value, (double)Run(folder, $"{command} {advice}").Json["startValue"]!["estimate"]!, 0.003 * Math.Abs(value));
    }

    private static JsonArray AllCases() => Sample.Json("cases/cases.json").AsArray();

    private static ToolRun Run(string folder, string command)
    {
        string InFolder(string word) => Sample.Path($"cases/{folder}/{word}") is var path && Path.Exists(path) ? path : word;
        return ToolRun.OfArguments([.. command.Split(' ').Select(InFolder), "--json"]);
    }

    /// <summary>A list is compared with as many leading entries as it has. The automatic c may shrink by 0.1%.</summary>
    private static void AssertAgrees(JsonNode wanted, JsonNode found, string name)
    {
        static double[] Listed(JsonNode node) => node is JsonArray ? node.Numbers() : [(double)node];
        double[] expected = Listed(wanted);
        double[] actual = Listed(found);
        foreach ((int i, double value) in expected.Index())
        {
            Assert.AreEqual(value, actual[i], 0.003 * expected.Max(Math.Abs), name);
        }
    }
}
