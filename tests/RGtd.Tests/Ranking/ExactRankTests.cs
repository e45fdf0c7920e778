using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Ranking on a ring of four states, against value iteration on the log's own means.</summary>
[TestClass]
public sealed class ExactRankTests
{
    private const string Command = "rank {} --gamma 0.8 --json --candidate ";

    private static readonly Step[] Steps = Simulate();

    public static IEnumerable<string> Formats => TableWriter.Formats;

    private static IEnumerable<Row> Rows => Steps.Select(step => new Row()
        .With("episode", step.Episode)
        .With("place", step.Place)
        .With("action", step.Action)
        .With("reward", step.Reward)
        .With("terminated", step.Ends)
        .With("soft", 0.25, 0.75)
        .With("odd", step.Place % 2));

    [TestMethod]
    [DynamicData(nameof(Formats))]
    public void EveryFormatGivesTheExactValues(string format)
    {
        using var scratch = new Scratch();
        JsonNode json = Rank(TableWriter.Write(scratch["log." + format], [.. Rows]), "soft,odd");
        Assert.AreEqual(Value(_ => 0.75), Estimate(json, "soft"), delta: 1e-9);
        Assert.AreEqual(Value(place => place % 2), Estimate(json, "odd"), delta: 1e-9);
    }

    [TestMethod]
    public void NextStatesInColumnsMixedEpisodesAndTablesGiveTheSame()
    {
        using var scratch = new Scratch();
        IEnumerable<Row> rows = Rows.Zip(Steps)
            .OrderBy(each => each.Second.Time)
            .Select(each => each.First.With("next_place", each.Second.Next).With("t", each.Second.Time));
        string table = scratch.Write("policy.csv", "place,action\n3,1\n2,0\n1,1\n0,0\n");
        JsonNode json = Rank(TableWriter.Write(scratch["log.csv"], [.. rows]), $"soft,odd,listed={table}");
        Assert.AreEqual(Value(_ => 0.75), Estimate(json, "soft"), delta: 1e-9);
        Assert.AreEqual(Value(place => place % 2), Estimate(json, "listed"), delta: 1e-9);
    }

    [TestMethod]
    public void ALayoutMovesTheRewardsAndLeavesTheCandidatesWithTheirStates()
    {
        static Row Shown(Step step, int place, Step? before) => new Row()
            .With("episode", step.Episode)
            .With("place", place)
            .With("action", before?.Action ?? 0)
            .With("reward", before?.Reward ?? 0)
            .With("terminated", before?.Ends ?? false)
            .With("odd", place % 2);
        static Row[] Late(Step step) => step.Time == 0
            ? [Shown(step, step.Place, null), Shown(step, step.Next, step)]
            : [Shown(step, step.Next, step)];

        using var scratch = new Scratch();
        JsonNode json = Rank(TableWriter.Write(scratch["log.csv"], [.. Steps.SelectMany(Late)]), "odd --layout dm-env");
        Assert.AreEqual(Value(place => place % 2), Estimate(json, "odd"), delta: 1e-9);
    }

    [TestMethod]
    [DataRow(2)]
    [DataRow(7)]
    public void AHorizonStopsTheValueIteration(int horizon)
    {
        JsonNode json = Rank(Rows, $"soft,odd --horizon {horizon}");
        Assert.AreEqual(Value(place => place % 2, horizon), Estimate(json, "odd"), delta: 1e-9);

        // By chance, this log was seen to hint at history under soft, which is then valued along its episodes.
        JsonNode soft = json["candidates"]!.AsArray().Single(each => (string)each!["name"]! == "soft")!;
        Assert.IsInRange((double)soft["low"]!, (double)soft["high"]!, Value(_ => 0.75, horizon));
    }

    [TestMethod]
    public void AnActionIsACandidateWithoutAColumn()
    {
        JsonNode json = Rank(Rows, "0,always=1 --ignore soft,odd");
        Assert.AreEqual(Value(_ => 0), Estimate(json, "0"), delta: 1e-9);
        Assert.AreEqual(Value(_ => 1), Estimate(json, "always"), delta: 1e-9);
    }

    [TestMethod]
    public void TheBehaviorIsWorthItsMeanReturn()
    {
        double sum = Steps.Sum(step => Math.Pow(0.8, step.Time) * step.Reward);
        double mean = sum / Steps.Count(step => step.Time == 0);
        Assert.AreEqual(mean, (double)Rank(Rows, "soft,odd")["behavior"]!["estimate"]!, delta: 1e-9);
    }

