namespace RGtd.Tests;

/// <summary>An alarm on a sound log is a fault too. Each kind here is sound, and looks like some trouble.</summary>
[TestClass]
public sealed class SoundLogTests
{
    // Kinds that have enough episodes to be trusted.
    private static readonly Func<Scribe, int, Sound>[] Kinds =
    [
        Ordinary,
        TrueBandit,
        SlowChain,
        RareCrash,
        PreviousActionAsAFeature,
        StartOfItsOwnWithoutAReward,
        ManyEpisodesOfOneStep,
        WalkThatIsCutOffWhereItStarts,
        ColumnsThatOnlyHaveTheNames,
        EqualLengths,
    ];

    // Kinds that may be too small or too thin to be trusted, but must be read.
    private static readonly Func<Scribe, int, Sound>[] ThinKinds =
    [
        FewEpisodes,
        FewEpisodesInAnyOrder,
        SeveralEnvironments,
        ManyStatesWithATableOfRewards,
        DeterministicTask,
        ColumnsThatMeanNothing,
        OneLongEpisode,
        FewDecisions,
    ];

    [TestMethod]
    public void OfAmpleLogsNoneIsRefusedAndAtMostOneInFiftyIsDistrusted()
    {
        const int Logs = 200;
        List<string> distrusted = [];
        foreach ((int seed, ToolRun run) in Solved(Kinds, Logs))
        {
            IEnumerable<string> reasons = Scribe.StartValue(run)["reasons"].Texts().Take(1);
            distrusted.AddRange(reasons.Select(reason => $"Seed {seed}: {reason}"));
        }

        Console.WriteLine($"Distrusted: {distrusted.Count} of {Logs}.\n{string.Join('\n', distrusted)}");
        Assert.IsLessThanOrEqualTo(Logs / 50, distrusted.Count, string.Join('\n', distrusted));
    }

    [TestMethod]
    public void OfSmallAndThinLogsUnderOneInAHundredIsRefused()
    {
        const int Logs = 240;
        string[] refused =
        [
            .. from each in Solved(ThinKinds, Logs)
               where each.Run.Code != 0
               select $"Seed {each.Seed} {ThinKinds[each.Seed / 2 % ThinKinds.Length].Method.Name}: {each.Run.Error}",
        ];

        Console.WriteLine($"Refused: {refused.Length} of {Logs}.\n{string.Join('\n', refused)}");
        Assert.IsLessThan(Logs / 100.0, refused.Length, string.Join('\n', refused));
    }

    private static IEnumerable<(int Seed, ToolRun Run)> Solved(Func<Scribe, int, Sound>[] kinds, int logs)
    {
        for (int seed = 1000; seed < 1000 + logs; seed++)
        {
            using var scratch = new Scratch();
            var scribe = new Scribe(seed);
            Sound log = kinds[seed / 2 % kinds.Length](scribe, seed);
            string command = Invariant($"solve {{}} --gamma {log.Gamma} --json {log.Options}");
            yield return (seed, ToolRun.Of(command, scribe.Write(scratch, log.Rows)));
        }
    }

    private static List<Step> Few(Scribe scribe, int seed)
    {
        var history = new History(seed, scribe.HasVectors)
        {
            Episodes = scribe.Any(2, 3, 5, 8, 13, 20, 40),
            TimeLimit = scribe.Any(5, 12, 1000),
        };
        return history.Play();
    }

    private static Sound FewEpisodes(Scribe scribe, int seed)
    {
        Row WithoutNext(Step step) => scribe.Timed(step).Without(scribe.Next);
        var write = scribe.Any<Func<Step, Row>>(scribe.Bare, scribe.WithNext, scribe.Labelled, scribe.Timed, WithoutNext);
        return new(Few(scribe, seed).Select(write), Options: scribe.Any("", "--on-policy"));
    }

    private static Sound FewEpisodesInAnyOrder(Scribe scribe, int seed)
    {
        var place = scribe.Any<Func<Step, int>>(step => step.Time, step => -step.Time, _ => scribe.Random.Next());
        return new(Few(scribe, seed).OrderBy(place).Select(scribe.Timed));
    }

    private static Sound SeveralEnvironments(Scribe scribe, int seed)
    {
        int count = scribe.Any(2, 4);
        IEnumerable<Row> rows =
            from lane in Few(scribe, seed).GroupBy(step => step.Episode % count)
            from each in lane.Index()
            orderby each.Index
            select scribe.Bare(each.Item).With("env", lane.Key);
        return new(rows, Options: "--column episode=env");
    }

