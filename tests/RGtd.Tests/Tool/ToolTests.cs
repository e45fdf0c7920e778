using System.Reflection;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

[TestClass]
public sealed class ToolTests
{
    [TestMethod]
    [DataRow("specialized")]
    [DataRow("generic")]
    public void ListsOfSettingsRunInOrderAndMatchTheReference(string kernel)
    {
        const string Lists = "--algorithm rgtd,rgtd-reduced,gtd2,ridge,tdc,tdrc,td --importance next,all";
        string command = $"learn {{}} --gamma 0.9 {Lists} --c 2 --step-size 1/(k+30) --kernel {kernel} --json";
        JsonNode output = ToolRun.Of(command, Sample.Log).Succeeded().Json;
        var expected = Sample.Json("reference/log.expected.json").AsObject().Skip(1).ToArray();
        Assert.AreEqual((20, 14), ((int)output["transitions"]!, output["results"]!.AsArray().Count));
        foreach (((string name, JsonNode? weights), JsonNode? result) in expected.Zip(output["results"]!.AsArray()))
        {
            Assert.AreEqual(name, $"{result!["algorithm"]} {result["importance"]}");
            Assert.StartsWith(kernel, (string)result["kernel"]!);
            foreach ((string vector, JsonNode? values) in weights!.AsObject())
            {
                Expect.Close(values.Numbers(), result[vector].Numbers(), 1e-12, name);
            }
        }
    }

    [TestMethod]
    public void ADivergedSettingHasNullWeightsAndOnlyAllOfThemFailTheRun()
    {
        const string Learn = "learn {} --gamma 0.9 --algorithm rgtd --c 1 --step-size 0.01,1e9 --json";
        ToolRun some = ToolRun.Of(Learn, Sample.Log).Succeeded();
        JsonObject diverged = some.Json["results"]![1]!.AsObject();
        string[] nullKeys = [.. diverged.Where(member => member.Value is null).Select(member => member.Key)];
        Assert.IsTrue((bool)diverged["diverged"]!);
        CollectionAssert.IsSubsetOf((string[])["theta", "lambda"], nullKeys);
        Assert.Contains("warning: RGTD401: rgtd c=1 step=1000000000 diverged", some.Error);

        ToolRun all = ToolRun.Of("run baird --algorithm td --step-size 0.1 --steps 5000 --json");
        Assert.AreEqual((3, 30), (all.Code, (int)all.Json["results"]![0]!["diverged"]!));
    }

    [TestMethod]
    public void JsonHasTheKeysThatScriptsRelyOn()
    {
        static void Has(JsonNode? node, string keys) =>
            Assert.IsEmpty(keys.Split(' ').Except(node!.AsObject().Select(member => member.Key)));
        JsonNode solve = ToolRun.Of("solve walk-dependent --c auto,1 --path --json").Succeeded().Json;
        Has(solve, "formatVersion featureRank rank singular sigma rgtd limit gtd2 projected values startValue");
        Has(solve, "bounds warnings path algorithms objectives conditionNumbers");
        Has(solve["startValue"], "estimate true");
        Has(solve["gtd2"], "theta nullSpace");
        Has(solve["bounds"], "k gamma c0 shrinkage distance prediction");
        Expect.Warning(solve["warnings"].Texts(), "c = 1", "heavily shrunk");

        JsonNode ofLog = ToolRun.Of("solve {} --gamma 1 --json", Sample.OfTheManual("random-walk.csv")).Json;
        Has(ofLog["startValue"], "estimate low high note trusted reasons improvement checks");

        JsonNode result = ToolRun.Of("run toy --steps 10 --json").Succeeded().Json["results"]![0]!;
        Has(result, "algorithm c stepSize kernel diverged meanTheta final average");
        Has(result["average"], "parameterError valueError rmspbe fixedPointDistance");
        Has(result["final"]!["rmspbe"], "mean std q1 median q3");
    }

