using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Episodes that stop before they end, and values over a fixed number of steps.</summary>
[TestClass]
public sealed class CutOffTests
{
    public static IEnumerable<int> Seeds => Enumerable.Range(14, 7);

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AtATimeLimitTheStepsThatTerminateGoWithThoseThatAreCutOff(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        int limit = scribe.Any(6, 8);
        List<Step> steps = scribe.Play(limit);
        string[] absent = seed % 3 == 0 ? [scribe.Next, scribe.Truncated] : [scribe.Next];
        string path = scribe.Write(scratch, steps.Select(step => scribe.Labelled(step).Without(absent)));

        Scribe.AssertValue(History.Value(steps.FindAll(step => step.Time < limit - 1)), Scribe.Solve(path));
    }

    [TestMethod]
    public void EpisodesThatAreCutOffAtRandomDoNotMakeEndsLikelier()
    {
        // A customer pays 1 a month and leaves with a chance of 0.2. The log loses sight of 30% a month.
        const double Leaving = 0.2;
        using var scratch = new Scratch();
        var random = new Random(1);
        List<Row> rows = [];
        for (int customer = 0; customer < 4000;)
        {
            bool leaves = random.NextDouble() < Leaving;
            rows.Add(new Row().With("episode", customer).With("s", 0).With("r", 1).With("terminated", leaves));
            customer += leaves || random.NextDouble() < 0.3 ? 1 : 0;
        }

        JsonNode value = Scribe.StartValue(Scribe.Solve(TableWriter.Write(scratch["log.csv"], rows)));

        // Without the last rows of those who stay, the value would be 2.97.
        double truth = 1 / (1 - (History.Gamma * (1 - Leaving)));
        Assert.AreEqual(truth, (double)value["estimate"]!, delta: 0.15);
        Assert.IsInRange((double)value["low"]!, (double)value["high"]!, truth);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AfterAResetInTheSameStepTheFinalStateIsTakenFromItsOwnColumn(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 7);
        string final = scribe.Any("final_obs", "final_observation", "terminal_observation");
        Row Written(Step step, int i) => WithReset(scribe, steps, i)
            .With(final, step.Ends ? step.Next : Array.ConvertAll(step.Next, _ => double.NaN));

        ToolRun run = Scribe.Solve(scribe.Write(scratch, steps.Select(Written)));

        Scribe.AssertValue(History.Value(steps), run);
        Assert.AreEqual("gymnasium-same-step", (string?)run.Json["reading"]!["layout"]);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void WithoutThatColumnTheLastStepsAreCutOff(int seed)
    {
        const int Limit = 7;
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(Limit);
        string path = scribe.Write(scratch, steps.Select((_, i) => WithReset(scribe, steps, i)));

        double value = History.Value(steps.FindAll(step => step.Time < Limit - 1));
        Scribe.AssertRemedy(path, "--layout gymnasium-same-step", value);
    }

    [TestMethod]
    [DataRow(14, "done")]
    [DataRow(18, "done")]
    [DataRow(16, "truncated")]
    [DataRow(17, "truncated")]
    public void ARowThatShowsTheLastStateCompletesTheStepAndStartsNothing(int seed, string flag)
    {
        const int Limit = 8;
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(Limit);
        Row Written(Step step)
        {
            Row row = scribe.Labelled(step).Without(scribe.Next);
            return flag == "done" ? row.Without(scribe.Terminated, scribe.Truncated).With(flag, step.Ends) : row;
        }

        Row Last(Step step) => Written(step with { State = step.Next, Terminated = false, Truncated = false })
            .With(scribe.Reward, double.NaN);
        IEnumerable<Row> Rows(Step step) => step.Truncated ? [Written(step), Last(step)] : [Written(step)];
        string path = scribe.Write(scratch, steps.SelectMany(Rows));

        // One flag cannot say whether a step at the limit has terminated, in a state where steps do.
        HashSet<double> ending = [.. steps.Where(step => step.Terminated).Select(step => step.State[0])];
        bool IsKnown(Step step) => flag != "done" || step.Time < Limit - 1 || !ending.Contains(step.State[0]);
        ToolRun run = Scribe.Solve(path, flag == "done" ? $"--time-limit {Limit}" : "");
        Scribe.AssertValue(History.Value(steps.FindAll(IsKnown)), run);
    }

    [TestMethod]
    [DataRow(14)]
    [DataRow(15)]
    [DataRow(16)]
    [DataRow(17)]
    public void AFlagAtATimeLimitHidesNoTrueEnds(int seed)
    {
        const int Limit = 7;
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(Limit);
        Row Written(Step step) =>
            scribe.Labelled(step).Without(scribe.Terminated, scribe.Truncated).With("done", step.Ends);

        ToolRun run = Scribe.Solve(scribe.Write(scratch, steps.Select(Written)), $"--time-limit {Limit}");

        // Numbered states have a terminal one, which shows an end. Among features, the steps at the limit must go.
        Scribe.AssertValue(History.Value(steps.FindAll(step => !scribe.HasVectors || step.Time < Limit - 1)), run);
    }

    [TestMethod]
    [DataRow(14, 1, 1.0)]
    [DataRow(16, 4, 1.0)]
    [DataRow(18, 9, 0.9)]
    [DataRow(20, 40, 1.0)]
    public void AHorizonSumsThatManyStepsOfTheLogsOwnChain(int seed, int horizon, double gamma)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 12);
        string path = scribe.Write(scratch, steps.Select(scribe.Labelled));

