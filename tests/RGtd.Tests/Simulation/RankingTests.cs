using System.Globalization;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

[TestClass]
public sealed class RankingTests
{
    private const int Runs = 9;
    private const string Lists = "--algorithm gtd2,td,tdc --step-size 2^-8..2^1";
    private const string Sweep = $"run walk-dependent {Lists} --runs 9 --steps 600";

    private static readonly Experiment TwoRules = new(Sample.Problem("walk-dependent"))
    {
        Grid = new() { Algorithms = ["gtd2", "td"], StepSizes = [StepSize.Constant(0.001), StepSize.Constant(0.03)] },
        Runs = Runs,
        Steps = 600,
    };

    [TestMethod]
    [DataRow("average")]
    [DataRow("final")]
    public void TheBestSettingsAreThoseThatTheTableOfRunsGives(string rankBy)
    {
        using var scratch = new Scratch();
        JsonNode json = ToolRun.Of($"{Sweep} --rank-by {rankBy} --json --out {{}}", scratch.Root).Succeeded().Json;

        string[][] lines = [.. File.ReadLines(scratch["runs.csv"]).Select(line => line.Split(','))];
        string Cell(string[] row, string column) => row[Array.IndexOf(lines[0], column)];
        var expected = (
            from row in lines.Skip(1)
            where Cell(row, "metric") == "valueError"
            group Cell(row, rankBy) by (Name: Cell(row, "algorithm"), Step: Cell(row, "step_size")) into scores
            where !scores.Contains("")
            let mean = scores.Average(score => double.Parse(score, CultureInfo.InvariantCulture))
            orderby mean
            select scores.Key).DistinctBy(setting => setting.Name).ToArray();

        JsonArray best = json["best"]!.AsArray();
        Assert.HasCount(3, expected);
        var found = best.Select(each => ((string)each!["algorithm"]!, (string)each["stepSize"]!)).ToArray();
        CollectionAssert.AreEqual(expected, found);
        static bool HasAllOf(JsonNode whole, JsonNode part) =>
            part.AsObject().All(pair => JsonNode.DeepEquals(pair.Value, whole[pair.Key]));
        Assert.IsTrue(best.All(each => json["results"]!.AsArray().Any(result => HasAllOf(each!, result!))));
    }

    [TestMethod]
    public void FreshScoresComeFromTheRunsThatFollowAndGapsArePaired()
    {
        ExperimentResult result = TwoRules.Run();
        ExperimentResult longer = (TwoRules with { Runs = 2 * Runs }).Run();
        RunRecord[] RunsOf(BestSetting best) => longer.Results.Single(each => each.Setting == best.Setting).Records;
        double[] ScoresOf(BestSetting best) => [.. RunsOf(best).Select(run => run.Average(Metric.ValueError))];

        (BestSetting winner, BestSetting rival) = (result.Best[0], result.Best[1]);
        double[] gaps = [.. ScoresOf(rival).Zip(ScoresOf(winner), (theirs, ours) => theirs - ours)];
        AssertSummarizes(ScoresOf(winner)[..Runs], winner.Score!);
        AssertSummarizes(ScoresOf(winner)[Runs..], winner.FreshScore!);
        AssertSummarizes(gaps[..Runs], rival.Gap!);
        AssertSummarizes(gaps[Runs..], rival.FreshGap!);
        Assert.IsNull(winner.Gap);
        Expect.Mentions(result.ToString(), "td step=0.03: average value error", "On fresh seeds it is ahead of gtd2");
    }

    [TestMethod]
    public void WithoutFreshRunsTheChoiceIsSaidToFlatter()
    {
        ExperimentResult result = (TwoRules with { FreshRuns = 0 }).Run();
        Assert.IsNull(result.Best[0].FreshScore);
        Assert.Contains("flatters", result.ToString());
    }