    [TestMethod]
    [DataRow("fly", "fly")]
    [DataRow("learn", "argument missing")]
    [DataRow("learn {}", "--gamma is required")]
    [DataRow("learn {} --gamma 2", "gamma) is 2")]
    [DataRow("learn {} --gamma high", "--gamma: 'high'")]
    [DataRow("learn {} --gamma 0,9", "--gamma: '0,9'")]
    [DataRow("learn {} --gamma 1 --gamma 0.5", "--gamma")]
    [DataRow("learn {} --gamma 1 --kernel 1", "--kernel: '1' is not one of")]
    [DataRow("learn {} --gamma 1 --c 0", "--c: c is 0")]
    [DataRow("learn {} --gamma 1 --step-size 1/k", "--step-size: '1/k'")]
    [DataRow("learn {} --gamma 1 --algorithm sarsa", "Choose from: rgtd")]
    [DataRow("learn {} --gamma 1 --epochs 0", "--epochs: '0'")]
    [DataRow("learn {} --gamma 1 --column payoff", "ROLE=NAME")]
    [DataRow("learn {} --gamma 1 --column gain=reward", "not a column that a log can have")]
    [DataRow("learn {} --gamma 1 --save {}", "also an input")]
    [DataRow("learn {} --gamma 1 --gama 1", "--gama")]
    [DataRow("learn missing.csv --gamma 1", "missing.csv: there is no such file")]
    [DataRow("solve biard", "neither a file nor a built-in")]
    [DataRow("solve toy --gamma 0.5", "does not apply to a built-in")]
    [DataRow("run toy --shard 3/2 --out x", "--shard: '3/2'")]
    [DataRow("run toy --shard 1/2", "needs --out")]
    [DataRow("run toy --out {}", "is a file, not a folder")]
    [DataRow("run toy --runs 2000000000", "The number of runs")]
    [DataRow("run toy --start-scale 5", "Only the problem 'singular'")]
    [DataRow("run {}", "a problem is a JSON file")]
    [DataRow("sample toy --steps 5 --out x.parquet", "written as CSV")]
    [DataRow("reproduce everything", "Choose from: nonsingular")]
    [DataRow("merge nowhere", "no such folder")]
    public void BadUsageExitsWith2AndSaysWhy(string line, string phrase)
    {
        ToolRun run = ToolRun.Of(line, Sample.Log, Sample.Log);
        Assert.AreEqual((2, ""), (run.Code, run.Output));
        Expect.Mentions(run.Error, "error: ", phrase);
    }

    [TestMethod]
    public void OnALogTheTheoryFollowsOnlyOnRequest()
    {
        string log = Sample.Path("release-1.0/walk.csv");
        string brief = ToolRun.Of("solve {} --gamma 1", log).Succeeded().Output;
        Expect.Mentions(brief, "start value", "95% interval", "verdict", "weighted doubly robust");
        Assert.DoesNotContain("sigma", brief);
        string whole = ToolRun.Of("solve {} --gamma 1 --theory", log).Output;
        Expect.Mentions(whole, "verdict", "sigma", "limit (LSTD)", "gtd2");
    }

    [TestMethod]
    public void ProgressShowsEvenWhereNoShareIsKnownAndLeavesTheScreenClean()
    {
        using var screen = new StringWriter();
        var progress = new Cli.ProgressLine(screen, isInteractive: true);
        progress.Show();
        progress.Report(0.5);
        progress.Show();
        progress.Without(() => screen.Write("result"));
        Assert.MatchesRegex(@"^\rworking, \d+ s\r50% done, \d+ s\r +\rresult$", screen.ToString());
    }

    [TestMethod]
    public void TheToolShipsKernelsForItsListedSizes()
    {
        GtdKernelsAttribute declared = typeof(Cli.Tool).Assembly.GetCustomAttribute<GtdKernelsAttribute>()!;
        int[] listed = [.. Enumerable.Range(1, 16), 20, 24, 32, 48, 64];
        CollectionAssert.AreEqual(listed, declared.FeatureCounts.ToArray());

        JsonNode run = ToolRun.Of("run frozen-lake --steps 1 --kernel specialized --json").Json;
        Assert.StartsWith("specialized (16", (string)run["results"]![0]!["kernel"]!);
    }
}
