using System.Globalization;
using System.Text.Json.Nodes;
using RGtd.Kernels;

namespace RGtd.Tests;

/// <summary>Whole experiments of control, against independent programs.</summary>
[TestClass]
public sealed class ControlTests
{
    public static IEnumerable<string> CliffRows => File.ReadLines(Sample.Path("reference/cliff.csv")).Skip(1);

    [TestMethod]
    [DynamicData(nameof(CliffRows))]
    public void TheCliffGivesTheReferenceReturns(string row)
    {
        string[] cells = row.Split(',');
        string setting = $"--algorithm {cells[0]} --backup {cells[1]} --step-size {cells[2]} --lambda {cells[3]}";
        ToolRun run = ToolRun.Of($"run cliff {setting} --epsilon {cells[4]} --episodes 100 --runs 100 --json");
        JsonNode result = run.Succeeded().Json["results"]![0]!;

        JsonNode found = result["average"]!["return"]!;
        double[] expected = Array.ConvertAll(cells[5..], cell => double.Parse(cell, CultureInfo.InvariantCulture));
        double error = double.Hypot(expected[1], (double)found["standardError"]!);
        Assert.AreEqual(expected[0], (double)found["mean"]!, 4 * error);
        Assert.AreEqual((cells[1], 0.1), ((string)result["backup"]!, (double)result["epsilon"]!));
    }

    [TestMethod]
    [DataRow(0.0125, 202.6, 136.9)]
    [DataRow(0.0625, 143.6, 117.2)]
    public void MountainCarGivesTheLengthsOfTheBaselineInC(double stepSize, double ofAll, double ofTheLast)
    {
        var experiment = new Experiment(StandardProblems.MountainCar)
        {
            Grid = new(Algorithm.Td() with { Backup = Backup.Sampled, Epsilon = 0 })
            {
                StepSizes = [StepSize.Constant(stepSize)],
            },
            Runs = 8,
            Episodes = 500,
            RecordEvery = 50,
        };
        SettingResult result = experiment.Run().Results[0];
        (Summary all, Summary last) = (result.Average(Metric.Length)!, result.Final(Metric.Length)!);
        Assert.AreEqual(ofAll, all.Mean, 4 * all.StandardError);
        Assert.AreEqual(ofTheLast, last.Mean, 4 * last.StandardError);
    }

    [TestMethod]
    public void QLearningFindsThePathAlongTheEdge()
    {
        ToolRun run =
            ToolRun.Of("run cliff --algorithm td --backup greedy --step-size 0.5 --episodes 300 --runs 2 --json");
        JsonNode policy = run.Succeeded().Json["results"]![0]!["policy"]!;

        // Up from the start, right along the row above the cliff, and down to the goal.
        IEnumerable<int> path = Enumerable.Range(24, 12).Prepend(36);
        Assert.AreEqual("0111111111112", string.Concat(path.Select(cell => policy[$"{cell}"]!.ToString())));
    }

    [TestMethod]
    public void AnActionThatAStateLacksIsNeverTakenOrBackedUp()
    {
        // State 1 has only action 1, which costs 3. So action 0 is worth −1 − 0.5 · 3 in state 0, and action 1 is −2.
        using var scratch = new Scratch();
        string model = scratch.Write("model.csv", Sample.EdgeHeader + "0,0,1,1,-1\n0,1,2,1,-2\n1,1,2,1,-3\n");
        const string Flags = "--gamma 0.5 --algorithm td --backup greedy,expected --epsilon 1 --step-size 1";
        ToolRun run = ToolRun.Of($"run {{}} {Flags} --episodes 60 --runs 1 --json", model).Succeeded();
        foreach (JsonNode? result in run.Json["results"]!.AsArray())
        {
            Expect.Identical([-2.5, 0, 0, -2, -3, 0], result!["meanTheta"].Numbers());
            Assert.AreEqual(("1", "1"), ($"{result["policy"]!["0"]}", $"{result["policy"]!["1"]}"));
        }
    }

    [TestMethod]
    [DataRow("cliff --backup sampled,expected,greedy --algorithm td,rgtd-reduced --lambda 0,0.5 --steps 300")]
    [DataRow("mountain-car --algorithm td,tdrc --steps 400")]
    public void ThreadsAndShardsGiveTheSameBits(string sweep)
    {
        using var scratch = new Scratch();
        string command = $"run {sweep} --step-size 0.02,0.1 --runs 5 --fresh-runs 3";
        foreach (int shard in (int[])[1, 2, 3])
        {
            ToolRun.Of($"{command} --shard {shard}/3 --out {{}}", scratch.Root).Succeeded();
        }

        string whole = ToolRun.Of($"{command} --threads 1 --json").Succeeded().Output;
        Assert.AreEqual(whole, ToolRun.Of($"{command} --threads 5 --json").Output);
        Assert.AreEqual(whole, ToolRun.Of("merge {} --json", scratch.Root).Output);
    }

