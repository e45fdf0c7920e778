using System.Globalization;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Each test writes one history with a role in another form, and must get the value of that history.</summary>
[TestClass]
public sealed class RoleTests
{
    public static IEnumerable<int> Seeds => Enumerable.Range(14, 7);

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void ACountActsAsThatManyRowsAlsoInTheInterval(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        int[] counts = [.. Enumerable.Range(0, 12).Select(i => i == 5 ? 0 : scribe.Random.Next(200, 3000))];
        Row Written(int count, int i) =>
            new Row().With(scribe.Action, i / 2).With(scribe.Reward, i % 2).With("count", count);
        string path = scribe.Write(scratch, counts.Select(Written));
        double mean = counts.Where((_, i) => i % 2 == 1).Sum() / (double)counts.Sum();
        Scribe.AssertRemedy(path, "--column count=count", mean, gamma: 0);

        // The interval of a proportion, which 256 groups estimate to about a twentieth.
        JsonNode value = Scribe.Solve(path, "--column count=count", gamma: 0).Json["startValue"]!;
        double width = 2 * 1.96 * Math.Sqrt(mean * (1 - mean) / counts.Sum());
        Assert.AreEqual(width, (double)value["high"]! - (double)value["low"]!, 0.2 * width);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AWholeEpisodeMayHaveACount(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 9);
        static int Count(Step step) => 1 + (step.Episode * 3 % 5);
        string path = scribe.Write(scratch, steps.Select(step => scribe.Timed(step).With("freq", Count(step))));
        double value = History.Value([.. steps.SelectMany(step => Enumerable.Repeat(step, Count(step)))]);
        Scribe.AssertRemedy(path, "--column count=freq", value);
    }

    [TestMethod]
    [DataRow("r,n\n1,2\n0,2.5\n", "line 3, n: '2.5' is not a count")]
    [DataRow("r,n\n1,2\n0,1e12\n", "limit of 1,000,000,000")]
    public void ACountMustBeWholeAndWithinTheLimit(string log, string fault)
    {
        using var scratch = new Scratch();
        Assert.Contains(fault, Scribe.Solve(scratch.Write("log.csv", log), "--column count=n", gamma: 0).Error);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AFlagMayMeanThatTheEpisodeGoesOn(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 9);
        (string name, double goesOn) = scribe.Any(("discount", 1), ("discount", 0.99), ("masks", 1));
        Row Written(Step step) =>
            scribe.Labelled(step).Without(scribe.Terminated, scribe.Truncated).With(name, step.Terminated ? 0 : goesOn);
        string path = scribe.Write(scratch, steps.Select(Written));
        Scribe.AssertRemedy(path, $"--column continues={name}", History.Value(steps));
        if (goesOn == 1)
        {
            Expect.Mentions(Scribe.Solve(path, $"--column terminated={name}").Error, "inverted", $"continues={name}");
        }
    }

    [TestMethod]
    public void WithCostsTheTargetThatEarnsLessIsBetter()
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(0);
        static Step Thrifty(Step step) =>
            step with { Reward = step.Action, Target = step.Action == 1 ? 0.4 : 0.6, Terminated = true };
        List<Step> steps = scribe.Play().ConvertAll(Thrifty);
        Row Written(Step step) => scribe.Bare(step).Without(scribe.Reward).With("cost", step.Reward);
        string path = scribe.Write(scratch, steps.Select(Written));
        steps = steps.ConvertAll(step => step with { Time = 0 });
        double saving = History.Value(steps, gamma: 0, onPolicy: true) - History.Value(steps, gamma: 0);

