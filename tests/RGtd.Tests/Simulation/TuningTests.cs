using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>
/// What <c>run</c> does with its defaults, and what it leaves out where the closed form does not apply.
/// </summary>
[TestClass]
public sealed class TuningTests
{
    [TestMethod]
    public void ThePapersAlgorithmLearnsWithTheDefaultsAndItsFlagsRepeatIt()
    {
        const string Run = "run random --steps 5000 --json";
        ToolRun tuned = ToolRun.Of($"{Run} --algorithm rgtd").Succeeded();
        JsonNode result = tuned.Json["results"]!.AsArray().Single()!;
        Assert.AreEqual(0, (int)result["diverged"]!);

        // Ten weights that are uniform on [0, 1] start about √(10/3) from the true ones, which are near 0.
        Assert.IsLessThan(0.3, Mean(result, "parameterError"));

        string flags =
            tuned.Error.Split('\n').Single(line => line.StartsWith("chose: ", StringComparison.Ordinal))[7..];
        ToolRun given = ToolRun.Of($"{Run} {flags}").Succeeded();
        Assert.AreEqual(result.ToJsonString(), given.Json["results"]![0]!.ToJsonString());
        Assert.DoesNotContain("chose", given.Error);
    }

    [TestMethod]
    public void OnTheSingularProblemRGtdForgetsAStartThatGtd2Cannot()
    {
        JsonNode json = ToolRun.Of("run singular --steps 5000 --runs 8 --json").Succeeded().Json;
        JsonArray best = json["best"]!.AsArray();
        Assert.AreEqual("rgtd-reduced gtd2", string.Join(' ', best.Select(each => each!["algorithm"])));

        // Both start 100 along the null space of M.
        Assert.IsLessThan(1, Mean(best[0]!, "parameterError"));
        Assert.IsGreaterThan(50, Mean(best[1]!, "parameterError"));
    }

    [TestMethod]
    public void OnlyWhatIsLeftOpenIsTunedAndTheRunsHaveNoSayInIt()
    {
        const string Run =
            "run boyan --algorithm rgtd-reduced,td --for rgtd-reduced:step-size=0.01,0.02 --steps 500 --json";
        static string[] Settings(string line) =>
        [
            .. ToolRun.Of(line).Succeeded().Json["results"]!.AsArray()
                .Select(each => $"{each!["c"]} {each["stepSize"]}"),
        ];

        string[] settings = Settings($"{Run} --runs 1");
        string c = settings[0].Split(' ')[0];
        CollectionAssert.AreEqual(new[] { $"{c} 0.01", $"{c} 0.02", settings[2] }, settings);
        CollectionAssert.AreEqual(settings, Settings($"{Run} --runs 5 --metrics rmspbe --threads 1"));
    }

    [TestMethod]
    public void AJobKeepsWhatWasTunedAndItsShardsMergeToOneRun()
    {
        using var scratch = new Scratch();
        const string Run = "run walk-inverted --algorithm rgtd,tdc --runs 3 --steps 300";
        ToolRun.Of($"{Run} --pack {{}}", scratch["job"]).Succeeded();
        Assert.HasCount(2, RGtd.Cli.Job.Load(scratch["job"]).Choices.Tuned!.Value);

        ToolRun.Of("run --job {} --shard 1/2 --out {}", scratch["job"], scratch.Root).Succeeded();
        ToolRun.Of($"{Run} --shard 2/2 --out {{}}", scratch.Root).Succeeded();
        Assert.AreEqual(ToolRun.Of($"{Run} --json").Output, ToolRun.Of("merge {} --json", scratch.Root).Output);
    }

    /// <summary>
    /// The toy problem weighs its states alike, but its trajectories spend two thirds of their time in one.
    /// </summary>
    [TestMethod]
    [DataRow("iid", true)]
    [DataRow("trajectory", false)]
    public void ADistanceIsMeasuredOnlyFromAPointThatTheSamplesLeadTo(string sampling, bool isMeasured)
    {
        string run =
            $"run toy --algorithm rgtd-reduced --c 1 --step-size 0.01 --steps 100 --sampling {sampling} --json";
        JsonNode result = ToolRun.Of(run).Succeeded().Json["results"]![0]!;
        Assert.AreEqual(isMeasured, result["final"]!["fixedPointDistance"] is not null);
        Assert.AreEqual(isMeasured, result["closedForm"]!.AsObject().Count > 0);
        Assert.AreEqual(isMeasured ? 0 : 2, ToolRun.Of($"{run} --metrics fixedPointDistance").Code);
    }

    [TestMethod]
    public void NoDistanceIsMeasuredWhereTheBehaviorLacksTheTargetsActions()
    {
        var problem = new FiniteProblem(new()
        {
            Discount = 0.5,
            Edges = [new(0, 0, 0, 1, 1), new(0, 1, 0, 1, 5)],
            Behavior = [[1, 0]],
        });
        Assert.DoesNotContain(Metric.FixedPointDistance, new Experiment(problem) { Steps = 10 }.Run().Metrics);
    }

    private static double Mean(JsonNode result, string metric) => (double)result["final"]![metric]!["mean"]!;
}
