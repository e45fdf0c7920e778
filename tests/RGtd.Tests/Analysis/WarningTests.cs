using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

[TestClass]
public sealed partial class WarningTests
{
    [TestMethod]
    public void TheManualListsEveryCodeOnceAndNoOther()
    {
        string page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Manual/docs/warnings.md"));
        string[] documented = [.. CodeCell().Matches(page.Split("## Errors")[0]).Select(cell => cell.Groups[1].Value)];
        string sources = Path.Combine(AppContext.BaseDirectory, "Sources/RGtd.Data");
        IEnumerable<string> ofAudits = Directory.GetFiles(sources, "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => AuditCode().Matches(File.ReadAllText(file)))
            .Select(code => $"RGTD{code.Groups[1]}");
        IEnumerable<string> ofWarnings = Enum.GetValues<FindingKind>().Select(kind => new Finding(kind, "").Code);
        Assert.AreEqual(string.Join(' ', ofWarnings.Union(ofAudits).Order()), string.Join(' ', documented.Order()));
    }

    [TestMethod]
    [DataRow("solve toy", "RGTD303", "M is singular")]
    [DataRow("solve boyan --c auto,1", "RGTD308", "heavily shrunk")]
    [DataRow("learn {} --gamma 0.9 --algorithm td --step-size 1e-9", "RGTD402", "has not converged")]
    [DataRow("run baird --algorithm td,tdc --step-size 0.01 --runs 2", "RGTD401", "diverged")]
    public void EachWarningInJsonHasItsCodeAtTheSamePlace(string command, string code, string phrase)
    {
        JsonNode output = ToolRun.Of(command + " --json", Sample.Log).Succeeded().Json;
        string[] codes = output["warningCodes"].Texts();
        string[] messages = output["warnings"].Texts();

        Assert.HasCount(messages.Length, codes);
        Assert.Contains(phrase, messages[Array.IndexOf(codes, code)]);
    }

    [TestMethod]
    public void AValueThatAutoShrinksHeavilyIsLeftOutWhereNoIntervalAllowsForThat()
    {
        const string Log = """
            episode,phi_0,phi_1,phi_2,reward,terminated,rho
            0,1,1.0,0.9,0,0,0.2
            0,1,0.1,0.8,2,0,1.8
            0,1,0.6,0.6,4,0,0.2
            0,1,1.0,0.6,4,1,1.8
            1,1,0.5,0.4,2,0,0.2
            1,1,0.9,0.4,2,0,1.8
            1,1,0.4,0.9,1,0,0.2
            1,1,0.2,0.0,2,1,0.2
            2,1,0.1,0.5,4,0,0.2
            2,1,1.0,0.4,3,0,1.8
            2,1,0.8,0.4,3,0,0.2
            2,1,1.0,0.4,3,1,0.2
            """;
        using var scratch = new Scratch();
        ToolRun run = ToolRun.Of("solve {} --gamma 0.99 --json", scratch.Write("log.csv", Log));
        JsonNode value = run.Succeeded().Json["startValue"]!;
        Assert.Contains("RGTD308", value["reasonCodes"].Texts());
        Assert.IsNull(value["estimate"]);
    }

    [TestMethod]
    public void TheWarningsOfAShardWithoutCodesAreKept()
    {
        ExperimentResult merged = Shards.Merge(Sample.Path("stored"));
        Assert.Contains("linearly dependent", merged.Warnings[0]);
        Assert.AreEqual("RGTD100", merged.WarningCodes[0]);
    }

    [GeneratedRegex(@"^\| (RGTD\d+) \|", RegexOptions.Multiline)]
    private static partial Regex CodeCell();

    [GeneratedRegex(@"\b(?:code:|Code =) (\d{3})")]
    private static partial Regex AuditCode();
}
