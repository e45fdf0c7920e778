namespace RGtd.Tests;

/// <summary>Each test writes one history as a library would, and must get the value of that history.</summary>
[TestClass]
public sealed class LayoutTests
{
    public static IEnumerable<int> Seeds => Enumerable.Range(0, 7);

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AResetStepIsNoStartAndGivesTheFinalState(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: scribe.Any(7, 12, 1000));
        Func<Step, Row> write = new[] { scribe.Bare, scribe.WithNext, scribe.Labelled }[seed % 3];
        string path = scribe.Write(scratch, WithResets(steps).Select(write));
        Scribe.AssertRemedy(path, "--layout gymnasium-vector", History.Value(steps));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void FlagsThatAreOneRowLateEndTheEpisodeBefore(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        string path = scribe.Write(scratch, WithLateFlags(steps).Select(step => AsPpo(scribe, step)));
        Scribe.AssertRemedy(path, "--layout ppo", History.Value(steps[..^1], played: steps));
    }

    [TestMethod]
    public void LateFlagsShowInAFirstEpisodeThatIsOneRowLongerThanAllOthers()
    {
        using var scratch = new Scratch();
        var random = new Random(0);
        Row Written(int row) =>
            new Row().With("s", random.Next(3)).With("r", random.Next(2)).With("done", row > 0 && row % 5 == 0);
        string path = TableWriter.Write(scratch["log.csv"], [.. Enumerable.Range(0, 200).Select(Written)]);
        Assert.Contains("--layout ppo", Scribe.Solve(path).Error);
    }

    [TestMethod]
    [DataRow(0, "npz", "gymnasium-vector")]
    [DataRow(1, "hdf5", "gymnasium-vector")]
    [DataRow(2, "csv", "gymnasium-vector")]
    [DataRow(3, "npz", "ppo")]
    [DataRow(4, "hdf5", "ppo")]
    [DataRow(5, "parquet", "ppo")]
    public void EachOfSeveralEnvironmentsIsFollowedByItself(int seed, string format, string layout)
    {
        const int Environments = 3;
        const int Length = 250;
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        bool isPpo = layout == "ppo";
        List<Step> all = new History(seed, scribe.HasVectors) { Episodes = 300, TimeLimit = isPpo ? 1000 : 9 }.Play();
        List<Step>[] own = [.. all.GroupBy(step => step.Episode % Environments).Select(lane => lane.ToList())];
        Func<List<Step>, IEnumerable<Step>> layOut = isPpo ? WithLateFlags : WithResets;
        Step[][] lanes = [.. own.Select(lane => layOut(lane).Take(Length).ToArray())];

        Row Written(int time, int lane)
        {
            Row row = isPpo ? AsPpo(scribe, lanes[lane][time]) : scribe.Bare(lanes[lane][time]);
            return format is "npz" or "hdf5" ? row : row.With("env", lane).With("t", time);
        }

        // A lane's last row has no next state, and in a rollout no flag either.
        IEnumerable<Step> Known(Step[] lane, int index) => isPpo
            ? own[index].Take(Length - 1)
            : lane.Where((step, time) => step.Time >= 0 && (time < Length - 1 || step.Terminated));
        IEnumerable<Row> RowsAt(int time) => Enumerable.Range(0, Environments).Select(lane => Written(time, lane));
        Row[] rows = [.. Enumerable.Range(0, Length).SelectMany(RowsAt)];
        string path = TableWriter.Write(scratch[$"log.{format}"], rows, Environments);
        IEnumerable<Step> played = lanes.SelectMany(lane => lane);
        string label = rows[0].ContainsKey("env") ? "--column episode=env" : "";
        Scribe.AssertRemedy(path, $"--layout {layout}", History.Value([.. lanes.SelectMany(Known)], played: played), label);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void TheLastRowOfRldsOnlyShowsTheFinalState(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 8);
        Row Final(Step step) => Marked(scribe, step with { State = step.Next, Action = 0, Reward = 0 }, isLast: true);
        IEnumerable<Row> Rows(Step step) => [Marked(scribe, step, isLast: false), .. If(step.Ends, Final(step))];
        ToolRun run = Scribe.Solve(scribe.Write(scratch, steps.SelectMany(Rows)));
        Scribe.AssertValue(History.Value(steps), run);
        Assert.AreEqual("rlds", (string?)run.Json["reading"]!["layout"]);
        Assert.AreEqual(steps.Count, (int)run.Json["transitions"]!);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AnActionAndARewardGoBackToTheStateThatTheyLedFrom(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 8);
        double dummy = seed % 3 == 0 ? double.NaN : 0;
        Row Written(Step step, double[] state, int type)
        {
            Row row = Marked(scribe, step with { State = state, Time = type }, isLast: type == 2);
            row = type == 0 ? row.Filled(dummy, scribe.State, "is_first", "is_last", "is_terminal") : row;
            double discount = type == 0 ? dummy : step.Terminated ? 0 : 1;
            Row unflagged = row.Without("is_first", "is_last", "is_terminal");
            return seed < 4 ? row : unflagged.With("step_type", type).With("discount", discount);
        }

        IEnumerable<Row> Rows(Step step) =>
            [.. If(step.Time == 0, Written(step, step.State, 0)), Written(step, step.Next, step.Ends ? 2 : 1)];
        string path = scribe.Write(scratch, steps.SelectMany(Rows));
        if (dummy == 0)
        {
            Scribe.AssertRemedy(path, "--layout dm-env", History.Value(steps));
        }
        else
        {
            Scribe.AssertValue(History.Value(steps), Scribe.Solve(path));
        }
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void ARewardAloneMayBeLate(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 8);
        Row Written(Step step, double reward, int type, double discount) => scribe.Bare(step with { Reward = reward })
            .Without(scribe.Terminated, scribe.Truncated).With("step_type", type).With("discount", discount);
        IEnumerable<Row> Rows(Step step, int i) =>
        [
            step.Time == 0 ? Written(step, 0, 0, 1) : Written(step, steps[i - 1].Reward, 1, 1),
            .. If(step.Ends, Written(step with { State = step.Next }, step.Reward, 2, step.Terminated ? 0 : 1)),
        ];
        Scribe.AssertRemedy(scribe.Write(scratch, steps.SelectMany(Rows)), "--layout timestep", History.Value(steps));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void TheOutcomeOfTorchRLIsUnderNext(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 8);
        Scribe.AssertValue(History.Value(steps), Scribe.Solve(scribe.Write(scratch, steps.Select(AsTorchRL))));
    }

