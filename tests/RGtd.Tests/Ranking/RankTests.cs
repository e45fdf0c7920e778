using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Ranking on automatic features, against values by Monte Carlo.</summary>
[TestClass]
public sealed class RankTests
{
    private const string Command = "rank {} --gamma 0.9 --candidate careful,peaks,greedy --json";

    private static readonly string Log = Pumps.Log(episodes: 200, seed: 0);

    [TestMethod]
    public void TheSampleIsWhatTheSimulatorLogs() =>
        Assert.AreEqual(Log, File.ReadAllText(Sample.OfTheManual("pumps.csv")).ReplaceLineEndings("\n"));

    [TestMethod]
    public void TheStoredResultsKeepEveryKey()
    {
        static IEnumerable<string> Keys(JsonNode? node) => node switch
        {
            JsonObject members => members.SelectMany(each => Keys(each.Value).Select(key => $"{each.Key}.{key}")),
            JsonArray items => items.SelectMany(Keys).Append("[]"),
            _ => [$"{node?.GetValueKind()}".Replace("False", "True", StringComparison.Ordinal)],
        };

        string[] stored = [.. Keys(Sample.Json("stored/rank-v1.json"))];
        Assert.Contains("candidates.improvement.low.Number", stored);
        Assert.IsEmpty(stored.Except(Keys(Rank(Log).Json)));
    }

    [TestMethod]
    public void IntervalsHoldTheTrueValuesAndTheBestIsRecommended()
    {
        using var scratch = new Scratch();
        Dictionary<string, double> truths = Pumps.Candidates.Keys.ToDictionary(name => name, Pumps.TrueValue);
        double behavior = Pumps.TrueValue("behavior");
        List<(IntervalEstimate Found, double Truth)> all = [];
        for (int seed = 1; seed <= 20; seed++)
        {
            string path = scratch.Write("log.csv", Pumps.Log(episodes: 200, seed));
            PolicyRanking ranking = Ranker.Rank(CandidateFile.Read(path, truths.Keys), Pumps.Discount);
            Assert.AreEqual("peaks", ranking.Recommended?.Name);
            Assert.IsEmpty(ranking.Warnings);

            all.Add((ranking.Behavior, behavior));
            foreach (RankedCandidate candidate in ranking.Candidates.Where(candidate => candidate.Trusted))
            {
                all.Add((candidate.Value, truths[candidate.Name]));
                all.Add((candidate.Improvement, truths[candidate.Name] - behavior));
            }
        }

        Assert.HasCount(100, all);
        Assert.IsLessThanOrEqualTo(10, all.Count(each => each.Truth < each.Found.Low || each.Truth > each.Found.High));

        // This guards against wide intervals. The bound was set after seeing a mean width of 5.1.
        Assert.IsLessThan(5.5, all.Average(each => each.Found.High!.Value - each.Found.Low!.Value));
    }

    [TestMethod]
    public void ACandidateThatLeavesTheLogIsToldWhere()
    {
        JsonNode greedy = Rank(Log).Json["candidates"]!.AsArray()[^1]!;
        Assert.AreEqual("greedy", (string?)greedy["name"]);
        Assert.IsInRange((double)greedy["low"]!, (double)greedy["high"]!, Pumps.TrueValue("greedy"));
        Assert.IsFalse((bool)greedy["trusted"]!);
        Assert.AreEqual("RGTD504", (string)greedy["reasonCodes"]![0]!);
        Assert.Contains("push where wear is over 60 was never logged", (string)greedy["reasons"]![0]!);
    }

    [TestMethod]
    public void TheSeedDecidesTheAnswerAndTheThreadsDoNot()
    {
        string alone = Rank(Log, " --threads 1").Output;
        Assert.AreEqual(alone, Rank(Log, " --threads 3").Output);
        Assert.AreNotEqual(alone, Rank(Log, " --seed 1").Output);
    }

    [TestMethod]
    public void TheOrderOfTheColumnsChangesNoValue()
    {
        static string Swapped(string[] cells) => string.Join(',', [.. cells[..2], cells[4], cells[3], cells[2], .. cells[5..]]);
        string swapped = string.Concat(Log.Split('\n')[..^1].Select(row => Swapped(row.Split(',')) + "\n"));
        Assert.AreEqual($"{Rank(Log).Json["candidates"]}", $"{Rank(swapped).Json["candidates"]}");
    }