    /// <summary>A reward with many digits tells its state and action, which come round only now and then.</summary>
    private static Sound ManyStatesWithATableOfRewards(Scribe scribe, int seed)
    {
        int states = scribe.Any(50, 200, 400);
        double[] rewards = [.. Enumerable.Range(0, 2 * states).Select(_ => Math.Round(scribe.Random.NextDouble(), 6))];
        Step Moved(Step step)
        {
            int state = scribe.Random.Next(states);
            return step with { State = [state], Reward = rewards[(2 * state) + step.Action] };
        }

        IEnumerable<Step> steps = new History(seed, hasVectors: true) { Episodes = scribe.Any(20, 60) }.Play();
        return new(steps.Select(Moved).Select(scribe.Bare));
    }

    /// <summary>Only the actions are random, and seldom, so whole episodes come again.</summary>
    private static Sound DeterministicTask(Scribe scribe, int seed)
    {
        int length = scribe.Any(6, 15, 40);
        double slipping = scribe.Any(0.02, 0.1, 0.3);
        List<Step> steps = [];
        for (int episode = scribe.Any(5, 20, 60); episode > 0; episode--)
        {
            for (int place = 0, time = 0; place < length; time++)
            {
                bool slips = scribe.Random.NextDouble() < slipping;
                int next = slips ? Math.Max(0, place - 1) : place + 1;
                double chance = slips ? slipping : 1 - slipping;
                var step = new Step(episode, time, [place], slips ? 0 : 1, next == length ? 5 : -1, [next]);
                steps.Add(step with { Target = chance, Behavior = chance, Terminated = next == length });
                place = next;
            }
        }

        return new(steps.Select(scribe.Any<Func<Step, Row>>(scribe.Bare, scribe.WithNext, scribe.Timed)));
    }

    private static Sound ColumnsThatMeanNothing(Scribe scribe, int seed)
    {
        Random random = scribe.Random;
        Row Written(Step step, int i) => scribe.Labelled(step).Without("target_prob", "behavior_prob")
            .With("row", i).With("region", step.Episode % 3).With("weekend", random.Next(7) < 2)
            .With("latency", Math.Round(40 * random.NextDouble(), 1)).With("humidity", random.Next(100) / 100.0);
        return new(Few(scribe, seed).Select(Written));
    }

    private static Sound OneLongEpisode(Scribe scribe, int seed)
    {
        List<Step> steps = [];
        for (int time = 0, state = 0, length = scribe.Any(10, 60, 400); time < length; time++)
        {
            int action = scribe.Random.Next(2);
            int next = (state + action + scribe.Random.Next(2)) % 5;
            steps.Add(new(0, time, [state], action, state - action, [next]) { Target = 0.5, Behavior = 0.5 });
            state = next;
        }

        return new(steps.Select(scribe.Any<Func<Step, Row>>(scribe.Bare, scribe.WithNext, scribe.Timed)));
    }

    private static Sound FewDecisions(Scribe scribe, int seed)
    {
        Row Written(Step step) => scribe.Bare(step with { Reward = step.Reward > 3 ? 1 : 0 })
            .Without(scribe.Terminated, scribe.Truncated);
        return new(Few(scribe, seed).Select(Written), Gamma: 0);
    }

    private static Sound Ordinary(Scribe scribe, int seed) =>
        new(scribe.Play(timeLimit: 10).Select(scribe.Any<Func<Step, Row>>(scribe.Bare, scribe.WithNext)));

    /// <summary>Every row is terminated, most pay nothing, and users come back.</summary>
    private static Sound TrueBandit(Scribe scribe, int seed)
    {
        Row Written(Step step) => scribe.Bare(step with { Terminated = true, Reward = step.Reward > 3 ? 1 : 0 })
            .With("user_id", scribe.Random.Next(3000));
        return new(new History(seed, hasVectors: false).Play().Select(Written), scribe.Any(0, History.Gamma));
    }

    private static Sound SlowChain(Scribe scribe, int seed)
    {
        double stickiness = scribe.Any(0.7, 0.9);
        List<Step> steps = new History(seed, scribe.HasVectors) { Stickiness = stickiness, Episodes = 100 }.Play();
        return new(steps.Select(scribe.Any<Func<Step, Row>>(scribe.Bare, scribe.WithNext, scribe.Labelled)));
    }