    [TestMethod]
    public void TheBatchesOfTorchRLHaveTheirEnvironmentsFirst()
    {
        const int Length = 300;
        using var scratch = new Scratch();
        List<Step> all = new History(1, hasVectors: true) { Episodes = 200 }.Play();
        Step[] steps = [.. all.GroupBy(step => step.Episode % 3).SelectMany(lane => lane.Take(Length))];
        string path = TableWriter.Write(scratch["log.npz"], [.. steps.Select(AsTorchRL)], Length);
        Scribe.AssertValue(History.Value(steps), Scribe.Solve(path));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void AFlagThatStaysSetEndsTheEpisodeOnce(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        int horizon = scribe.Any(14, 20);
        List<Step> steps = scribe.Play(horizon);
        IEnumerable<Step> Lingering(Step step) =>
            from time in Enumerable.Range(step.Time, step.Terminated ? horizon - step.Time : 1)
            let state = time == step.Time ? step.State : step.Next
            select step with { State = state, Truncated = time == horizon - 1 };
        string path = scribe.Write(scratch, steps.SelectMany(Lingering).Select(scribe.Bare));

        // A step at the limit has a next state only if it terminates, so none of them may count.
        int known = steps.Exists(step => step.Truncated) ? horizon - 1 : horizon;
        Scribe.AssertRemedy(path, "--layout d4rl-antmaze", History.Value(steps.FindAll(step => step.Time < known)));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void SlotsThatWereNeverFilledAreNoSteps(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> all = scribe.Play(timeLimit: 12);

        // A buffer has a part for each environment, which may stop within an episode.
        int parts = scribe.Any(1, 3);
        Step[][] filled = [.. all.GroupBy(step => step.Episode % parts).Select(part => part.SkipLast(1).ToArray())];
        filled = [.. filled.Select(part => part[..(Array.FindLastIndex(part, step => step.Next[^1] != 0) + 1)])];
        Row Written(Step step) => scribe.WithNext(step).Without("target_prob", "behavior_prob");
        IEnumerable<Row> Part(Step[] steps) =>
            [.. steps.Select(Written), .. Enumerable.Repeat(Written(all[0]).Filled(0), scribe.Random.Next(80, 400))];
        double value = History.Value([.. filled.SelectMany(part => part)], onPolicy: true);
        Scribe.AssertRemedy(scribe.Write(scratch, filled.SelectMany(Part)), "--layout tianshou", value);
    }

    [TestMethod]
    [DataRow(0, "npz")]
    [DataRow(1, "hdf5")]
    [DataRow(2, "csv")]
    [DataRow(3, "parquet")]
    public void NoNextStateIsTakenAcrossTheEmptySlotsBetweenEnvironments(int seed, string format)
    {
        const int Environments = 4;
        const int Slots = 700;
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> all = scribe.Play();

        // Each part stops within an episode, at a step that is not all zeros, and which then has no next state.
        static Step[] Filled(Step[] steps) =>
            steps[..(Array.FindLastIndex(steps, step => !step.Ends && step.State[0] > 1 - step.State.Length) + 1)];
        Step[][] parts = [.. all.GroupBy(step => step.Episode % Environments).Select(part => Filled([.. part]))];
        Row empty = scribe.Bare(all[0]).Filled(0);
        IEnumerable<Row> Part(Step[] steps) => steps.Select(scribe.Bare).Concat(Enumerable.Repeat(empty, Slots));
        string path = TableWriter.Write(scratch[$"log.{format}"], [.. parts.SelectMany(part => Part(part).Take(Slots))]);

        Step[] known = [.. parts.SelectMany(part => part.SkipLast(1))];
        Scribe.AssertRemedy(path, "--layout tianshou", History.Value(known, played: parts.SelectMany(part => part)));
    }

    [TestMethod]
    [DataRow(0, true, 400)]
    [DataRow(1, true, 45)]
    [DataRow(2, false, 400)]
    [DataRow(3, false, 400)]
    public void AFullBufferLosesOnlyWhatWasOverwritten(int seed, bool savesMemory, int capacity)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> all = scribe.Play();
        int count = all.FindLastIndex(step => !step.Terminated) + 1;
        var ring = new Row[capacity];
        for (int i = 0; i < count; i++)
        {
            ring[i % capacity] = savesMemory ? scribe.Bare(all[i]).Without(scribe.Truncated) : scribe.WithNext(all[i]);
        }

        int position = count % capacity;
        ring[position] = savesMemory ? ring[position].With(scribe.State, all[count - 1].Next) : ring[position];
        string path = scratch["log.npz"];
        TableWriter.WriteNpz(path, [.. TableWriter.Arrays(ring), ("pos", [position], []), ("full", [1], [])]);

        // Nothing shows whether the oldest step was a start.
        List<Step> kept = all[(count - capacity + (savesMemory ? 1 : 0))..count];
        kept[0] = kept[0] with { Time = 1 };
        Scribe.AssertValue(History.Value(kept), Scribe.Solve(path));
    }

    [TestMethod]
    [DataRow(0, "hdf5")]
    [DataRow(1, "hdf5")]
    [DataRow(2, "parquet")]
    [DataRow(3, "parquet")]
    public void MinarisFirstInfoIsThatOfTheReset(int seed, string format)
    {
        using var scratch = new Scratch();
        List<Step> steps = new History(seed, hasVectors: seed % 2 == 1) { Episodes = 40, TimeLimit = 8 }.Play();
        List<(string, double[], int[])> arrays = [];
        foreach (IGrouping<int, Step> episode in steps.GroupBy(step => step.Episode))
        {
            Row Seen(double[] state, double ratio) => new() { ["observations"] = state, ["infos.rho"] = [ratio] };
            Row Done(Step step) => new Row().With("rewards", step.Reward)
                .With("terminations", step.Terminated).With("truncations", step.Truncated);
            Row Reached(Step step) => Seen(step.Next, step.Target / step.Behavior);
            Row[] seen = [Seen(episode.First().State, 1), .. episode.Select(Reached)];
            Row[] done = [.. episode.Select(Done)];
            var own = TableWriter.Arrays(seen).Concat(TableWriter.Arrays(done));
            arrays.AddRange(own.Select(array => array with { Name = $"episode_{episode.Key}.{array.Name}" }));
            if (format == "parquet")
            {
                Row Joined(Row state, Row step) => step.Aggregate(state, (row, pair) => row.With(pair.Key, pair.Value));
                Directory.CreateDirectory(scratch[$"{episode.Key}"]);
                scratch.Write($"{episode.Key}/metadata.json", "{}");
                Row[] padded = [.. seen.Zip(done.Append(done[0].Filled(0)), Joined)];
                TableWriter.Write(scratch[$"{episode.Key}/part-0.parquet"], padded);
            }
        }

        if (format == "hdf5")
        {
            TableWriter.WriteHdf5(scratch["main_data.hdf5"], arrays);
        }

        scratch.Write("metadata.json", "{}");
        Scribe.AssertValue(History.Value(steps), Scribe.Solve(scratch.Root, "--column rho=infos.rho"));
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void RowsInOrderNeedNoLabel(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 9);
        Row Written(Step step) => seed < 4 ? scribe.WithNext(step) : scribe.WithNext(step).Without(scribe.Truncated);
        Scribe.AssertValue(History.Value(steps), Scribe.Solve(scribe.Write(scratch, steps.Select(Written))));

        using var other = new Scratch();
        IEnumerable<Step> shuffled = steps.OrderBy(_ => scribe.Random.Next());
        Assert.IsNull(Scribe.Solve(scribe.Write(other, shuffled.Select(Written))).Succeeded().Json["startValue"]);
    }

    [TestMethod]
    public void EpisodesAreFoundThoughNoneEndsInTheFirstRows()
    {
        const int Length = 21_000;
        using var scratch = new Scratch();
        static string Line(int row) => Invariant($"{row % 7},1,{(row + 1) % 7},{(row + 1) % Length == 0}\n");
        string lines = string.Concat(Enumerable.Range(0, 2 * Length).Select(Line));
        string path = scratch.Write("log.csv", $"s,r,sp,done\n{lines}");
        Assert.AreEqual(2, (int)Scribe.Solve(path).Succeeded().Json["episodes"]!);
    }

    [TestMethod]
    [DynamicData(nameof(Seeds))]
    public void ShuffledRowsAreSortedByTheirLabelAndTime(int seed)
    {
        using var scratch = new Scratch();
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play(timeLimit: 9);
        IEnumerable<Step> shuffled = steps.OrderBy(_ => scribe.Random.Next());
        ToolRun run = Scribe.Solve(scribe.Write(scratch, shuffled.Select(scribe.Timed)));
        Scribe.AssertValue(History.Value(steps), run);
        Assert.IsTrue((bool)run.Json["startValue"]!["trusted"]!, run.Error);

        double returns = steps.Sum(step => Math.Pow(History.Gamma, step.Time) * step.Reward);
        double meanReturn = returns / (steps[^1].Episode + 1);
        Assert.AreEqual(meanReturn, (double)run.Json["startValue"]!["checks"]!["meanReturn"]!["estimate"]!, 1e-9);
    }

    [TestMethod]
    public void ALayoutThatTheRowsContradictOrThatDoesNotExistIsRefused()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("log.csv", "s,r,done\n0,1,1\n0,2,1\n");
        Expect.Mentions(Scribe.Solve(path, "--layout gymnasium-vector").Error, "line 3", "no reset step");
        Expect.Mentions(Scribe.Solve(path, "--layout gym").Error, "'gym' is not a layout", "gymnasium-vector");
    }

