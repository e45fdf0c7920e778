using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Single decisions, against the textbook's formulas and the values that the logs are drawn with.</summary>
[TestClass]
public sealed class DecisionTests
{
    [TestMethod]
    public void AUniformTrialOfThreeHundredArmsTrustsEach()
    {
        var random = new Random(0);
        Row Visit(int _)
        {
            int arm = random.Next(300);
            return new Row().With("age", random.NextDouble()).With("action", arm)
                .With("reward", (arm == 7 ? 2 : 0) + random.NextDouble());
        }

        JsonNode json = Rank(Enumerable.Range(0, 12_000).Select(Visit), "7,299");
        Assert.AreEqual("7", (string?)json["recommended"]);
        AssertHolds(2.5, json["candidates"]![0]!);
        AssertHolds(0.5, json["candidates"]![1]!);
    }

    [TestMethod]
    public void EveryLabelOfAColumnCountsHoweverManyThereAre()
    {
        // Odd stores earn 1 more, and are called four times as often. A call does nothing.
        var random = new Random(0);
        string Visit(int _)
        {
            int store = random.Next(120);
            string action = random.NextDouble() < 0.2 + (0.6 * (store % 2)) ? "call" : "wait";
            return Invariant($"s{store},{action},{(store % 2) + random.NextDouble()}\n");
        }

        JsonNode json = Rank("store,action,reward\n" + string.Concat(Enumerable.Range(0, 6000).Select(Visit)), "call");
        AssertHolds(1, json["candidates"]![0]!);
        Assert.IsNull(json["recommended"]);
        Assert.AreEqual("state", (string?)json["restsOn"]);
    }

    [TestMethod]
    public void ASmallArmThatHasNeverFailedIsNotSure()
    {
        // One visit in twenty fails, but none of the small arm's 24.
        static Row Visit(int visit) =>
            new Row().With("action", visit % 40 == 1).With("reward", visit % 20 == 0 ? 0 : 1);
        JsonNode json = Rank(Enumerable.Range(0, 960).Select(Visit), "new=1");
        Assert.IsLessThan(0.95, (double)json["candidates"]![0]!["low"]!);
        Assert.IsNull(json["recommended"]);
    }

    [TestMethod]
    public void CopiesOfAUsersRowAddNoCertainty()
    {
        var random = new Random(0);
        Row[] users = [.. Enumerable.Range(0, 400).Select(user => new Row()
            .With("user", user).With("action", user % 2).With("reward", random.NextDouble()))];
        IEnumerable<Row> copies = users.SelectMany(user => Enumerable.Range(0, 9).Select(day => user.With("day", day)));

        // The mean of 200 uniform numbers has a standard error of 1/√2400.
        JsonNode arm = Rank(copies, "1 --column episode=user --ignore day")["candidates"]![0]!;
        Assert.AreEqual(1.96 / Math.Sqrt(2400), ((double)arm["high"]! - (double)arm["low"]!) / 2, delta: 0.004);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void AColumnThatFixesTheActionIsAskedAboutUnlessItIsAScore(bool isDrawn)
    {
        var random = new Random(0);
        bool[] arms = [.. Enumerable.Range(0, 300).Select(account => isDrawn ? random.Next(2) == 0 : account > 200)];
        Row Visit(int visit) =>
            new Row().With("account", visit % 300).With("action", arms[visit % 300]).With("reward", random.NextDouble());

        using var scratch = new Scratch();
        string log = TableWriter.Write(scratch["log.csv"], [.. Enumerable.Range(0, 1200).Select(Visit)]);
        ToolRun run = ToolRun.Of("rank {} --gamma 0 --candidate 1", log);
        Assert.AreEqual(isDrawn ? 2 : 0, run.Code);
        Assert.AreEqual(isDrawn, run.Error.Contains("--column episode=account", StringComparison.Ordinal));
    }

    [TestMethod]
    public void ACandidateThatCrossesACurvedThresholdLeavesTheLog()
    {
        var random = new Random(0);
        Row Visit(int _)
        {
            double[] x = [.. Enumerable.Range(0, 3).Select(_ => random.NextDouble() - 0.5)];
            return new Row().With("x", x).With("action", x[0] * x[1] > x[2] / 10).With("reward", random.NextDouble())
                .With("bolder", x[0] * x[1] > (x[2] / 10) - 0.02);
        }

        JsonNode bolder = Rank(Enumerable.Range(0, 4000).Select(Visit), "bolder")["candidates"]![0]!;
        Assert.AreEqual("RGTD504", (string?)bolder["reasonCodes"]!.AsArray().SingleOrDefault());
    }

    [TestMethod]
    public void SamplingWeightsGiveTheWeightedMeanAtAnyScale()
    {
        // The rows that earn 1 stand for three times as many as those that earn 0.
        static IEnumerable<Row> Rows(double scale) => Enumerable.Range(0, 2000).Select(visit => new Row()
            .With("action", visit / 2 % 2).With("reward", visit % 2).With("w", scale * (0.5 + (visit % 2))));
        JsonNode arm = Rank(Rows(1), "1 --column weight=w")["candidates"]![0]!;
        JsonNode scaled = Rank(Rows(1000), "1 --column weight=w")["candidates"]![0]!;
        Assert.AreEqual(0.75, (double)arm["estimate"]!, delta: 0.002);
        Assert.AreEqual((double)arm["low"]!, (double)scaled["low"]!, delta: 1e-9);
    }

    [TestMethod]
    public void TheAdviceHasTheGainAndTheAnswerSaysWhatItRestsOn()
    {
        // The logger mostly treats those whom it knows to earn 4 more anyway. Treating adds 1.
        var random = new Random(0);
        Row Visit(int visit)
        {
            double chance = visit % 2 == 0 ? 0.8 : 0.2;
            bool isTreated = random.NextDouble() < chance;
            return new Row().With("action", isTreated)
                .With("reward", (visit % 2 == 0 ? 4 : 0) + (isTreated ? 1 : 0))
                .With("propensity", isTreated ? chance : 1 - chance);
        }

        JsonNode json = Rank(Enumerable.Range(0, 8000).Select(Visit), "treat=1");
        AssertHolds(3, json["candidates"]![0]!);
        Assert.AreEqual("logged probabilities", (string?)json["restsOn"]);
        Assert.MatchesRegex(
            @"^Choose treat\. It earns 0\.[45]\d+ more than your current policy \(95% interval 0\.\d+ to 0\.\d+\)\.$",
            (string)json["advice"]!);
    }

    private static void AssertHolds(double truth, JsonNode candidate)
    {
        Assert.IsTrue((bool)candidate["trusted"]!);
        Assert.IsInRange((double)candidate["low"]!, (double)candidate["high"]!, truth);
        Assert.AreEqual(truth, (double)candidate["low"]!, delta: 0.25);
    }

    private static JsonNode Rank(IEnumerable<Row> rows, string words) => Rank(TableWriter.Csv([.. rows]), words);

    private static JsonNode Rank(string text, string words)
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.csv", text);
        return ToolRun.Of("rank {} --gamma 0 --json --candidate " + words, log).Succeeded().Json;
    }
}
