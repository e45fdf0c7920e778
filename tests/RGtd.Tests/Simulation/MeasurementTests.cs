using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Kept fields, the curves of runs that diverge, and the value error of a simulator.</summary>
[TestClass]
public sealed partial class MeasurementTests
{
    [TestMethod]
    [DataRow("boyan", "tdc", "h")]
    [DataRow("random", "rgtd", "w")]
    [DataRow("walk-tabular", "etd", "followOn")]
    [DataRow("cliff", "tdrc", "h")]
    public void AKeptRecordIsWhereAShorterRunEnds(string problem, string rule, string other)
    {
        var experiment = new Experiment(StandardProblems.Create(problem))
        {
            Grid = new() { Algorithms = [rule], C = rule == "rgtd" ? [2] : [], StepSizes = [StepSize.Constant(0.01)] },
            Runs = 3,
            Steps = 200,
            RecordEvery = 100,
        };
        ExperimentResult kept = (experiment with { Keep = ["theta", other] }).Run();
        Assert.AreEqual((100, 200), (kept.KeptSteps[^2], kept.KeptSteps[^1]));

        SettingResult halfway = (experiment with { Steps = 100 }).Run().Results[0];
        Expect.Close(halfway.Weights(2), kept.Results[0].Kept("theta", run: 2)[^2], 1e-12);
        Expect.Close(experiment.Run().Results[0].Weights(2), kept.Results[0].Kept("theta", run: 2)[^1], 1e-12);
        Assert.Contains(number => Math.Abs(number) > 0, kept.Results[0].Kept(other, run: 2)[^1]);
    }

    [TestMethod]
    public void KeptFieldsAreSavedAsNumPyReadsThem()
    {
        // With one state, a reward of 1 and γ = 0, θ is 1 − (1 − α)ᵏ. TDC's θ does the same, and its h is α at first.
        using var scratch = new Scratch();
        string problem = scratch.Write("one.json", """{ "gamma": 0, "transitions": [[1]], "rewards": [1] }""");
        const string Flags = "--algorithm td,tdc --step-size 0.5 --runs 1 --steps 2 --record-every 1 --keep theta,h";
        ToolRun.Of($"run {{}} {Flags} --out {{}}", problem, scratch["report"]).Succeeded();

        using ZipArchive archive = ZipFile.OpenRead(scratch["report/kept.npz"]);
        double[] Numbers(string name)
        {
            using var bytes = new MemoryStream();
            archive.GetEntry(name)!.Open().CopyTo(bytes);
            Assert.Contains("'shape': (2, 1, 3, 1,)", Encoding.Latin1.GetString(bytes.ToArray()));
            return MemoryMarshal.Cast<byte, double>(bytes.ToArray().AsSpan(128)).ToArray();
        }

        Expect.Close([0, 0.5, 0.75, 0, 0.5, 0.75], Numbers("theta.npy"), 1e-15);
        Assert.IsTrue(Numbers("h.npy")[..3].All(double.IsNaN));
        Expect.Close([0, 0.5, 0.5], Numbers("h.npy")[3..], 1e-15);
    }

    [TestMethod]
    [DataRow("--keep theta --runs 100000 --record-every 1", "3,055 MiB")]
    [DataRow("--keep nothing", "theta")]
    public void WhatCannotBeKeptIsRefused(string flags, string word)
    {
        using var scratch = new Scratch();
        ToolRun run =
            ToolRun.Of($"run boyan --algorithm td --step-size 0.1 --steps 1000 {flags} --out {{}}", scratch.Root);
        Assert.AreEqual(2, run.Code, run.Error);
        Assert.Contains(word, run.Error);
    }

    [TestMethod]
    public void BairdsWeightsAreKeptUpToTheDivergence()
    {
        var experiment = new Experiment(StandardProblems.Create("baird"))
        {
            Grid = new() { Algorithms = ["td"], StepSizes = [StepSize.Constant(0.01)] },
            Runs = 4,
            Steps = 20_000,
            RecordEvery = 500,
            Keep = ["theta"],
        };
        SettingResult result = experiment.Run().Results[0];
        Assert.AreEqual(4, result.DivergedRuns);

        // In Sutton and Barto's figure 11.2, the last weight is past 300 after 1,000 steps.
        var theta = result.Kept("theta", run: 0);
        Assert.IsInRange(100, 1000, theta[2][^1]);
        Assert.IsTrue(double.IsNaN(theta[^1][0]));

        double[] errors = [.. result.Curve(Metric.ValueError).Select(point => point.Summary.Mean)];
        Assert.IsInRange(5, 40, errors.Length);
        Expect.Identical(errors.Order(), errors);
    }