    private static Row[] If(bool isThere, Row row) => isThere ? [row] : [];

    /// <summary>A reset has the time −1 here.</summary>
    private static IEnumerable<Step> WithResets(List<Step> steps)
    {
        foreach ((int index, Step step) in steps.Index())
        {
            yield return step;
            if (step.Ends)
            {
                double[] start = steps[(index + 1) % steps.Count].State;
                var reset = new Step(step.Episode, Time: -1, step.Next, step.Action, Reward: 0, start);
                yield return reset with { Target = 0.5, Behavior = 0.5 };
            }
        }
    }

    private static IEnumerable<Step> WithLateFlags(List<Step> steps) =>
        steps.Select((step, i) => step with { Terminated = i > 0 && steps[i - 1].Terminated });

    private static Row AsPpo(Scribe scribe, Step step) =>
        scribe.Bare(step).Without(scribe.Terminated, scribe.Truncated).With("dones", step.Terminated);

    private static Row Marked(Scribe scribe, Step step, bool isLast) => scribe.Bare(step)
        .Without(scribe.Terminated, scribe.Truncated)
        .With("is_first", step.Time == 0 && !isLast)
        .With("is_last", isLast)
        .With("is_terminal", isLast && step.Terminated);

    private static Row AsTorchRL(Step step) => new Row()
        .With("observation", step.State).With("rho", step.Target / step.Behavior)
        .With("done", false).With("terminated", false).With("truncated", false)
        .With("next.observation", step.Next).With("next.reward", step.Reward)
        .With("next.done", step.Ends).With("next.terminated", step.Terminated).With("next.truncated", step.Truncated);
}