    [TestMethod]
    [DataRow("reward", "one", 0)]
    [DataRow("cost", "zero", 2)]
    public void TheHighestComesFirstAndTheBestIsRecommended(string role, string best, int place)
    {
        IEnumerable<Row> rows = Rows.Select(row => row.With("one", 1).With("zero", 0));
        JsonNode json = Rank(rows, $"zero,odd,one --ignore soft --column {role}=reward");
        Assert.AreEqual(best, (string?)json["recommended"]);
        Assert.AreEqual(best, (string)json["candidates"]![place]!["name"]!);
        Assert.IsGreaterThan(0, (double)json["candidates"]![place]!["improvement"]!["low"]!);
        Assert.IsEmpty(json["rivals"]!.AsArray());
    }

    [TestMethod]
    public void TwinsAreRivalsAndTheBehaviorItselfIsNotRecommended()
    {
        IEnumerable<Row> rows = Rows.Select(row => row.Without("odd").With("twin", 0.25, 0.75));
        Assert.AreEqual("twin", (string)Rank(rows, "soft,twin")["rivals"]!.AsArray().Single()!);

        JsonNode same = Rank(Rows.Select(row => row.Without("odd").With("soft", 0.5, 0.5)), "soft");
        Assert.IsTrue((bool)same["candidates"]![0]!["trusted"]!);
        Assert.IsNull(same["recommended"]);
    }

    [TestMethod]
    public void ACandidateThatGoesByTheTimeIsNotTrustedUntilThatIsState()
    {
        Row[] rows = [.. Rows.Zip(Steps, (row, step) => row.With("step", step.Time).With("late", step.Time > 2))];
        string Codes(string words) => Rank(rows, words)["candidates"]![0]!["reasonCodes"]!.ToJsonString();
        Assert.Contains("RGTD509", Codes("late --ignore soft,odd"));
        Assert.DoesNotContain("RGTD509", Codes("late --column phi=step --column time="));
    }

    [TestMethod]
    public void AColumnWithNewInItsNameStaysInTheState()
    {
        JsonNode json = Rank(Rows.Select(row => row.With("orders", 1).With("new_orders", 2)), "soft,odd");
        Assert.AreEqual("place,orders,new_orders", (string)json["reading"]!["columns"]!["phi"]!);
    }

    [TestMethod]
    public void ShortWindowsDoNotMakeEndsLikelier()
    {
        // A tenth of those who are left end at each step, so the value is 1/(1 − 0.8 · 0.9).
        static int EndOf(int episode) => episode < 100 ? 0 : episode < 190 ? 1 : episode < 271 ? 2 : -1;
        static IEnumerable<Row> Logged(Func<int, int> window) =>
            from episode in Enumerable.Range(0, 1000)
            from time in Enumerable.Range(0, EndOf(episode) < 0 ? window(episode) : Math.Min(window(episode), EndOf(episode) + 1))
            let row = new Row().With("episode", episode).With("place", 1).With("action", 0).With("reward", 1)
            select row.With("terminated", time == EndOf(episode)).With("stay", 0);

        Assert.AreEqual(1 / (1 - 0.72), Estimate(Rank(Logged(_ => 3), "stay"), "stay"), delta: 1e-9);
        Assert.AreEqual(1 / (1 - 0.72), Estimate(Rank(Logged(episode => 2 + (episode % 2)), "stay"), "stay"), delta: 0.03);
    }

    [TestMethod]
    public void WithoutADiscountACandidateThatIsStuckInOneStateHasNoValue()
    {
        // Half of the episodes start in a place where action 0 goes nowhere. Action 1 always ends the episode.
        static Row Visit(int episode, int action) => new Row()
            .With("episode", episode).With("place", episode % 2).With("action", action).With("reward", action)
            .With("terminated", action == 1).With("stuck", 1 - (episode % 2)).With("leave", 1);
        static Row[] Episode(int episode) => episode % 2 == 0 ? [Visit(episode, 1)] : [Visit(episode, 0), Visit(episode, 1)];

        using var scratch = new Scratch();
        string log = TableWriter.Write(scratch["log.csv"], [.. Enumerable.Range(0, 100).SelectMany(Episode)]);
        const string Words = "rank {} --gamma 1 --candidate stuck,leave --column phi=place --accept RGTD136 --json";
        JsonNode json = ToolRun.Of(Words, log).Succeeded().Json;
        Assert.AreEqual(1, Estimate(json, "leave"), delta: 1e-9);
        Assert.IsNull(json["candidates"]![1]!["estimate"]);
        Assert.Contains("RGTD203", json["candidates"]![1]!["reasonCodes"]!.ToJsonString());
    }