        JsonNode value = Scribe.Solve(path, gamma: 0).Succeeded().Json["startValue"]!;
        Assert.AreEqual(saving, (double)value["improvement"]!["estimate"]!, 1e-6);
        Assert.IsGreaterThan(0, (double)value["improvement"]!["low"]!);
        Assert.IsTrue((bool)value["lowerIsBetter"]!);
        ToolRun asText = ToolRun.Of("solve {} --gamma 0 --out {}", path, scratch["page"]);
        Assert.Contains("the target is better", asText.Output);
        Expect.Mentions(File.ReadAllText(scratch["page/report.html"]), "the target is better", "lower is better");
        Assert.Contains("--column cost=cost", Scribe.Solve(path, "--column reward=cost", gamma: 0).Error);
    }

    [TestMethod]
    [DataRow("column")]
    [DataRow("state,action,why\n0,1,\n1,1,\n2,0,too early\n3,1,\n4,1,\n5,1,\n6,1,\n7,1,\n")]
    [DataRow("action,state\n1,0\n1,1\n0,2\n1,3\n1,4\n1,5\n1,6\n1,7\n")]
    [DataRow("array")]
    public void ADeterministicTargetIsAColumnOrATable(string form)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(2);
        static int Choice(Step step) => step.State[0] == 2 ? 0 : 1;
        List<Step> steps = scribe.Play().ConvertAll(step => step with { Target = step.Action == Choice(step) ? 1 : 0 });
        Row Written(Step step) => scribe.Labelled(step).Without("target_prob").With("advice", Choice(step));
        TableWriter.WriteNpz(scratch["array"], [("choices", [1, 1, 0, 1, 1, 1, 1, 1], [8])]);
        string option = form == "column"
            ? "--column target_action=advice"
            : $"--target-policy {(form == "array" ? scratch["array"] : scratch.Write("policy.csv", form))}";
        Scribe.AssertValue(History.Value(steps), Scribe.Solve(scribe.Write(scratch, steps.Select(Written)), option));
    }

    [TestMethod]
    public void ADeterministicTableMayNameItsStatesAndActions()
    {
        using var scratch = new Scratch();
        const string Rows = "s,a,r,mu\nlow,wait,1,0.5\nlow,treat,5,0.5\nhigh,wait,2,0.5\nhigh,cut,7,0.5\n";
        string log = scratch.Write("log.csv", Rows);
        string policy = scratch.Write("policy.csv", "Grade,Action\nlow,Wait\nhigh,Cut\n");
        Scribe.AssertValue((1 + 7) / 2.0, Scribe.Solve(log, $"--target-policy {policy}", gamma: 0));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AStateMayHaveSeveralColumns(int seed)
    {
        const int Horizon = 4;
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = new History(seed, hasVectors: false) { TimeLimit = Horizon }.Play()
            .ConvertAll(step => step with { Terminated = step.Ends, Truncated = false, Target = 0.5 });
        Row Written(Step step) => scribe.Timed(step).Without(seed % 2 == 0 ? scribe.Next : "", "target_prob");
        IEnumerable<string> evenRows = Enumerable.Range(0, 9).Select(state => $"{state},0.5,0.5\n");
        string policy = $"{scribe.State},0,1\n{string.Concat(evenRows)}";
        string options = $"--column state={scribe.State},{scribe.Time} --column terminated={scribe.Terminated} "
            + $"--target-policy {scratch.Write("policy.csv", policy)}";

        static double[] Timed(double[] state, int time) => [(state[0] * (Horizon + 1)) + time];
        static Step WithTime(Step step) =>
            step with { State = Timed(step.State, step.Time), Next = Timed(step.Next, step.Time + 1) };
        ToolRun run = Scribe.Solve(scribe.Write(scratch, steps.Select(Written)), options);
        Scribe.AssertValue(History.Value(steps.ConvertAll(WithTime)), run);
    }

    [TestMethod]
    [DataRow(0, false)]
    [DataRow(2, true)]
    public void TextAmongTheFeaturesIsOneHotAndASavedModelKeepsItsWords(int seed, bool hasNext)
    {
        using var scratch = new Scratch();
        List<Step> steps = new History(seed, hasVectors: false).Play();
        int count = (int)steps.Max(step => step.State[0]) + 1;
        static string Cells(double[] state, int time) => Invariant($"grade {(char)('h' - (int)state[0])},{time % 3}");
        string Line(Step step) => Invariant($"{Cells(step.State, step.Time)},{step.Reward},{step.Terminated},")
            + (!hasNext ? "," : step.Terminated ? "END,0" : Cells(step.Next, step.Time + 1));
        string header = $"grade,age,r,done,{(hasNext ? "next_grade,next_age" : "x,y")}";
        string Write(string name, IEnumerable<Step> some) =>
            scratch.Write(name, $"{header}\n{string.Join('\n', some.Select(Line))}\n");

        double[] Features(double[] state, int time) =>
            [.. Enumerable.Range(0, count).Select(i => i == state[0] ? 1.0 : 0), time % 3];
        Step Spread(Step step) =>
            step with { State = Features(step.State, step.Time), Next = Features(step.Next, step.Time + 1) };
        string path = Write("log.csv", steps);
        const string Mapping = "--column phi=grade,age";
        Scribe.AssertValue(History.Value(steps.ConvertAll(Spread), onPolicy: true), Scribe.Solve(path, Mapping));

        // The top state has the first word, and is all that the second log has. Only its weight and the age's may move.
        string learn = $"learn {{}} {Mapping} --json";
        string first = "--gamma 0.9 --algorithm td --step-size 0.01 --save {}";
        double[] Weights(ToolRun run) => run.Succeeded().Json["results"]![0]!["theta"].Numbers();
        double[] before = Weights(ToolRun.Of($"{learn} {first}", path, scratch["model.json"]));
        string ends = Write("ends.csv", steps.Where(step => step.Terminated));
        double[] after = Weights(ToolRun.Of($"{learn} --resume {{}}", ends, scratch["model.json"]));
        Assert.AreNotEqual(before[0], after[0]);
        Expect.Identical(before[1..count], after[1..count]);
    }

    [TestMethod]
    public void WordsThatLookAlikeAreNamed()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("log.csv", "grade,age,r\nlow,1,0\nLow,2,1\nhigh,3,1\n");
        Assert.Contains("'low' and 'Low'", Scribe.Solve(path, "--column phi=grade,age", gamma: 0).Error);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void RewardsMayBeBlankUntilTheEnd(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play().ConvertAll(step => step.Ends ? step : step with { Reward = 0 });
        Row Written(Step step) => scribe.Bare(step.Ends ? step : step with { Reward = double.NaN });
        Scribe.AssertRemedy(scribe.Write(scratch, steps.Select(Written)), "--blank-reward zero", History.Value(steps));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void MonthsAndDaysMayBeWrittenAsNumbers(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        var first = new DateOnly(scribe.Random.Next(1995, 2030), 1, 20);
        string Written(int time) => seed % 3 == 0
            ? first.AddDays(time).ToString("yyyyMMdd", CultureInfo.InvariantCulture)
            : first.AddMonths(time).ToString("yyyyMM", CultureInfo.InvariantCulture);
        Row Dated(Step step) => scribe.Bare(step).With(scribe.Episode, step.Episode)
            .With("when", double.Parse(Written((step.Episode % 17) + step.Time), CultureInfo.InvariantCulture));
        string path = scribe.Write(scratch, steps.Select(Dated));
        Scribe.AssertValue(History.Value(steps), Scribe.Solve(path, "--column clock=when"));
    }
}
