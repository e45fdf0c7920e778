using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Opens a file of each format and version that a release wrote or documented.</summary>
[TestClass]
public sealed class StoredFormatTests
{
    // A problem file does not name its format. Results are never read again, so the locks on commands hold their keys.
    private const string Problem = "problem";

    public static IEnumerable<(string Format, int Version, string File)> Samples =>
    [
        ("rgtd-model", 1, "stored/model-v1.json"),
        ("rgtd-model", 2, "release-1.1/stored/model-traces.json"),
        ("rgtd-shard", 1, "stored/shard-1-of-2.json"),
        ("rgtd-shard", 2, "release-1.1/stored/sweep/shard-1-of-2.json"),
        ("rgtd-shard", 3, "release-1.2/stored/targets/shard-1-of-2.json"),
        ("rgtd-shard", 4, "release-1.2/stored/files/shard-1-of-2.json"),
        ("rgtd-shard", 5, "stored/v5/shard-1-of-2.json"),
        ("rgtd-job", 1, "release-1.2/stored/job-edge-list.json"),
        ("rgtd-job", 2, "stored/job-v2.json"),
        (Problem, 1, "release-1.2/ring.json"),
        (Problem, 2, "stored/problem-v2.json"),
    ];

    [TestMethod]
    [DynamicData(nameof(Samples))]
    public void AStoredFileOpens(string format, int version, string file)
    {
        string path = Sample.Path(file);
        ToolRun run = format switch
        {
            "rgtd-model" => ToolRun.Of("learn {} --resume {} --json", Sample.Path("reference/traces.csv"), path),
            "rgtd-shard" => ToolRun.Of("merge {} --json", Path.GetDirectoryName(path)!),
            "rgtd-job" => ToolRun.Of("run --job {} --json", path),
            _ => ToolRun.Of("run {} --step-size 0.01 --runs 1 --steps 10 --json", path),
        };

        Assert.AreEqual((format, version), FormatOf(path));
        Assert.IsNotEmpty(run.Succeeded().Json["results"]!.AsArray());
    }

    [TestMethod]
    public void WhatIsWrittenTodayHasASample()
    {
        using var scratch = new Scratch();
        const string Sweep = "run toy --step-size 0.01 --runs 1 --steps 10";
        ToolRun.Of("learn {} --gamma 0.9 --step-size 0.01 --save {}", Sample.Log, scratch["model"]).Succeeded();
        ToolRun.Of(Sweep + " --shard 1/1 --out {}", scratch.Root).Succeeded();
        ToolRun.Of(Sweep + " --pack {}", scratch["job"]).Succeeded();

        (string, int)[] sampled = [.. Samples.Select(sample => (sample.Format, sample.Version))];
        foreach (string file in (string[])["model", "shard-1-of-1.json", "job"])
        {
            Assert.Contains(FormatOf(scratch[file]), sampled);
        }
    }

    private static (string, int) FormatOf(string path)
    {
        JsonNode json = JsonNode.Parse(File.ReadAllText(path))!;
        return ((string?)json["format"] ?? Problem, (int?)json["formatVersion"] ?? 1);
    }
}
