namespace RGtd.Tests;

/// <summary>Each test spoils the log of one history. The first reason to distrust it must name what mends it.</summary>
[TestClass]
public sealed class AuditTests
{
    public static IEnumerable<int> Seeds => Enumerable.Range(7, 7);

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void PaddingIsKnownByItsValue(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 8);
        double filler = ((double[])[-999, -1, 9999, 0, -9999, double.NaN, -99])[seed % 7];
        Row Written(Step step) => scribe.Timed(step).Without(scribe.Truncated);
        Row Padding(Row row) => row.Filled(filler, scribe.Episode, scribe.Time).With(scribe.Terminated, false);

        // Some episodes are cut off early, with no flag to say that what follows is padding.
        steps.RemoveAll(step => step.Episode % 2 == 0 && step.Time > 3);
        string path = scribe.Write(scratch, Padded(scribe, steps, Written, Padding));
        string remedy = double.IsNaN(filler) ? "--filler blank" : Invariant($"--filler {filler}");
        Scribe.AssertRemedy(path, remedy, History.Value(steps));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AMaskIsNamedAndHonoured(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play().FindAll(step => step.Time < 3 + (step.Episode % 6));
        string mask = scribe.Any("mask", "is_valid", "filled");
        Row Written(Step step) => scribe.Labelled(step).With(mask, true);
        Row Padding(Row row) => seed % 3 == 0 ? row.With(mask, false) : row.Filled(0, scribe.Episode);
        IEnumerable<Row> rows = Padded(scribe, steps, Written, Padding).Select(row => row.Without(scribe.Time));

        Scribe.AssertRemedy(scribe.Write(scratch, rows), $"--column valid={mask}", History.Value(steps));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void PaddingIsNoDecisionWithoutADiscountEither(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 8);
        Row Written(Step step) => scribe.Timed(step).Without(scribe.Next);
        string path = scribe.Write(scratch, Padded(scribe, steps, Written, row => row.With(scribe.Reward, 0)));
        Scribe.AssertValue(History.Value(steps, gamma: 0), Scribe.Solve(path, gamma: 0));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void ACodeForAMissingRewardIsNoReward(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        double code = ((double[])[-99, -999, -9999, 9999, -32768, -888, 1e30])[seed % 7];
        HashSet<Step> lost = [.. steps.Where(_ => scribe.Random.NextDouble() < 0.01), steps[^2]];
        Row Written(Step step) => scribe.Bare(lost.Contains(step) ? step with { Reward = code } : step);
        string remedy = Invariant($"--missing-code {code} --blank-reward drop");
        string path = scribe.Write(scratch, steps.Select(Written));
        Scribe.AssertRemedy(path, remedy, History.Value([.. steps.Except(lost)], played: steps));
    }

    [TestMethod]
    public void ACodeForAMissingFeatureIsFilled()
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(7);
        List<Step> steps = scribe.Play();
        double mean = steps.Where((_, i) => i % 50 > 0).Average(step => step.State[2]);
        Step[] With(double value) =>
            [.. steps.Select((step, i) => i % 50 > 0 ? step : step with { State = [1, step.State[1], value] })];
        string path = scribe.Write(scratch, With(-999).Select(scribe.Labelled));
        Scribe.AssertRemedy(path, "--missing-code -999 --missing mean", History.Value(With(mean)));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void RowsThatWereLoggedTwiceCountOnce(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        double share = scribe.Any(0.05, 0.3);
        Row Written(Step step, int i) => (seed % 3, scribe.Bare(step).With(scribe.Episode, step.Episode)) switch
        {
            (0, var row) => row.With(scribe.Time, step.Time),
            (1, var row) when scribe.HasVectors => row,
            (_, var row) => row.With("request", 5000 + (7 * i)),
        };
        IEnumerable<Row> Logged(Row row) => scribe.Random.NextDouble() < share ? [row, row] : [row];
        string path = scribe.Write(scratch, steps.Select(Written).SelectMany(Logged));
        Scribe.AssertRemedy(path, "--drop-repeats", History.Value(steps));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AnExportThatWasAppendedAgainCountsOnce(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = new History(seed, scribe.HasVectors) { Episodes = seed == 7 ? 900 : 120 }.Play();
        IEnumerable<Row> rows = (seed % 3) switch
        {
            0 => steps.Concat(steps).Select(scribe.Timed),
            1 => steps.Concat(steps).Concat(steps).Select(scribe.Bare),
            _ => steps.Concat(steps.Where(step => step.Episode > 50)).Select(scribe.Labelled),
        };
        string path = scribe.Write(scratch, rows);
        Scribe.AssertRemedy(path, "--drop-repeats", History.Value(steps));
        Assert.AreEqual(steps.Count, (int)Scribe.Solve(path, "--drop-repeats").Json["transitions"]!);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void BatchesThatWereDeliveredTwiceCountOnceThoughNoRowHasAnId(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        IEnumerable<Step> Delivered(Step[] batch, int number) => number % 4 == 1 ? [.. batch, .. batch] : batch;
        IEnumerable<Step> delivered = steps.Chunk(scribe.Any(60, 100)).SkipLast(1).SelectMany(Delivered);
        IEnumerable<Step> all = delivered.Concat(steps.Except(delivered));
        string path = scribe.Write(scratch, all.Select(scribe.Any<Func<Step, Row>>(scribe.Bare, scribe.WithNext)));
        Scribe.AssertRemedy(path, "--drop-repeats", History.Value(steps));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void SoDoExportsThatOverlap(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        int third = steps.Count / 3;
        string path = scribe.Write(scratch, steps[..(2 * third)].Concat(steps[third..]).Select(scribe.Bare));
        Scribe.AssertRemedy(path, "--drop-repeats", History.Value(steps));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void SingleRowsThatWereDeliveredTwiceAreRefusedThoughNoneHasAnId(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        IEnumerable<Step> Delivered(Step step) => scribe.Random.NextDouble() < 0.05 ? [step, step] : [step];
        ToolRun run = Scribe.Solve(scribe.Write(scratch, steps.SelectMany(Delivered).Select(scribe.Bare)));
        Assert.AreEqual("RGTD129", (string?)run.Json["error"]?["code"]);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AFeatureThatGivesAwayTheActionIsLeftOut(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = new History(seed, hasVectors: true).Play();
        double noise = scribe.Any(0, 20);
        Row Written(Step step) => scribe.Bare(step).Without(scribe.State)
            .With("one", 1).With("heat", step.State[1]).With("wear", step.State[2])
            .With("dose", step.Action * (50 + (noise * scribe.Random.NextDouble())));
        string path = scribe.Write(scratch, steps.Select(Written));
        Expect.Mentions(Scribe.Solve(path, "--column phi=one,dose,heat,wear").Error, "'dose'", "--column phi=one,heat,wear.");
        Scribe.AssertValue(History.Value(steps), Scribe.Solve(path, "--column phi=one,heat,wear"));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void APropensityMayBeThatOfOneAction(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        int meant = scribe.Any(0, 1);
        Row Written(Step step) => scribe.Bare(step.Action == meant ? step : step with { Behavior = 1 - step.Behavior });
        string path = scribe.Write(scratch, steps.Select(Written));
        Scribe.AssertRemedy(path, $"--behavior-prob-of {meant}", History.Value(steps));
    }

    [TestMethod]
    public void SoMayTheTargetsProbability()
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(0);
        List<Step> steps = scribe.Play();
        Row Written(Step step) =>
            scribe.Bare(step.Action == 1 ? step : step with { Target = Math.Round(1 - step.Target, 2) });
        string path = scribe.Write(scratch, steps.Select(Written));
        Scribe.AssertRemedy(path, "--target-prob-of 1", History.Value(steps));
        Assert.Contains("for a log with two actions", Scribe.Solve(path, "--target-prob-of 2").Error);
    }

    [TestMethod]
    [DataRow(7)]
    [DataRow(10)]
    public void UnevenStepsAreRefusedOnlyIfTheActionDecidesThem(int seed)
    {
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        ToolRun Solve(Func<Step, bool> isLong, string options = "")
        {
            using var scratch = new Scratch();
            double clock = 2000;
            Row Written(Step step)
            {
                Row row = scribe.Labelled(step).With("timestamp", clock);
                clock += isLong(step) && scribe.Random.Next(2) == 0 ? 180 : 60;
                return row;
            }

            return Scribe.Solve(scribe.Write(scratch, steps.Select(Written)), options);
        }

        Assert.AreEqual("RGTD133", (string?)Solve(step => step.Action == 1).Json["error"]!["code"]);
        Scribe.AssertValue(History.Value(steps), Solve(step => step.Action == 1, "--accept RGTD133"));
        Scribe.AssertValue(History.Value(steps), Solve(_ => true));
    }

    [TestMethod]
    public void OnlyAnAuditCanBeAccepted() =>
        Expect.Mentions(Scribe.Solve(Sample.Log, "--accept RGTD501").Error, "not the code of an audit", "RGTD128");

    /// <summary>Fills each episode up to 8 rows, with what is made of its last row.</summary>
    private static IEnumerable<Row> Padded(
        Scribe scribe, List<Step> steps, Func<Step, Row> write, Func<Row, Row> pad) =>
        from episode in steps.GroupBy(step => step.Episode)
        from time in Enumerable.Range(0, 8)
        let step = episode.ElementAtOrDefault(time)
        select step is null ? pad(write(episode.Last())).With(scribe.Time, time) : write(step);
}
