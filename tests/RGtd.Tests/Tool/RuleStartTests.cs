using System.Text.Json.Nodes;

namespace RGtd.Tests;

[TestClass]
public sealed class RuleStartTests
{
    private const string OnBaird = "run baird --rule {} --step-size 2^-8 --runs 2 --json";

    private static readonly string TailTd = Sample.Path("rules/TailTd.cs.txt");

    [TestMethod]
    [DataRow("0")]
    [DataRow("3000")]
    public void AnAverageOfAnIterateThatStartsAtZeroIsNamed(string burnIn)
    {
        JsonNode json = ToolRun.Of($"{OnBaird} --steps 5000 --parameter burnIn={burnIn}", TailTd).Succeeded().Json;
        Assert.Contains("RGTD414", json["warningCodes"].Texts());
    }

    [TestMethod]
    [DataRow("rules/TargetModulo.cs.txt")]
    [DataRow("release-1.1/rules/CenteredTd.cs.txt")]
    public void ARuleThatKeepsItsStartIsNot(string rule)
    {
        JsonNode json = ToolRun.Of($"{OnBaird} --steps 50", Sample.Path(rule)).Succeeded().Json;
        Assert.DoesNotContain("RGTD414", json["warningCodes"].Texts());
    }

    [TestMethod]
    [DataRow("auto")]
    [DataRow("written")]
    public void AMarkedIterateStartsWhereTdDoes(string kernel)
    {
        using var scratch = new Scratch();
        string marked = File.ReadAllText(TailTd).Replace("Vector w;", "[InitialWeights] Vector w;", StringComparison.Ordinal);
        string rule = scratch.Write("Marked.cs", marked);

        // With a burn-in as long as the run, the average is the iterate itself, which is TD.
        const string Run = "run random --rule {} --runs 2 --steps 300 --algorithm tail-td,td --parameter burnIn=300";
        string command = $"{Run} --kernel {kernel} --json";
        JsonNode json = ToolRun.Of(command, rule).Succeeded().Json;

        Assert.DoesNotContain("RGTD414", json["warningCodes"].Texts());
        Expect.Close(json["results"]![1]!["meanTheta"].Numbers(), json["results"]![0]!["meanTheta"].Numbers(), 1e-12);
    }

    [TestMethod]
    public void ACountTooLargeForSinglePrecisionIsRefused()
    {
        const string Run = "run boyan --rule {} --step-size 2^-8 --runs 1 --precision single --sampling iid --json --steps";
        string rule = Sample.Path("rules/TargetModulo.cs.txt");
        Assert.Contains(
            "single precision rounds", ToolRun.Of($"{Run} 16777217", rule).Json["error"]!["message"]!.ToString());
        ToolRun.Of($"{Run} 100", rule).Succeeded();
    }
}
