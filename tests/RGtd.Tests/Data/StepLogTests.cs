using System.Text;

namespace RGtd.Tests;

/// <summary>
/// Logs with one row for each step. Each is compared with the transitions that it stands for, written out.
/// </summary>
[TestClass]
public sealed class StepLogTests
{
    [TestMethod]
    [DataRow("ep,s,r,done|a,0,1,0|a,1,2,1|b,1,3,0|b,0,4,0", "*0>1:1 1>:2 *1>0:3", 1)]
    [DataRow("s,r,done,timeout|0,1,0,0|1,2,0,1|1,3,1,0", "*0>1:1 *1>:3", 1)]
    [DataRow("ep,t,s,r,done|a,0,0,1,0|b,0,1,3,0|a,1,1,2,1|b,1,0,4,1", "*0>1:1 1>:2 *1>0:3 0>:4", 0)]
    [DataRow("ep,t,s,r,done|a,0,0,1,0|a,1,1,2,1|b,5,1,3,0|b,6,0,4,1|c,0,1,5,1", "*0>1:1 1>:2 1>0:3 0>:4 *1>:5", 0)]
    [DataRow("ep,t,s,r,done|a,0,0,1,0|a,1,1,2,1|b,2,1,3,0|b,3,0,4,1", "*0>1:1 1>:2 *1>0:3 0>:4", 0)]
    [DataRow("t,s,r|1,0,1|2,1,2|3,2,0|1,1,3|2,0,4", "*0>1:1 1>2:2 *1>0:3", 2)]
    [DataRow("ep,t,s,r|a,0,0,1|a,1,1,2|a,2,2,3|a,3,3,4|a,4,4,5|a,9,0,6|a,10,1,7", "*0>1:1 1>2:2 2>3:3 3>4:4 0>1:6", 2)]
    [DataRow("ep,s,r|a,0,1|a,1,|b,1,3|b,0,", "*0>1:1 *1>0:3", 2)]
    [DataRow("ep,s,r,done|a,0,1,1|a,-1,0,0|a,-1,0,0|b,1,3,1|b,,,", "*0>:1 *1>:3", 3)]
    [DataRow("ep,s,r,done|a,0,1,1|a,0,1,1|b,1,3,0|b,0,2,1", "*0>:1 *1>0:3 0>:2", 1)]
    [DataRow("ep,s,r,done|w,0,1,1|w,0,0,0|w,1,5,1", "*0>:1 *0>1:0 1>:5", 0)]
    [DataRow("s,r,is_first|0,1,1|1,2,0|1,3,1|0,4,0", "*0>1:1 *1>0:3", 2)]
    [DataRow("ep,s,r,done|a,yard,1,0|a,hall,2,1", "*1>0:1 0>:2", 0)]
    [DataRow("ep,s,r,done|a,9007199254740993,1,0|a,9007199254740992,2,1", "*1>0:1 0>:2", 0)]
    [DataRow("ep,t,s,r,done|a,0,0,1,1|b,0,1,2,0|c,1,0,3,1|b,1,0,4,1", "*0>:1 *1>0:2 0>:4 *0>:3", 0)]
    [DataRow("ep,t,s,r,done|a,2020,0,1,0|a,2021,1,2,1|b,2020,1,3,1|c,2024,0,4,1", "*0>1:1 1>:2 *1>:3 *0>:4", 0)]
    [DataRow("ep,s,r,done|a,0,1,0|a,1,,|b,1,3,1|b,0,,", "*0>1:1 *1>:3", 2)]
    [DataRow("ep,s,r,done|a,0,1,0|a,2,,1|b,1,3,0|b,2,,1", "*0>:1 *1>:3", 2)]
    public void RowsBecomeTheirTransitions(string table, string transitions, int dropped)
    {
        using LogFile log = Open(table, new() { Accepted = ["RGTD102", "RGTD122"] });
        Assert.AreEqual(transitions, Written(log));
        Assert.AreEqual(dropped, log.Reading.DroppedRows);
    }

