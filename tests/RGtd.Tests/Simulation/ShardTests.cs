namespace RGtd.Tests;

[TestClass]
public sealed class ShardTests
{
    private const string Lists = "--algorithm td,rgtd --c 1,4 --step-size 0.01,1/(k+30)";
    private const string Sweep = $"run baird {Lists} --runs 20 --steps 2000";

    [TestMethod]
    [DataRow(3)]
    [DataRow(23)]
    public void MergedShardsEqualTheUnshardedRunToTheBit(int count)
    {
        using var scratch = new Scratch();
        ToolRun whole = ToolRun.Of($"{Sweep} --threads 1 --json --out {{}}", scratch["whole"]).Succeeded();
        for (int index = 1; index <= count; index++)
        {
            string part = scratch[$"part{index % 2}"];
            ToolRun.Of($"{Sweep} --threads 2 --shard {index}/{count} --out {{}}", part).Succeeded();
        }

        string[] folders = [scratch["part0"], scratch["part1"], scratch["merged"]];
        ToolRun merged = ToolRun.Of("merge {} {} --json --out {}", folders).Succeeded();
        Assert.AreEqual(whole.Output, merged.Output);
        string[] files = Directory.GetFiles(scratch["whole"], "*", SearchOption.AllDirectories);
        Assert.IsGreaterThan(4, files.Length);
        foreach (string file in files)
        {
            string twin = file.Replace(scratch["whole"], scratch["merged"], StringComparison.Ordinal);
            Assert.AreEqual(File.ReadAllText(file), File.ReadAllText(twin), file);
        }
    }

    [TestMethod]
    public void AFinishedShardIsSkippedADamagedOneRedoneAndAForeignOneKept()
    {
        using var scratch = new Scratch();
        ToolRun Shard(string more = "") => ToolRun.Of($"{Sweep} {more} --shard 1/2 --out {{}}", scratch.Root);
        Assert.Contains("was written", Shard().Error);
        string original = File.ReadAllText(scratch["shard-1-of-2.json"]);
        Assert.Contains("skipped", Shard().Error);
        scratch.Write("shard-1-of-2.json", original[..500]);
        Assert.Contains("was written", Shard().Error);
        Expect.Mentions(Shard("--seed 9").Error, "another experiment", "seed (0 against 9)");
        Assert.AreEqual(original, File.ReadAllText(scratch["shard-1-of-2.json"]));
    }

    /// <summary>
    /// With so many states and features, the state weights and the automatic c are rounded by the processor.
    /// </summary>
    [TestMethod]
    public void ShardsOfTwoProcessorsMerge()
    {
        const int States = 1100;
        var random = new Random(1);
        IEnumerable<string> edges =
            from state in Enumerable.Range(0, States)
            from next in new[] { (state + 1) % States, random.Next(States) }
            select Invariant($"{state},0,{next},0.5,{random.Next(3)}");
        IEnumerable<string> features = Enumerable.Range(0, States)
            .Select(_ => string.Join(',', Enumerable.Range(0, 150).Select(_ => random.Next(9))));

        using var scratch = new Scratch();
        scratch.Write(
            "edges.csv", string.Join('\n', edges.Prepend("idstatefrom,idaction,idstateto,probability,reward")));
        scratch.Write("features.csv", string.Join('\n', features));
        string[] Run(int shard) =>
        [
            .. "run edges.csv --features features.csv --gamma 0.9 --c auto --step-size 1e-5".Split(' '),
            .. $"--runs 2 --steps 10 --metrics valueError --out shards --shard {shard}/2".Split(' '),
        ];
        ChildProcess.Run(scratch.Root, ChildProcess.Tool, Run(1)).Succeeded();
        ChildProcess.Run(scratch.Root, ChildProcess.Tool, Run(2), [("DOTNET_EnableAVX2", "0")]).Succeeded();
        ToolRun.Of("merge {}", scratch["shards"]).Succeeded();
    }

    [TestMethod]
    public void ShardsOfRelease11GetFurtherRunsOnlyWithTheirOwnConstants()
    {
        static ExperimentResult MergeWith(string gain)
        {
            string source = File.ReadAllText(Sample.Path("release-1.1/rules/OutsideConst.cs.txt"));
            Kernels.RuleRegistry.BeginScope();
            Cli.RuleLoader.Load(
                [new("Mine.cs", source.Replace("Gain = 1", $"Gain = {gain}", StringComparison.Ordinal))]);
            return Shards.Merge(
                new Experiment(Sample.Problem("boyan")), Sample.Path("release-1.1/stored/outside-constant"));
        }

        Assert.IsEmpty(MergeWith("1").WarningCodes);
        Assert.Contains("constants have changed", Assert.Throws<ArgumentException>(() => MergeWith("2")).Message);
    }

    [TestMethod]
    public void MergingNamesEveryFault()
    {
        using var scratch = new Scratch();
        foreach (string shard in (string[])["1/6", "2/6", "3/6", "4/6 --seed 1", "6/6"])
        {
            ToolRun.Of($"{Sweep} --shard {shard} --out {{}}", scratch.Root).Succeeded();
        }

        File.Copy(scratch["shard-2-of-6.json"], scratch["shard-2-of-6 copy.json"]);
        string third = File.ReadAllText(scratch["shard-3-of-6.json"]);
        scratch.Write("shard-3-of-6.json", third.Replace("\"theta\":\"", "\"theta\":\"A", StringComparison.Ordinal));
        ToolRun merge = ToolRun.Of("merge {} --out {}", scratch.Root, scratch["merged"]);

        Assert.AreEqual(2, merge.Code);
        Expect.Mentions(merge.Error, "shard-3-of-6.json is damaged", "shard-4-of-6.json does not match", "seed");
        Expect.Mentions(merge.Error, "Shard 2 of 6 is repeated", "Shards 3, 4, 5 of 6 are missing");
        Assert.IsFalse(Path.Exists(scratch["merged"]));
    }
}
