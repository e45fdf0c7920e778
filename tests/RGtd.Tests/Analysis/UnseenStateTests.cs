using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>A one-hot state in which the log has only actions that the target never takes.</summary>
[TestClass]
public sealed class UnseenStateTests
{
    // Each step from 0 and from 1 earns 1, and state 2 counts as 0.
    private static readonly double[] Values = [1 + 0.9, 1, 0];

    [TestMethod]
    [DataRow("")]
    [DataRow("--states 2000")]
    public void OneSolutionHasOneAnswerAtEachC(string options)
    {
        JsonNode automatic = Solve($"--path {options}");
        double c = (double)automatic["autoC"]!;
        double estimate = (double)automatic["startValue"]!["estimate"]!;
        JsonNode onPath = automatic["path"]!.AsArray().Single(point => (double)point!["c"]! == c)!;
        JsonNode given = Solve(FormattableString.Invariant($"--c {c:R} {options}"));
        JsonNode ofRule = automatic["algorithms"]!.AsArray().Single(each => (string)each!["algorithm"]! == "rgtd")!;

        Assert.AreEqual(Values[0], estimate, 0.002);
        Assert.AreEqual(estimate, (double)onPath["startValue"]!, 1e-12);
        Assert.AreEqual(estimate, (double)given["startValue"]!["estimate"]!, 1e-12);
        Assert.AreEqual(estimate, ofRule["theta"].Numbers()[0], 1e-12);
        Expect.Close(Values, automatic["limit"].Numbers()[..3], 1e-9);
        Expect.Warning(automatic["warnings"].Texts(), "such as state 2", "never visited");
    }

    [TestMethod]
    public void ItsValueIsAlsoZeroWithTraces()
    {
        Expect.Close(Values, Solve("--lambda 0.5")["limit"].Numbers(), 1e-9);
        Expect.Close(Values, Solve("--algorithm etd")["algorithms"]![0]!["theta"].Numbers(), 1e-9);
    }

    [TestMethod]
    [DataRow(null)]
    [DataRow(10.0)]
    public void ALogOfNothingElseIsDistrustedForItsRatios(double? c)
    {
        LoggedStep[] episode = [new(0, 1, 1, 0, false), new(1, 1, 0, 0, true)];
        var log = new EpisodeLog([.. Enumerable.Repeat(episode, 40)], states: 2);
        StartValue start = Solver.SolveLog(log, 0.9, new() { C = c }).StartValue!;

        Assert.AreEqual(double.NaN, start.Estimate);
        Expect.Warning(start.Reasons, "mean importance ratio is 0");
    }

    private static JsonNode Solve(string options)
    {
        static string Episode(int episode) => episode % 2 == 0
            ? $"{episode},0,1,1,0,1\n{episode},1,1,0,1,1\n"
            : $"{episode},0,1,1,0,1\n{episode},1,1,2,0,1\n{episode},2,1,0,1,0\n";

        using var scratch = new Scratch();
        string rows = string.Concat(Enumerable.Range(0, 60).Select(Episode));
        string log = scratch.Write("log.csv", "episode,state,reward,next_state,terminated,rho\n" + rows);
        return ToolRun.Of($"solve {{}} --gamma 0.9 --json {options}".TrimEnd(), log).Succeeded().Json;
    }
}