    [TestMethod]
    [DataRow("ep,s,r|a,0,1|a,1,2|b,1,3", "*0>1:1 1>:2 *1>:3")]
    [DataRow("ep,s,r,sp|a,0,1,1|a,1,2,|b,1,3,-1", "*0>1:1 1>:2 *1>:3")]
    [DataRow("ep,s,r|a,0,1|b,1,3|a,1,2", "*0>1:1 1>:2 *1>:3")]
    [DataRow("ep,s,r,timeout|a,0,1,0|a,1,2,1|b,1,3,0", "*0>1:1 *1>:3")]
    [DataRow("ep,s,r|a,0,1|a,1,2|a,2,|b,1,3|b,2,", "*0>1:1 1>:2 *1>:3")]
    public void ALastRowCanBeDeclaredTerminated(string table, string transitions)
    {
        using LogFile log = Open(table, new() { EpisodeEnd = EpisodeEnd.Terminated });
        Assert.AreEqual(transitions, Written(log));
    }

    [TestMethod]
    [DataRow("ep,t,s,r|a,1,0,1|a,0,1,2|b,1,0,1|b,0,1,2", "line 3, 't'", "--column time=t")]
    [DataRow("ep,s,r|a,0,|a,1,2", "line 2, r", "missing")]
    [DataRow("ep,s,r,successor|a,0,1,1", "'successor' looks like one", "--column next_state=")]
    [DataRow("ep,s,r|a,0,1|b,1,2", "no row has a next one", "--episode-end terminated")]
    [DataRow("ep,obs_0,obs_1,r|a,1,,1|a,1,2,1", "line 2, obs_1", "--missing")]
    [DataRow("ep,s,r,done|a,0,1,0|a,1,,1|b,1,3,1", "line 3, r", "missing")]
    [DataRow("ep,s,r,done|a,0,1,|a,1,2,1", "line 2, done", "missing")]
    [DataRow("env,t,s,r|a,0,0,1|b,0,1,2|a,1,1,1|b,1,0,2", "line 3", "--column episode=env")]
    public void WhatCannotBeFollowedIsRefused(
        string table, string place, string advice) => Expect.Refusal<InvalidDataException>(
        () =>
        {
            using LogFile log = Open(table);
            Written(log);
        },
        place,
        advice);

    [TestMethod]
    [DataRow(MissingValues.Previous, new double[] { 2, 1, 2, 1, 4, 1, 6, 1 })]
    [DataRow(MissingValues.Mean, new double[] { 2, 1, 4, 1, 4, 1, 6, 1 })]
    public void BlanksAreFilledAndAConstantIsAppended(MissingValues missing, double[] features)
    {
        var options = new LogOptions { Missing = missing, Intercept = true, EpisodeEnd = EpisodeEnd.Terminated };
        using LogFile log = Open("ep,phi_0,r|a,2,0|a,,0|b,NA,0|b,6,0", options);
        double[] FeaturesOf(StepBatch batch) => log.Features.LayOut(batch, earlier: null).Here[..(2 * batch.Count)];
        Expect.Close(features, Batches(log).SelectMany(FeaturesOf).ToArray(), 0);
        Assert.AreEqual(2, log.Reading.FilledValues);
    }

    [TestMethod]
    public void TheAdviceForEpisodesThatRunTogetherLeadsToTheRightValue()
    {
        // Each episode is 0 → 1 → 1, cut off, with a reward of 1 at each step: the value is 2 at γ = ½.
        static string Episode(int e) => $"|{e},0,1,1|{e},1,1,1|{e},1,-5,0";
        string table = "ep,s,r,sp" + string.Concat(Enumerable.Range(0, 9).Select(Episode));
        Expect.Refusal<InvalidDataException>(() => Open(table), "--layout gymnasium-same-step");
        using LogFile mended = Open(table, new() { Layout = "gymnasium-same-step", EpisodeEnd = EpisodeEnd.Truncated });
        Assert.AreEqual(2, Solver.SolveLog(mended, 0.5).ClosedForm.Limit[0], 1e-12);
    }