    [TestMethod]
    public void ASimulatorsValueErrorIsThatAgainstItsTrueValues()
    {
        // The weights all but stay at 0. The values of a fair walk are i/6, and its visits go 1, 2, 3, 2, 1.
        double[] visits = [1, 2, 3, 2, 1];
        double expected = Math.Sqrt(visits.Select((count, i) => count * Math.Pow((i + 1) / 6.0, 2)).Sum() / 9);
        var grid =
            new SettingGrid { Algorithms = ["td"], StepSizes = [StepSize.Constant(1e-12), StepSize.Decaying(30, 300)] };
        ExperimentResult result =
            new Experiment(FairWalk.CreateSimulator()) { Grid = grid, Runs = 2, Steps = 20_000 }.Run();

        Assert.AreEqual(expected, result.Results[0].Final(Metric.ValueError)!.Mean, 0.015);
        Assert.IsLessThan(0.04, result.Results[1].Final(Metric.ValueError)!.Mean);
        Assert.AreSame(result.Results[1], result.Best[0].Result);
    }

    [TestMethod]
    public void AMillionFeaturesLearnLikeAFew()
    {
        var grid =
            new SettingGrid { Algorithms = ["td"], Backups = [Backup.Greedy], StepSizes = [StepSize.Constant(0.5)] };
        var experiment = new Experiment(WideBandit.CreateSimulator()) { Grid = grid, Runs = 2, Episodes = 500 };
        SettingResult result = experiment.Run().Results[0];

        // The better action pays 1, and is missed in half of the tenth of the steps that explore.
        Assert.AreEqual(0.95, result.Average(Metric.Return)!.Mean, 0.03);
        Assert.AreEqual(1, result.Weights(0)[1_999_999] + result.Weights(0)[1_000_007], 1e-9);
    }

    [TestMethod]
    public void AProblemInAFileTravelsWithItsJob()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("Stock.cs", File.ReadAllText(Sample.OfTheManual("Stock.cs")));
        const string Sweep = "run {} --algorithm td --backup greedy --step-size 0.01,0.03 --runs 2 --episodes 30";
        JsonNode direct = ToolRun.Of($"{Sweep} --json", file).Succeeded().Json;
        ToolRun.Of($"{Sweep} --pack {{}}", file, scratch["job.json"]).Succeeded();
        File.Delete(file);

        JsonNode packed = ToolRun.Of("run --job {} --json", scratch["job.json"]).Succeeded().Json;
        Assert.AreEqual(direct["results"]!.ToJsonString(), packed["results"]!.ToJsonString());
        Assert.AreEqual(100, (double)direct["results"]![0]!["average"]!["length"]!["mean"]!);
    }

    [TestMethod]
    [DataRow("active[0] = 4;", "1", "index 4")]
    [DataRow("", "1", "no index")]
    [DataRow("active[0] = 0;", "double.NaN", "reward")]
    [DataRow("active[0] = 0;", "Array.Empty<int>()[state]", "IndexOutOfRangeException")]
    public void AFaultInAProblemsCodeIsNamed(string encode, string reward, string words)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("Faulty.cs", $$"""
            [GtdProblem(Features = 4, Active = 1, Actions = 2, Discount = 0.5)]
            static partial class Faulty
            {
                static void Encode(in int state, Span<int> active) { {{encode}} }
                static int Start(Random random) => 0;
                static Outcome<int> Step(in int state, int action, Random random) => new(0, {{reward}});
            }
            """);
        ToolRun run = ToolRun.Of("run {} --algorithm td --step-size 0.1 --runs 1 --steps 10", file);
        Assert.AreEqual(2, run.Code, run.Error);
        Assert.Contains(words, run.Error);
    }

    [GtdProblem(Features = 5, Active = 1, Discount = 1)]
    private static partial class FairWalk
    {
        private static void Encode(in int state, Span<int> active) => active[0] = state;

        private static int Start(Random random) => 2;

        private static Outcome<int> Step(in int state, Random random)
        {
            int next = state + (2 * random.Next(2)) - 1;
            return new(next, Reward: next == 5 ? 1 : 0, Terminated: next is -1 or 5);
        }
    }

    [GtdProblem(Features = 1_000_000, Active = 2, Actions = 2, Discount = 1)]
    private static partial class WideBandit
    {
        private static void Encode(in int state, Span<int> active) => (active[0], active[1]) = (7, 999_999);

        private static int Start(Random random) => 0;

        private static Outcome<int> Step(in int state, int action, Random random) => new(0, action, Terminated: true);
    }
}