    [TestMethod]
    public void BlankSkewedAndConstantColumnsKeepTheValue()
    {
        var random = new Random(2);
        string Noise(string[] _) => random.Next(5) == 0 ? "" : $"{Math.Exp(20 * random.NextDouble()):E3}";
        string log = With(With(With(Log, "noise", Noise), "same", _ => "7"), "empty", _ => "");
        JsonNode json = Rank(log).Json;
        JsonNode peaks = json["candidates"]!.AsArray().Single(each => (string)each!["name"]! == "peaks")!;
        Assert.AreEqual(Pumps.TrueValue("peaks"), (double)peaks["estimate"]!, delta: 2);
        Assert.AreEqual("peaks", (string?)json["recommended"]);
        IEnumerable<string> foremost = json["influences"]!.AsArray().Take(3).Select(each => (string)each!["column"]!);
        Assert.AreEqual("load site wear", string.Join(' ', foremost.Order(StringComparer.Ordinal)));
    }

    [TestMethod]
    [DataRow("dose", "gives away the row's own action")]
    [DataRow("profit", "gives away the step's own reward")]
    [DataRow("broke", "gives away whether the episode will terminate")]
    public void AColumnFromAfterTheDecisionIsRefusedUntilItIsIgnored(string column, string sign)
    {
        IEnumerable<string[]> rows = Log.Split('\n')[1..^1].Select(row => row.Split(','));
        ILookup<string, string> ends = rows.ToLookup(row => row[0], row => row[7]);
        string Cell(string[] row) => column switch
        {
            "dose" => $"{row[5].Length * 10}",
            "profit" => row[6] + "e3",
            _ => ends[row[0]].Contains("1") ? "yes" : "no",
        };

        using var scratch = new Scratch();
        string log = With(Log, column, Cell);
        JsonNode error = ToolRun.Of(Command, scratch.Write("log.csv", log)).Json["error"]!;
        Assert.AreEqual("RGTD136", (string?)error["code"]);
        Assert.Contains($"'{column}' {sign}", (string)error["message"]!);
        Assert.Contains($"--ignore {column}", (string)error["message"]!);
        Assert.AreEqual($"{Rank(Log).Json["candidates"]}", $"{Rank(log, $" --ignore {column}").Json["candidates"]}");
    }

    [TestMethod]
    public void AnIdIsLeftOutWithANote()
    {
        JsonNode json = Rank(With(Log, "serial", row => $"P{row[0]}")).Json;
        Assert.Contains("left out as ids: serial", $"{json["reading"]!["notes"]}");
        Assert.AreEqual($"{Rank(Log).Json["candidates"]}", $"{json["candidates"]}");
    }

    [TestMethod]
    public void TheActionOfTheStepBeforeIsSoundState()
    {
        string last = "";
        string Before(string[] row)
        {
            (string before, last) = (row[1] == "0" ? "none" : last, row[5]);
            return before;
        }

        Assert.IsEmpty(Rank(With(Log, "before", Before)).Json["warnings"]!.AsArray());
    }

    [TestMethod]
    [DataRow(",sand,run,", ",Sand,run,")]
    [DataRow(",sand,run,", ",sand,Run,")]
    public void WordsThatLookAlikeAreAskedAbout(string usual, string slip)
    {
        using var scratch = new Scratch();
        ToolRun run = ToolRun.Of(Command, scratch.Write("log.csv", Log.Replace(usual, slip)));
        Assert.AreEqual("RGTD123", (string?)run.Json["error"]!["code"]);
    }

    [TestMethod]
    public void ThePageKeepsNamesAsText()
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.csv", Log.Replace("peaks", "<i>").Replace("wear", "<u>"));
        ToolRun.Of("rank {} --gamma 0.9 --candidate <i>,greedy --out {}", log, scratch["out"]).Succeeded();
        string page = File.ReadAllText(scratch["out/report.html"]);
        Assert.Contains("Choose &lt;i&gt;", page);
        Assert.Contains("push where &lt;u&gt; is over", page);
        Assert.DoesNotContain("<i>", page);
        Assert.DoesNotContain("<u>", page);
    }

    private static string With(string log, string column, Func<string[], string> cell) => string.Concat(
        log.Split('\n')[..^1].Select((row, line) => $"{row},{(line == 0 ? column : cell(row.Split(',')))}\n"));

    private static ToolRun Rank(string log, string options = "")
    {
        using var scratch = new Scratch();
        return ToolRun.Of(Command + options, scratch.Write("log.csv", log)).Succeeded();
    }
}