    [TestMethod]
    public void TheStageOfATrialIsNoOutcome()
    {
        // The second stage pays 100, and 1 more for its own treatment.
        static Row Stage(int row) => new Row()
            .With("episode", row / 2).With("stage", row % 2).With("action", row / 2 % 4 > 2 - (row % 2))
            .With("reward", row % 2 * (100 + (row / 2 % 4 > 1 ? 1 : 0))).With("terminated", row % 2);
        Assert.AreEqual(0.8 * 101, Estimate(Rank(Enumerable.Range(0, 800).Select(Stage), "1"), "1"), delta: 0.01);
    }

    [TestMethod]
    public void ArmsThatAreAssignedInTurnAreBothCovered()
    {
        var random = new Random(1);
        Row Visit(int user) => new Row()
            .With("action", user % 2).With("reward", random.Next(2) + (user % 2)).With("b", 1).With("c", 0);
        using var scratch = new Scratch();
        string log = TableWriter.Write(scratch["log.csv"], [.. Enumerable.Range(0, 600).Select(Visit)]);
        JsonNode json = ToolRun.Of("rank {} --gamma 0 --candidate b,c --json", log).Succeeded().Json;
        Assert.IsTrue(json["candidates"]!.AsArray().All(each => (bool)each!["trusted"]!));
        Assert.AreEqual("b", (string?)json["recommended"]);
    }

    [TestMethod]
    [DataRow("lacking", "no column for the logged action '1'")]
    [DataRow("sum", "line 2, soft_0: the probabilities of 'soft' sum to 0.9")]
    [DataRow("unlogged", "'odd' takes the action '7', which the log never has")]
    [DataRow("continuous", "They look continuous")]
    [DataRow("wide", "the state has 202 columns, and the limit is 200")]
    [DataRow("absent", "the candidate 'odd' has no columns")]
    [DataRow("blank", "line 2, odd: the value is missing")]
    public void BadInputIsRefused(string fault, string message)
    {
        var random = new Random(0);
        Row Spoiled(Row row) => fault switch
        {
            "lacking" => row.Without("soft").With("soft_0", 1),
            "sum" => row.With("soft", 0.2, 0.7),
            "unlogged" => row.With("odd", 7),
            "continuous" => row.With("action", random.NextDouble()),
            "wide" => row.With("sensor", new double[201]),
            "absent" => row.Without("odd"),
            _ => row.With("odd", double.NaN),
        };

        using var scratch = new Scratch();
        ToolRun run = ToolRun.Of(Command + "soft,odd", TableWriter.Write(scratch["log.csv"], [.. Rows.Select(Spoiled)]));
        Assert.AreEqual(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    private static JsonNode Rank(string path, string words) =>
        ToolRun.OfArguments([.. (Command + words).Split(' ').Select(word => word == "{}" ? path : word)]).Succeeded().Json;

    private static JsonNode Rank(IEnumerable<Row> rows, string words)
    {
        using var scratch = new Scratch();
        return Rank(TableWriter.Write(scratch["log.csv"], [.. rows]), words);
    }

    private static double Estimate(JsonNode json, string name) =>
        (double)json["candidates"]!.AsArray().Single(each => (string)each!["name"]! == name)!["estimate"]!;

    private static double Value(Func<int, double> chanceOfOne, int horizon = 150)
    {
        ILookup<(int, int), Step> byPair = Steps.ToLookup(step => (step.Place, step.Action));
        var values = new double[4];
        double Q(int place, int action) =>
            byPair[(place, action)].Average(step => step.Reward + (step.Ends ? 0 : 0.8 * values[step.Next]));
        for (int sweep = 0; sweep < horizon; sweep++)
        {
            values = [.. values.Select((_, place) => double.Lerp(Q(place, 0), Q(place, 1), chanceOfOne(place)))];
        }

        return Steps.Where(step => step.Time == 0).Average(step => values[step.Place]);
    }

    private static Step[] Simulate()
    {
        var random = new Random(3);
        List<Step> steps = [];
        for (int episode = 0; episode < 300; episode++)
        {
            for (int time = 0, place = random.Next(2); time == 0 || !steps[^1].Ends; time++)
            {
                int action = random.Next(2);
                int next = (place + action + random.Next(2)) % 4;
                double reward = action + (0.2 * place) + Math.Round(random.NextDouble(), 3);
                steps.Add(new(episode, time, place, action, reward, next, Ends: random.Next(6) == 0));
                place = next;
            }
        }

        return [.. steps];
    }

    private sealed record Step(int Episode, int Time, int Place, int Action, double Reward, int Next, bool Ends);
}