    /// <summary>
    /// The stored shards were run with AVX2. CI runs this test with narrower vectors too, and with none.
    /// </summary>
    [TestMethod]
    [TestCategory("Simd")]
    public void AnyProcessorGivesTheStoredBits()
    {
        JsonNode stored = ToolRun.Of("merge {} --json", Sample.Path("stored/v5")).Succeeded().Json;
        string[] words = [.. ((string)stored["command"]!).Split(' ')[1..], "--json"];
        JsonNode repeated = ToolRun.OfArguments(words).Succeeded().Json;
        Assert.HasCount(6, stored["results"]!.AsArray());
        Assert.AreEqual(stored["results"]!.ToJsonString(), repeated["results"]!.ToJsonString());
    }

    [TestMethod]
    [DataRow("td", 0)]
    [DataRow("tdrc", 0.5)]
    public void StepsAllocateNothing(string rule, double decay)
    {
        Simulator car = StandardProblems.MountainCar;
        Algorithm algorithm = Algorithm.FromName(rule) with { Backup = Backup.Greedy, TraceDecay = decay };
        var plan = new AgentPlan(car, algorithm, new()) { DivergenceLimit = 1e9, TimeLimit = 100 };
        World world = car.CreateWorld();
        Agent[] agents = [world.CreateAgent(plan, new(algorithm, StepSize.Constant(0.01)), key: 1, slot: 0)];
        agents[0].Pause = long.MaxValue;
        Routine<AgentRound> routine = plan.Kernel;
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            bool diverged = false;
            world.Start(agents[0]);
            routine(new() { Agents = agents, Stops = ref diverged });
            agents[0].MoveOn();
            while (!agents[0].EndsAnEpisode)
            {
                world.Advance(agents);
                routine(new() { Agents = agents, Learns = true, Stops = ref diverged });
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.AreEqual((0, 200), (Allocated(), agents[0].Steps));
    }

    [TestMethod]
    [DataRow("cliff --algorithm htd --backup greedy", "htd")]
    [DataRow("cliff --precision single", "double precision")]
    [DataRow("cliff --sampling iid", "iid")]
    [DataRow("cliff --epsilon 1.5", "from 0 to 1")]
    [DataRow("cliff --episodes 5 --steps 5", "--episodes")]
    [DataRow("cliff --metrics valueError", "return")]
    [DataRow("four-rooms --backup greedy", "target")]
    public void WhatControlCannotDoIsRefusedWithTheReason(string flags, string word)
    {
        ToolRun run = ToolRun.Of($"run {flags} --step-size 0.1 --runs 1");
        Assert.AreEqual(2, run.Code, run.Error);
        Assert.Contains(word, run.Error);
    }

    [TestMethod]
    public void ALogTakesNoBackup()
    {
        using LogFile log = LogFile.Open(Sample.Log);
        var grid = new SettingGrid { Backups = [Backup.Greedy] };
        Expect.Refusal<ArgumentException>(() => LogLearner.Learn(log, 0.9, new() { Grid = grid }), "Experiment");
    }

    [TestMethod]
    public void TheReproductionSaysWhoWins()
    {
        static Experiment Shortened(Experiment given) => given.FreshRuns == 0
            ? given with { Runs = 8, Episodes = 200 }
            : given with
            {
                Runs = 2,
                FreshRuns = 8,
                Episodes = 10,
                Grid = given.Grid with { StepSizes = [StepSize.Constant(0.5)], StepRatios = [0.25], C = [100] },
            };
        using var scratch = new Scratch();
        var reproduction = Reproduction.RunWith(new(Shortened, progress: null, CancellationToken.None), "cliff");
        reproduction.Save(scratch.Root);

        ReproductionSection section = reproduction.Sections.Single();
        Assert.AreEqual((Verdict.Holds, Verdict.DoesNotHold), (section.Claims[0].Verdict, section.Claims[1].Verdict));
        Expect.Mentions(File.ReadAllText(scratch["figures/cliff-book.svg"]), "Sarsa", "Q-learning");
        Expect.Mentions(File.ReadAllText(scratch["figures/cliff-tuned.svg"]), "R-GTD", "Greedy-GQ", "QRC");
    }
}
