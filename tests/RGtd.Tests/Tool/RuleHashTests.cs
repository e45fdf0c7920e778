using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>A rule is known by all that it computes with, and files from release 1.1 still find theirs.</summary>
[TestClass]
public sealed class RuleHashTests
{
    private const string Sweep = "run boyan --rule {} --step-size 0.1 --runs 2 --steps 20 --record-every 10 --out {}";
    private const string Learn = "learn {} --gamma 0.9 --step-size 0.01 --rule {}";

    private static readonly string Outside = Sample.Path("release-1.1/rules/OutsideConst.cs.txt");
    private static readonly string Traces = Sample.Path("reference/traces.csv");

    [TestMethod]
    [DataRow("static class K { public const double X = #; }", "", "K.X")]
    [DataRow("static class K { public const double X = Y; const double Y = #; }", "", "K.X")]
    [DataRow("static class K { const double X = #; public static double F(double x = X) => x; }", "", "K.F()")]
    [DataRow("static class K { public const double X = #; }", "const double Y = K.X;", "Y")]
    [DataRow("static class K { public const double X = #; }", "[Parameter(Default = K.X)] double p;", "p")]
    [DataRow("enum K { X = # }", "", "(int)K.X")]
    public void AConstantFromOutsideIsPartOfTheHash(string outside, string member, string factor)
    {
        string HashWith(string value)
        {
            string source = $$"""
                using RGtd.Rules;
                {{outside.Replace("#", value, StringComparison.Ordinal)}}
                [GtdRule("r")]
                partial struct R { [Weights] Vector t; {{member}} void Update(in Step s) => t *= {{factor}}; }
                """;
            string generated = new Compiled(source).Result.GeneratedSources[0].SourceText.ToString();
            return generated.Split('\n').Single(line => line.Contains("Definition = new(", StringComparison.Ordinal));
        }

        Assert.AreNotEqual(HashWith("2"), HashWith("3"));
        Assert.AreEqual(HashWith("2"), HashWith("1 + 1"));
    }

    [TestMethod]
    public void AChangedConstantStopsShardsAndModels()
    {
        using var scratch = new Scratch();
        string edited = File.ReadAllText(Outside).Replace("Gain = 1", "Gain = 2", StringComparison.Ordinal);
        string changed = scratch.Write("Changed.cs", edited);
        string shards = scratch["shards"];
        ToolRun.Of($"{Sweep} --shard 1/2", Outside, shards).Succeeded();
        ToolRun.Of($"{Sweep} --shard 2/2", changed, shards).Succeeded();
        ToolRun.Of($"{Learn} --save {{}}", Traces, Outside, scratch["model.json"]).Succeeded();

        Assert.Contains("differ in settings", ToolRun.Of("merge {}", shards).Error);
        Assert.Contains("another experiment", ToolRun.Of($"{Sweep} --shard 1/2", changed, shards).Error);
        Assert.AreEqual(2, ToolRun.Of($"{Learn} --resume {{}}", Traces, changed, scratch["model.json"]).Code);
    }

    [TestMethod]
    [DataRow("OutsideConst", "model-outside-constant", true)]
    [DataRow("CenteredTd", "model-own-rule", false)]
    public void AModelOfRelease11IsDoubtedOnlyWhereItsHashCannotTell(string rule, string model, bool isDoubted)
    {
        string ruleFile = Sample.Path($"release-1.1/rules/{rule}.cs.txt");
        string modelFile = Sample.Path($"release-1.1/stored/{model}.json");
        JsonNode json = ToolRun.Of("learn {} --rule {} --resume {} --json", Traces, ruleFile, modelFile).Succeeded().Json;

        string hash = (string)json["results"]![0]!["ruleSha256"]!;
        Assert.AreEqual(isDoubted, json["warningCodes"].Texts().Contains("RGTD412"));
        Assert.AreEqual(!isDoubted, File.ReadAllText(modelFile).Contains(hash, StringComparison.Ordinal));
    }

    [TestMethod]
    public void ASweepThatAnotherReleaseBeganIsNeitherOverwrittenNorMixedIn()
    {
        using var scratch = new Scratch();
        const string First = "shard-1-of-2.json";
        string released = File.ReadAllText(Sample.Path($"release-1.1/stored/outside-constant/{First}"));
        scratch.Write(First, released);

        ToolRun again = ToolRun.Of($"{Sweep} --shard 1/2", Outside, scratch.Root);
        ToolRun.Of($"{Sweep} --shard 2/2", Outside, scratch.Root).Succeeded();
        ToolRun merged = ToolRun.Of("merge {} --rule {}", scratch.Root, Outside);

        Assert.AreEqual((2, 2), (again.Code, merged.Code));
        Expect.Mentions(again.Error, "rgtdVersion", "1.1.0");
        Expect.Mentions(merged.Error, "rgtdVersion", "1.1.0");
        Assert.AreEqual(released, File.ReadAllText(scratch[First]));
    }
}
