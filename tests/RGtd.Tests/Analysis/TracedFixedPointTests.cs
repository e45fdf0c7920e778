using System.Text.Json.Nodes;

namespace RGtd.Tests;

[TestClass]
public sealed class TracedFixedPointTests
{
    private static readonly JsonObject Expected = Sample.Json("reference/regular.traces.expected.json").AsObject();

    public static IEnumerable<string> Cases => Expected.Select(pair => pair.Key).Where(key => key != "settings");

    [TestMethod]
    [DynamicData(nameof(Cases))]
    public void SolveGivesTheReferenceFixedPoints(string key)
    {
        JsonNode solved = ToolRun.Of("solve {} --lambda 0.8 --c 2 --json", Sample.Path("reference/regular.json")).Succeeded().Json;
        JsonNode point = solved["algorithms"]!.AsArray().Single(each => (string)each!["algorithm"]! == key.Split(' ')[0])!;
        Expect.Close(Expected[key].Numbers(), point["theta"].Numbers(), 1e-9);
        Expect.Close(Expected["rgtd c=2"].Numbers(), solved["rgtd"]!["theta"].Numbers(), 1e-9);
        Expect.Close(Expected["td"].Numbers(), solved["limit"].Numbers(), 1e-9);
    }

    [TestMethod]
    [DataRow("rgtd", "rgtd c=2")]
    [DataRow("rgtd-reduced", "rgtd c=2")]
    [DataRow("td", "td")]
    [DataRow("gtd2", "td")]
    [DataRow("tdc", "td")]
    [DataRow("tdrc", "td")]
    [DataRow("htd", "td")]
    [DataRow("pgtd2", "td")]
    [DataRow("etd", "etd")]
    [DataRow("etd-beta", "etd-beta")]
    [DataRow("tb", "tb")]
    [DataRow("retrace", "retrace")]
    [DataRow("vtrace", "vtrace")]
    [DataRow("abtd", "abtd")]
    public void LongTrajectoriesApproachThem(string name, string key)
    {
        // GTD2's directions are slower, and were given a larger step after they had not arrived with the others'.
        double scale = name is "gtd2" or "pgtd2" ? 150 : 30;
        ExperimentResult result = new Experiment(Sample.Problem("regular.json"))
        {
            Grid = new() { Algorithms = [name], C = [2], TraceDecays = [0.8], StepSizes = [StepSize.Decaying(scale, 10_000)] },
            Runs = 16,
            Steps = 200_000,
        }.Run();
        for (int i = 0; i < 3; i++)
        {
            double[] weights = [.. Enumerable.Range(0, result.Runs).Select(run => result.Results[0].Weights(run)[i])];
            double mean = weights.Average();
            double standardError = Math.Sqrt(weights.Sum(weight => (weight - mean) * (weight - mean)) / 15 / 16);
            Assert.AreEqual(Expected[key].Numbers()[i], mean, 4.5 * standardError);
            Assert.IsLessThan(0.04, standardError);
        }
    }

    [TestMethod]
    public void ALongLogHasNearlyTheFixedPointsOfItsProblem()
    {
        using var scratch = new Scratch();
        FiniteProblem problem = Sample.Problem("regular.json");
        LogSampler.Write(problem, scratch["log.csv"], 100_000, sampling: Sampling.Trajectory);
        using LogFile log = LogFile.Open(scratch["log.csv"]);
        Solution solution = Solver.SolveLog(log, problem.Discount, new() { TraceDecay = 0.8, C = 2 });

        Expect.Close(Expected["rgtd c=2"].Numbers(), solution.SaddlePoint.Weights, 0.04);
        foreach (string name in (string[])["tb", "retrace", "vtrace", "abtd"])
        {
            Expect.Close(Expected[name].Numbers(), solution.ClosedForm.FixedPoint(Algorithm.FromName(name) with { TraceDecay = 0.8 }), 0.03, name);
        }
    }

    [TestMethod]
    public void AtLambdaOneAnOnPolicyLogGivesTheMeanReturnOfEveryVisit()
    {
        // Returns from state 0: 1 + 3/2 and 3 in the first episode, 5 in the second.
        LoggedStep[] twice = [new(0, 1, 0, 1, false), new(0, 3, 1, 1, true)];
        LoggedStep[] once = [new(0, 5, 1, 1, true)];
        var log = new EpisodeLog([.. Enumerable.Repeat((LoggedStep[][])[twice, once], 20).SelectMany(pair => pair)], states: 2);
        StartValue start = Solver.SolveLog(log, 0.5, new() { TraceDecay = 1 }).StartValue!;
        Assert.AreEqual(3.5, start.Estimate, 0.004);
        Assert.IsTrue(start.Low < 3.5 && start.High > 3.5);
    }
}
