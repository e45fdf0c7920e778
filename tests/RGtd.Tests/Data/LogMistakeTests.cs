using System.Collections.Immutable;
using System.Text;

namespace RGtd.Tests;

[TestClass]
public sealed class LogMistakeTests
{
    private const string States = "state,next_state,reward";

    [TestMethod]
    [DataRow(States + "\n0,1,1\n\n1,0,NaN\n", "log, line 4, reward: 'NaN' is not a finite number")]
    [DataRow(States + "\n0,1,1e999\n", "line 2, reward: '1e999'")]
    [DataRow(States + "\n0,1,\n", "line 2, reward: the value is missing")]
    [DataRow(States + "\n0,1,1\n1,0", "line 3: there are 2 cells, but 3 columns. The line is cut off")]
    [DataRow(States + "\n0,1,1,5\n", "decimal commas")]
    [DataRow(States + "\n0.5,1,1\n", "line 2, state: '0.5' is not a state")]
    [DataRow(States + "\n0,-1,1\n", "line 2, next_state: '-1' is not a state")]
    [DataRow(States + ",terminated\n0,1,1,2\n", "terminated: '2' is not a flag")]
    [DataRow(States + ",rho\n0,1,1,-0.7\n", "rho: -0.7 is negative")]
    [DataRow(States + ",target_prob,behavior_prob\n0,1,1,-0.69,-1.2\n", "log-probabilities")]
    [DataRow(
        States + ",target_prob,behavior_prob\n0,1,1,0.5,0\n",
        "line 2, behavior_prob: 0 is not a possible probability")]
    [DataRow(States + ",action_prob\n0,1,1,0.5\n", "no target probabilities")]
    [DataRow(States + ",note\n0,1,1,5\" pipe\n1,0,1,3\" pipe\n", "quote that is not closed")]
    [DataRow(States + ",Reward\n0,1,1,2\n", "could be the reward column")]
    [DataRow(States + ",terminatd\n0,1,1,0\n", "looks like terminated")]
    [DataRow("state\tnext_state\treward\n0\t1\t1,234\n", "decimal mark or a thousands mark")]
    [DataRow("state;next_state;reward\n0;1;0,5\n0;1;1.234\n", "decimal mark or a thousands mark")]
    [DataRow("phi_0,phi_2,next_phi_0,next_phi_2,reward\n1,1,1,1,1\n", "without gaps")]
    [DataRow("phi_0,phi_1,next_phi_0,reward\n1,1,1,1\n", "2 feature columns, but 1")]
    [DataRow("state,next_state,gain\n0,1,1\n", "no reward column")]
    [DataRow("0,1,1\n1,0,1\n", "no row looks like a header")]
    [DataRow(States + "\n", "no transitions")]
    [DataRow("", "the file is empty")]
    [DataRow("{\"s\":0,\"sp\":1,\"r\":1}\n{\"s\":0,\"sp\":1,\"r\":1,\"rho\":2}\n", "line 1, rho: the value is missing")]
    [DataRow("{\"s\":0,\"sp\":1,\"r\":NaN}\n", "line 1, r: 'NaN'")]
    [DataRow("{\"s\":0,\"sp\":1,\"r\":1}\n{\"s\":0,\"sp\"", "line 2: this is not valid JSON, or is cut off")]
    [DataRow(
        "{\"obs\":[1,2],\"next_obs\":[1,2],\"r\":1}\n{\"obs\":[1],\"next_obs\":[1,2],\"r\":1}\n",
        "line 2, obs_0: this must be a list of 2")]
    [DataRow("{\"s\":0,\"sp\":1,\"r\":1,\"info\":{\"rho\":2}}\n", "'info.rho' looks like rho")]
    [DataRow("[{\"s\":0,\"sp\":1,\"r\":1}]", "lines=True")]
    public void AMistakeIsRefusedWithItsPlace(string text, string phrase) =>
        Expect.Refusal<InvalidDataException>(() => Warnings(text), phrase);