    [TestMethod]
    [DataRow("env_id,s,r,done|a,0,1,0|b,1,3,0|a,1,2,1|b,0,4,1", "env_id")]
    [DataRow("Patient,s,r,done|a,0,1,0|a,1,2,1|c,0,9,0|b,1,3,0|b,0,4,1", "Patient")]
    [DataRow("env,ep,s,r,done|a,0,0,1,0|b,0,1,3,0|a,0,1,2,1|b,0,0,4,1", "env")]
    public void AnIgnoredLabelIsNamedAndMappingItMendsTheLog(string table, string label)
    {
        Expect.Refusal<InvalidDataException>(() => Open(table), $"--column episode={label}");

        using LogFile mended = Open(table, new() { Columns = new Dictionary<string, string> { ["episode"] = label } });
        Assert.AreEqual("*0>1:1 1>:2 *1>0:3 0>:4", Written(mended));
    }

    [TestMethod]
    [DataRow("id,s,r,done|1,0,1,0|2,1,2,1|3,1,3,1")]
    [DataRow("user,s,r,done|a,0,1,0|a,1,2,1|b,1,3,1")]
    public void AColumnThatAgreesWithTheEpisodesIsLeftAlone(string table)
    {
        using LogFile log = Open(table);
        Assert.HasCount(1, log.Reading.Ignored);
    }

    [TestMethod]
    public void ALogThatFlagsItsTimeLimitMayAlsoEndThere()
    {
        string table = "ep,s,r,done,timeout|cut,0,1,0,0|cut,0,1,0,1";
        table += string.Concat(Enumerable.Range(0, 200).Select(episode => $"|{episode},0,1,0,0|{episode},0,1,1,0"));
        using LogFile log = Open(table);
        Assert.AreEqual(1, log.FeatureCount);
    }

    [TestMethod]
    public void EpisodesThatBeginLateAreAskedAbout()
    {
        const string Table = "ep,t,s,r,done|a,0,0,1,0|a,1,1,2,1|b,5,1,3,0|b,6,0,4,1|c,0,1,5,1";
        Expect.Refusal<InvalidDataException>(() => Open(Table), "1 of 3 episodes begin later", "--column clock=t");
    }

    [TestMethod]
    [DataRow("At risk", true)]
    [DataRow("at risk.", true)]
    [DataRow("at\u00A0risk", true)]
    [DataRow("ａｔ risk", true)]
    [DataRow("at rest", false)]
    public void StatesThatLookAlikeAreNamed(string other, bool isNamed)
    {
        string table = $"s,r,sp|at risk,1,{other}|{other},0,at risk";
        using LogFile log = Open(table, new() { Accepted = isNamed ? ["RGTD123"] : [] });
        Assert.AreEqual(2, log.FeatureCount);
        if (isNamed)
        {
            Expect.Refusal<InvalidDataException>(() => Open(table), "spell them alike");
        }
    }

    [TestMethod]
    public void LabelledTablesAreMatchedByLabel()
    {
        using var scratch = new Scratch();
        var options = new LogOptions
        {
            FeatureTable = scratch.Write("features.csv", "room,size\nyard,5\nhall,2\n"),
            TargetPolicy = scratch.Write("target.csv", "room,stay,go\nhall,0.2,0.8\nyard,0.9,0.1\n"),
            BehaviorPolicy = scratch.Write("behavior.csv", "room,go,stay\nyard,0.4,0.6\nhall,0.5,0.5\n"),
        };
        using LogFile log = Open("s,a,r,sp|hall,go,1,yard|yard,stay,1,yard", options);
        StepBatch batch = Batches(log).Single();
        Expect.Close([0.8 / 0.5, 0.9 / 0.6], batch.Ratios[..2], 1e-12);
        Expect.Close([2, 5], log.Features.LayOut(batch, earlier: null).Here[..2], 0);
    }