    [TestMethod]
    public void ASettingWithADivergedRunRanksAfterEveryOneWithout()
    {
        ExperimentResult result = TwoRules.Run();
        Assert.AreEqual("td step=0.03", result.Best[0].Setting.ToString());

        RunRecord[][] records = [.. result.Results.Select(each => each.Records)];
        records[result.Results.IndexOf(result.Best[0].Result)][4] = new RecordTable(runs: 1, result.Metrics, 0, 0)[0];
        string[] kernels = [.. result.Results.Select(each => each.Kernel)];
        var damaged = new ExperimentResult(result.Plan, kernels, records, prepared: null);
        string[] ranked = [.. damaged.Best.Select(best => best.Setting.ToString())];
        CollectionAssert.AreEqual((string[])["gtd2 step=0.03", "td step=0.001"], ranked);
    }

    [TestMethod]
    public void ALargeSweepPrintsItsWinnersAndASmallOneEverySetting()
    {
        string large = ToolRun.Of(Sweep).Output;
        Assert.AreEqual(3, large.Split('\n').Count(line => line.Contains(" step=", StringComparison.Ordinal)));
        Assert.DoesNotContain("0.00390625", large);
        string small = ToolRun.Of("run walk-dependent --algorithm td --step-size 2^-8..2^-4 --steps 600").Output;
        Assert.Contains("0.00390625", small);
    }

    [TestMethod]
    public void ABestStepAtTheEdgeOfTheRangeIsPointedOut()
    {
        const string Hint = "wider range";
        static string Printed(string command) => ToolRun.Of(command).Succeeded().Output.ReplaceLineEndings(" ");
        Assert.Contains(Hint, Printed("run walk-dependent --algorithm td --step-size 2^-14..2^-12 --steps 600"));
        Assert.DoesNotContain(Hint, Printed(Sweep));
    }

    [TestMethod]
    public void MergedShardsHaveFreshScoresWhereTheProblemIsAtHand()
    {
        using var scratch = new Scratch();
        Shards.Run(TwoRules, 1, 2, scratch.Root);
        Shards.Run(TwoRules, 2, 2, scratch.Root);
        Assert.AreEqual(TwoRules.Run().ToString(), Shards.Merge(TwoRules, scratch.Root).ToString());
        Assert.IsNull(Shards.Merge(scratch.Root).Best[0].FreshScore);
        var other = new Experiment(Sample.Problem("boyan"));
        Expect.Refusal<ArgumentException>(() => Shards.Merge(other, scratch.Root), "not the problem");
    }

    [TestMethod]
    public void MergeRanksAnotherWayAndOutlivesTheProblemFile()
    {
        using var scratch = new Scratch();
        string problem = scratch.Write("problem.json", File.ReadAllText(Sample.Path("reference/regular.json")));
        const string OnFile = "run {} --algorithm td,gtd2 --step-size 0.01,0.1 --runs 4 --steps 300";
        ToolRun.Of(OnFile + " --shard 1/1 --out {}", problem, scratch["shards"]).Succeeded();
        Assert.AreEqual(
            ToolRun.Of(OnFile + " --rank-by final --json", problem).Succeeded().Output,
            ToolRun.Of("merge {} --rank-by final --json", scratch["shards"]).Succeeded().Output);

        File.Delete(problem);
        ToolRun merged = ToolRun.Of("merge {}", scratch["shards"]).Succeeded();
        Expect.Mentions(merged.Output + merged.Error, "flatters", "could not be loaded again");
    }

    [TestMethod]
    [DataRow(new[] { 1.0, 2, 3, 6 }, "3.0 ± 1.1")]
    [DataRow(new[] { 0.1001, 0.1023 }, "0.1012 ± 0.0011")]
    [DataRow(new[] { 2e9, 4e9 }, "3.0e9 ± 1.0e9")]
    [DataRow(new[] { 0.25 }, "0.2500")]
    public void ASummaryPrintsItsMeanAndStandardError(double[] values, string text) =>
        Assert.AreEqual(text, new Summary(values).ToString());

    private static void AssertSummarizes(double[] values, Summary summary)
    {
        double mean = values.Average();
        double variance = values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1);
        Expect.Close([mean, Math.Sqrt(variance / values.Length)], [summary.Mean, summary.StandardError], 1e-12);
    }
}