    [TestMethod]
    [DataRow("roh")]
    [DataRow("rho_t")]
    [DataRow("ratio")]
    [DataRow("weight")]
    [DataRow("importance")]
    [DataRow("targt_prob")]
    [DataRow("behavoirProb")]
    [DataRow("action_logp")]
    [DataRow("log_rho")]
    [DataRow("p_new")]
    [DataRow("pi_e")]
    [DataRow("logging_policy")]
    [DataRow("IS")]
    public void ANearMissNeverMakesALogOnPolicyInSilence(string name)
    {
        string text = $"{States},{name}\n0,0,1,0.5\n";
        Expect.Refusal<InvalidDataException>(() => Warnings(text), $"'{name}'", "--on-policy");
        Expect.NoWarning(Warnings(text, new() { OnPolicy = true }), "taken as on-policy");
    }

    [TestMethod]
    public void ALogWithoutRatiosSaysThatItIsOnPolicy()
    {
        Expect.Warning(Warnings($"{States},duration,dose,row\n0,0,1,5,5,5\n"), "taken as on-policy");
    }

    [TestMethod]
    public void SuspiciousLogsAreRefusedOrDoubted()
    {
        Expect.Warning(Warnings($"{States},rho\n" + Rows(500, _ => "0,0,1,0.7")), "mean importance ratio is 0.7");
        string rareAndLarge = Rows(5000, i => i % 100 == 0 ? "0,0,1,100" : "0,0,1,0");
        Expect.Warning(Warnings($"{States},rho\n" + rareAndLarge), "effective sample size", "about 50");
        static void Refuses(string text, params string[] phrases) =>
            Expect.Refusal<InvalidDataException>(() => Solve(text), phrases);
        Refuses($"{States},rho\n" + Rows(500, _ => "0,0,1,1.3"), "mean importance ratio is 1.3");
        Refuses($"{States},rho,pi,mu\n0,0,1,2,0.5,0.5\n", "'rho' is not 'pi' over 'mu'");
        Refuses($"episode,{States},done\n" + Rows(20, i => $"{i / 2},{i % 2},{1 - (i % 2)},1,0"),
            "points into the next episode");
        Solve($"episode,{States},done\n" + Rows(20, i => $"{i / 2},{i % 2},1,1,0"));
        Refuses($"episode,{States}\n" + Rows(300, i => $"0,{300 - i},{301 - i},1"), "not in order");
        Refuses($"{States},finished\n0,0,1,1\n", "no terminated column", "'finished'");
        Refuses($"{States},a,pi,mu\n0,0,1,1,50,0.5\n", "above 1");
        Refuses($"episode,{States}\n0,0,0,1\n1,0,0,1\n", "no terminated column");
        Refuses("phi_0,phi_bias,next_phi_0,next_phi_bias,reward\n1,1,1,1,1\n", "'phi_bias' and its next-state twin");
        Assert.IsEmpty(Warnings($"{States},rho\n" + Rows(500, i => i % 2 == 0 ? "0,0,1,0.5" : "0,0,1,1.5")));
    }

    [TestMethod]
    public void WhatALogCannotTellIsSaid()
    {
        // In state 0, nine tenths of the target's choice is never logged. The other states hide that from the overall
        // mean.
        string gap = Rows(2000, i => $"{i % 20},{(i + 1) % 20},1,{(i % 20 == 0 ? "0.1" : "1")}");
        Expect.Warning(Warnings($"{States},rho\n{gap}"), "state 0 is active", "ratio is 0.1");
        Expect.Warning(Warnings($"{States}\n0,1,1\n1,2,1\n"), "no row starts from them");
        Expect.NoWarning(Warnings($"{States},done\n0,1,1,0\n1,2,1,1\n"), "no row starts from them");
    }

    [TestMethod]
    public void OneLongEpisodeStillShowsItsSamplingError()
    {
        Solution solution = Solve($"episode,{States}\n" + Rows(900, i => $"1,{i % 3},{(i + 1) % 3},1"));
        Assert.IsFalse(solution.ClosedForm.IsSingular);
    }

    [TestMethod]
    [DataRow("terminated,truncated", "0,1", 2)]
    [DataRow("done,truncated", "1,1", 2)]
    [DataRow("done,TimeLimit.truncated", "1,1", 2)]
    [DataRow("done,truncated", "1,0", 1)]
    public void ATimeLimitKeepsTheBootstrapTerm(string columns, string flags, double value) =>
        Assert.AreEqual(value, Solve($"{States},{columns}\n0,0,1,{flags}\n").ClosedForm.Limit[0], 1e-12);