        ToolRun run = ToolRun.Of(Invariant($"solve {{}} --gamma {gamma} --horizon {horizon} --json"), path);

        Scribe.AssertValue(ByInduction(steps, horizon, gamma, (state, _) => (int)state[0]), run);
    }

    [TestMethod]
    public void WithTheTimeInTheStateAHorizonNeedsNoStateAfterIt()
    {
        const int Horizon = 4;
        using var scratch = new Scratch();
        var scribe = new Scribe(14);
        List<Step> steps = new History(14, hasVectors: false) { TimeLimit = Horizon, Episodes = 600 }.Play();
        string path = scribe.Write(scratch, steps.Select(step => scribe.Timed(step).Without(scribe.Next)));

        string timed = $"--column state={scribe.State},{scribe.Time}";
        ToolRun run = ToolRun.Of($"solve {{}} --gamma 1 --horizon {Horizon} {timed} --json", path);

        Scribe.AssertValue(ByInduction(steps, Horizon, gamma: 1, (state, time) => (int)state[0] + (100 * time)), run);
    }

    /// <summary>Backward induction, in which each state has the mean of its steps, weighted by their ratios.</summary>
    private static double ByInduction(List<Step> steps, int horizon, double gamma, Func<double[], int, int> keyOf)
    {
        static double Ratio(Step step) => step.Target / step.Behavior;
        Dictionary<int, double> values = [];
        double Later(Step step) => step.Terminated ? 0 : values.GetValueOrDefault(keyOf(step.Next, step.Time + 1));
        double Mean(IEnumerable<Step> own) =>
            own.Sum(step => Ratio(step) * (step.Reward + (gamma * Later(step)))) / own.Sum(Ratio);
        for (int left = 1; left <= horizon; left++)
        {
            values = steps.GroupBy(step => keyOf(step.State, step.Time)).ToDictionary(own => own.Key, Mean);
        }

        return steps.Where(step => step.Time == 0).Average(step => values[keyOf(step.State, 0)]);
    }

    /// <summary>A step whose next state, at an end, is the next episode's first.</summary>
    private static Row WithReset(Scribe scribe, List<Step> steps, int i) =>
        scribe.WithNext(steps[i] with { Next = steps[(i + 1) % steps.Count].State });
}