    private static Sound RareCrash(Scribe scribe, int seed)
    {
        var history = new History(seed, hasVectors: false) { CrashChance = scribe.Any(0.002, 0.005, 0.01) };
        return new(history.Play().Select(scribe.Timed));
    }

    private static Sound PreviousActionAsAFeature(Scribe scribe, int seed)
    {
        List<Step> steps = new History(seed, hasVectors: true).Play();
        Row Written(Step step, int i) =>
            scribe.Bare(step with { State = [.. step.State, step.Time == 0 ? 0 : steps[i - 1].Action] });
        return new(steps.Select(Written));
    }

    /// <summary>As after a reset step, the row after each end has no reward and a state that no other has.</summary>
    private static Sound StartOfItsOwnWithoutAReward(Scribe scribe, int seed)
    {
        Step Entrance(Step first) =>
            new(first.Episode, 0, [9], scribe.Random.Next(2), Reward: 0, first.State) { Target = 0.5, Behavior = 0.5 };
        List<Step> steps = new History(seed, hasVectors: false).Play();
        IEnumerable<Step> entered = steps.SelectMany(step => step.Time == 0 ? [Entrance(step), step] : (Step[])[step]);
        return new(entered.Select(scribe.Any<Func<Step, Row>>(scribe.Bare, scribe.WithNext)));
    }

    /// <summary>Flags come in runs, since an episode that starts in state 9 ends at once.</summary>
    private static Sound ManyEpisodesOfOneStep(Scribe scribe, int seed)
    {
        IEnumerable<Step> Followed(Step step)
        {
            yield return step;
            while (step.Ends && scribe.Random.NextDouble() < 0.6)
            {
                var brief = new Step(step.Episode, Time: 0, [9], step.Action, Reward: 1, step.Next);
                yield return brief with { Terminated = true, Target = step.Behavior, Behavior = step.Behavior };
            }
        }

        var history = new History(seed, hasVectors: false) { TimeLimit = 12 };
        return new(history.Play().SelectMany(Followed).Select(scribe.Bare));
    }

    private static Sound WalkThatIsCutOffWhereItStarts(Scribe scribe, int seed)
    {
        List<Step> steps = [];
        int limit = scribe.Any(4, 8);
        while (steps is not [.., { Episode: 300, Ends: true }])
        {
            Step? last = steps is [.., { Ends: false } open] ? open : null;
            double[] state = last?.Next ?? [2];
            int action = scribe.Random.Next(2);
            double next = state[0] + (2 * action) - 1;
            int episode = last?.Episode ?? (steps.LastOrDefault()?.Episode + 1) ?? 0;
            int time = last?.Time + 1 ?? 0;
            bool ends = next is < 0 or > 4;
            var step = new Step(episode, time, state, action, next > 4 ? 1 : -0.1, [Math.Abs(next)]);
            bool isCutOff = !ends && time + 1 == limit;
            steps.Add(step with { Target = 0.5, Behavior = 0.5, Terminated = ends, Truncated = isCutOff });
        }

        return new(steps.Select(step => seed % 2 == 0 ? scribe.Timed(step) : scribe.WithNext(step)));
    }

    private static Sound ColumnsThatOnlyHaveTheNames(Scribe scribe, int seed)
    {
        Row Written(Step step) => scribe.Labelled(step)
            .With("mask", !step.Terminated).With("action_mask", step.Time % 2).With("valid", scribe.Random.Next(2))
            .With("count", step.Time + 1).With("is_first", step.Time == 0).With("is_last", step.Ends)
            .With("clock", 202301 + (step.Time / 12 * 100) + (step.Time % 12));
        return new(scribe.Play().Select(Written), Options: seed % 2 == 0 ? "--column clock=clock" : "");
    }

    /// <summary>Episodes are cut off at one length, often in rows of zeros, as if they were padded.</summary>
    private static Sound EqualLengths(Scribe scribe, int seed)
    {
        var history = new History(seed, hasVectors: false) { Stickiness = 0.8, TimeLimit = 25, Episodes = 150 };
        Row Written(Step step) => scribe.Timed(step).Without(scribe.Truncated, "target_prob", "behavior_prob");
        return new(history.Play().Select(Written), Options: "--on-policy");
    }

    private sealed record Sound(IEnumerable<Row> Rows, double Gamma = History.Gamma, string Options = "");
}