    [TestMethod]
    public void TheStartValueCountsTheFirstRowOfEachEpisodeEvenWhenTheyInterleave()
    {
        Solution solution = Solve($"episode,{States},done\na,0,1,0,0\nb,0,1,0,0\na,1,9,4,1\nb,1,9,4,1\na,0,1,0,0\n");
        Assert.AreEqual(2, solution.StartValue!.Estimate, 1e-6);
    }

    [TestMethod]
    public void TablesAreCheckedAgainstTheLog()
    {
        using var scratch = new Scratch();
        void Refuses(string table, params string[] phrases)
        {
            var options = new LogOptions { FeatureTable = scratch.Write("features.csv", table) };
            Expect.Refusal<InvalidDataException>(() => Warnings($"{States}\n0,1,1\n1,2,1\n", options), phrases);
        }

        Refuses("phi_0\n1\n2\n", "log, line 3, next_state: '2' is not a state of the feature table", "0 to 1");
        Refuses("a,b\n1,2\n3,inf\n5,6\n", "features.csv, line 3, b: 'inf'");
        Refuses("0,1,2\n1,2,3\n4,5,6\n", "could be column names or data");
        Refuses("state,x\n1,5\n2,6\n3,7\n", "line 2, state: '0' is not a state of the feature table");
        Refuses("phi_0,bias\n1,1\n2,1\n3,1\n", "'bias' stands among the phi columns");
    }

    [TestMethod]
    public void ACutOffOrDamagedBinaryFileIsNeverTakenForAShorterLog()
    {
        byte[] gzip = LogFormatTests.Gzip(File.ReadAllBytes(Sample.Log));
        byte[] npz = File.ReadAllBytes(Sample.Path("formats/log.npz"));
        foreach (int length in Enumerable.Range(2, gzip.Length - 2))
        {
            Expect.Refusal<InvalidDataException>(() => Solve(gzip[..length]), "cut off");
        }

        npz[300] ^= 1;
        Expect.Refusal<InvalidDataException>(() => Solve(npz), "damaged");
        byte[] flat = File.ReadAllBytes(Sample.Path("formats/log-flat.parquet"));
        byte[] withNull = File.ReadAllBytes(Sample.Path("formats/null-reward.parquet"));
        Expect.Refusal<InvalidDataException>(() => Solve(flat[..2000]), "cut off");
        Expect.Refusal<InvalidDataException>(() => Solve(withNull), "row 3 (from 0), reward: the value is missing");
    }

    [TestMethod]
    public void InputPastALimitIsRefused()
    {
        static string Header(string shape) => $"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}, }}";
        static byte[] Npy(string shape) =>
            [0x93, .. "NUMPY\x01\0\x76\0"u8, .. Encoding.ASCII.GetBytes(Header(shape).PadRight(0x76))];
        using var scratch = new Scratch();
        byte[] longRow = LogFormatTests.Gzip(Encoding.ASCII.GetBytes(States + "\n" + new string('1', 20_000_000)));
        string deepJson = $"{{\"s\":0,\"sp\":0,\"r\":{new string('[', 100)}\n";
        NumberArray Load(string shape) => Arrays.Load(scratch.Write("a.npy", Npy(shape)));
        Expect.Refusal<InvalidDataException>(() => Solve(longRow), "limit of 8,388,608");
        Expect.Refusal<InvalidDataException>(() => Solve(deepJson), "limit of 16 levels");
        Expect.Refusal<InvalidDataException>(() => Load("(100000, 100000, 100000)"), "limit of 268,435,456");
        Expect.Refusal<InvalidDataException>(() => Load("(10000, 10000)"), "does not match its shape");
        Expect.Refusal<ArgumentException>(() => Solve($"{States}\n5000000,0,1\n"), "at most 1,000,000 one-hot states");
    }

    private static string Rows(int count, Func<int, string> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => row(i) + "\n"));

    private static ImmutableArray<string> Warnings(string text, LogOptions? options = null) =>
        Solve(Encoding.UTF8.GetBytes(text), options).Warnings;

    private static Solution Solve(string text) => Solve(Encoding.UTF8.GetBytes(text));

    private static Solution Solve(byte[] bytes, LogOptions? options = null)
    {
        using LogFile log = LogFile.FromStream(new MemoryStream(bytes), "log", options);
        return Solver.SolveLog(log, 0.5, new() { C = 1e9 });
    }
}