    [TestMethod]
    public void ALogisticBehaviorIsRecoveredFromItsActions()
    {
        var random = new Random(5);
        var table = new StringBuilder("phi_0,phi_1,a,r,target_prob");
        List<double> chances = [];
        for (int row = 0; row < 6000; row++)
        {
            double x = random.NextDouble();
            double[] odds = [1, Math.Exp((3 * x) - 1), Math.Exp(1 - (2 * x))];
            double drawn = random.NextDouble() * odds.Sum();
            int action = Array.FindIndex(odds, each => (drawn -= each) < 0);
            chances.Add(odds[action] / odds.Sum());
            table.Append(FormattableString.Invariant($"|{1000 * x},{random.NextDouble()},act{action},0,0.25"));
        }

        using LogFile log = Open(table.ToString(), new() { EstimateBehavior = true, IsBandit = true });
        double[] estimated = [.. Batches(log).SelectMany(batch => batch.Behaviors[..batch.Count])];
        Expect.Close(chances, estimated, 0.05);
        Expect.Warning(log.Warnings.Messages(), "logistic model", "log loss");
    }

    [TestMethod]
    public void AResumedModelKeepsItsStatesLabels()
    {
        using var scratch = new Scratch();
        string first = scratch.Write("first.csv", "s,r,sp\nhall,0,yard\nyard,0,hall\n");
        string second = scratch.Write("second.csv", "s,r,sp\nyard,8,yard\n");
        const string Learn = "learn {} --gamma 0.5 --algorithm td --step-size 0.5 --save {}";
        ToolRun.Of(Learn, first, scratch["model.json"]).Succeeded();
        ToolRun resumed = ToolRun.Of("learn {} --resume {} --json", second, scratch["model.json"]).Succeeded();

        Assert.AreEqual("hall yard", string.Join(' ', resumed.Json["states"].Texts()));
        Expect.Close([0, 4], resumed.Json["results"]![0]!["theta"].Numbers(), 1e-12);
    }

    [TestMethod]
    public void NumbersThatAreFarApartAreKeptUnlessCompactingIsAskedFor()
    {
        const string Table = "s,r,sp|70025,1,9|9,1,70025";
        using LogFile kept = Open(Table);
        using LogFile compact = Open(Table, new() { CompactStates = true });
        Assert.AreEqual(70_026, kept.FeatureCount);
        Assert.AreEqual("9 70025", string.Join(' ', compact.StateLabels!));
    }

    [TestMethod]
    public void AnOptionWithoutEffectIsNamed()
    {
        var columns = new Dictionary<string, string> { ["rho"] = "w" };
        using LogFile log = Open("s,r,sp,w|0,1,0,2", new() { Intercept = true, OnPolicy = true, Columns = columns });
        Expect.Warning(log.Warnings.Messages(), "--intercept has no effect");
        Expect.Warning(log.Warnings.Messages(), "--column rho has no effect");
    }

    private static StepBatch[] Batches(LogFile log) => [.. log.Batches(PassOrder.Episodes, () => new(1024, log.Width))];

    /// <summary>Opens a table whose rows are divided by bars.</summary>
    private static LogFile Open(string table, LogOptions? options = null) =>
        LogFile.FromStream(new MemoryStream(Encoding.UTF8.GetBytes(table.Replace('|', '\n') + "\n")), "log", options);

    /// <summary>
    /// Each transition as state>next:reward, with a star at a start, and no next state at a termination.
    /// </summary>
    private static string Written(LogFile log)
    {
        static string Row(StepBatch batch, int row)
        {
            string star = batch.StartWeights[row] > 0 ? "*" : "";
            int? next = batch.Terminated[row] ? null : batch.NextStates[row];
            return FormattableString.Invariant($"{star}{batch.States[row]}>{next}:{batch.Rewards[row]}");
        }

        static IEnumerable<string> Rows(StepBatch batch) =>
            Enumerable.Range(0, batch.Count).Select(row => Row(batch, row));
        return string.Join(' ', Batches(log).SelectMany(Rows));
    }
}
