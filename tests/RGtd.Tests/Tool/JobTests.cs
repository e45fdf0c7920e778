using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Packed sweeps, against the same command without shards.</summary>
[TestClass]
public sealed class JobTests
{
    private const string Grid = "--step-size 2^-6..2^-2 --steps 300 --seed -3 --json";

    [TestMethod]
    [DataRow("collision --algorithm td,tdc --lambda 0,0.9 --runs 1", 7)]
    [DataRow("random --algorithm rgtd,gtd2 --runs 5", 3)]
    [DataRow("random --algorithm td --runs 4", 2)]
    [DataRow("baird --algorithm td,gtd2 --runs 1", 12)]
    [DataRow("four-rooms --algorithm td --runs 2", 3)]
    public void ShardsDivideTheWorkEvenlyAndMergeToTheWhole(string sweep, int count)
    {
        using var scratch = new Scratch();
        string whole = ToolRun.Of($"run {sweep} {Grid} --out {{}}", scratch["whole"]).Succeeded().Output;
        ToolRun.Of($"run {sweep} {Grid} --pack {{}}", scratch["job"]).Succeeded();

        Assert.AreEqual(whole, RunInShards(scratch, count));
        Assert.AreEqual(File.ReadAllText(scratch["whole/curves.csv"]), File.ReadAllText(scratch["merged/curves.csv"]));
        int[] loads = [.. Directory.GetFiles(scratch["shards"]).Select(path => Shard.Load(path).Records.Sum(runs => runs.Length))];
        Assert.IsLessThanOrEqualTo(1, loads.Max() - loads.Min());
    }

    [TestMethod]
    public void AJobNeedsNoneOfTheFilesThatItWasPackedFrom()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["own"]);
        scratch.Write("own/features.csv", "a,b\n1,0\n1,2\n");
        string rule = scratch.Write("own/Rule.cs", File.ReadAllText(Sample.OfTheManual("rules/TdcRidge.cs")));
        string problem = scratch.Write(
            "own/problem.json",
            """{"gamma": 0.9, "transitions": [[0.5, 0.5], [1, 0]], "rewards": [1, 0], "features": "features.csv"}""");
        string line = $"run {{}} --rule {{}} --runs 3 {Grid}";
        string whole = ToolRun.Of(line, problem, rule).Succeeded().Output;
        ToolRun.Of(line + " --pack {}", problem, rule, scratch["job"]).Succeeded();

        Directory.Delete(scratch["own"], recursive: true);

        Assert.Contains("freshScore", whole);
        Assert.AreEqual(whole, ToolRun.Of("run --job {} --json", scratch["job"]).Succeeded().Output);
        Assert.AreEqual(whole, RunInShards(scratch, count: 2));
    }

    [TestMethod]
    [DataRow("singular --problem-seed 2 --condition-number 900 --start-scale 3 --short-eigenvector --c 1,auto")]
    [DataRow("release-1.1/machines-model.csv --gamma 0.95 --target-policy release-1.1/machines-policy.csv")]
    [DataRow("cases/gym-env-p/P.json --gamma 0.9 --sampling trajectory --kernel generic")]
    [DataRow("stored/problem-v2.json --algorithm td --rank-by final --fresh-runs 1 --record-every 7")]
    [DataRow("four-rooms --target sw-south --algorithm tdc --precision single --metrics valueError,rmspbe")]
    [DataRow("release-1.2/ring.json --algorithm etd-beta,tdrc --follow-on-decay 0.3 --for tdrc:beta=1,2 --lambda 0.5")]
    [DataRow("boyan --rule release-1.1/rules/CenteredTd.cs.txt --parameter meanRate=0.1,0.5 --importance all")]
    public void AJobThatIsReadBackIsTheSameExperiment(string sweep)
    {
        using var scratch = new Scratch();
        string[] given = [.. $"run {sweep} --runs 2 {Grid}".Split(' ').Select(Sample.PathIfAny)];
        ToolRun.OfArguments([.. given, "--pack", scratch["job"]]).Succeeded();

        string whole = ToolRun.OfArguments(given).Succeeded().Output;
        Assert.AreEqual(whole, ToolRun.Of("run --job {} --json", scratch["job"]).Succeeded().Output);
    }

    /// <summary>A job holds what has an option, so a property without one would be lost on the way.</summary>
    [TestMethod]
    public void EveryPropertyOfAnExperimentHasAnOptionOrStaysWithTheMachine()
    {
        string[] otherwise = [nameof(Experiment.Grid), nameof(Experiment.Threads), nameof(Experiment.InitialWeights)];
        IEnumerable<string> properties = typeof(Experiment).GetProperties().Select(each => each.Name).Except(otherwise);

        CollectionAssert.AreEquivalent(
            properties.Select(System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName).ToArray(),
            Array.ConvertAll(Cli.ExperimentFlags.Options, option => option.Name));
    }

    [TestMethod]
    public void TheStoredJobAndItsShardsGiveWhatItsCommandGives()
    {
        string folder = Sample.Path("stored/v4");
        JsonNode merged = ToolRun.Of("merge {} --job {} --json", folder, Path.Combine(folder, "job.json")).Succeeded().Json;
        JsonNode now = ToolRun.Of("run toy --algorithm td,gtd2 --runs 1 --steps 20 --step-size 0.01 --json").Succeeded().Json;
        static double[] Weights(JsonNode json) => [.. json["results"]!.AsArray().SelectMany(each => each!["meanTheta"].Numbers())];

        Assert.AreEqual(4, (int)Sample.Json("stored/v4/shard-1-of-2.json")["formatVersion"]!);
        Assert.HasCount(4, Weights(merged));
        Expect.Close(Weights(now), Weights(merged), 1e-9);
    }

    [TestMethod]
    [DataRow("run toy --job {}", "toy does not go with --job")]
    [DataRow("run --job {} --runs 2", "--runs does not go with --job")]
    [DataRow("run toy --pack {} --shard 1/2", "--shard does not go with --pack")]
    [DataRow("run --job {}", "not a job")]
    [DataRow("run --runs 2", "Name a problem")]
    public void AMisuseIsRefused(string line, string message)
    {
        using var scratch = new Scratch();
        ToolRun run = ToolRun.Of(line, scratch.Write("job", "{}"));
        Assert.AreEqual(2, run.Code);
        Assert.Contains(message, run.Error);
    }

    private static string RunInShards(Scratch scratch, int count)
    {
        for (int index = 1; index <= count; index++)
        {
            ToolRun.Of($"run --job {{}} --shard {index}/{count} --out {{}}", scratch["job"], scratch["shards"]).Succeeded();
        }

        return ToolRun.Of("merge {} --job {} --json --out {}", scratch["shards"], scratch["job"], scratch["merged"]).Succeeded().Output;
    }
}
