namespace RGtd.Tests;

/// <summary>The published studies, on a small part of their grids.</summary>
[TestClass]
public sealed class StudyTests
{
    private static TrialRunner Runner => new(experiment => experiment, progress: null, CancellationToken.None);

    [TestMethod]
    [DataRow("collision")]
    [DataRow("four-rooms")]
    [DataRow("four-rooms-high-variance")]
    public void TheGridHasTheAuthorsSettings(string name)
    {
        ILookup<bool, Setting> areOurs = Studies.Named(name)!.Grid.Expand().ToLookup(each => each.Algorithm.Name == "rgtd-reduced");
        Assert.AreEqual((16_416, 4_560), (areOurs[false].Count(), areOurs[true].Count()));
        Assert.AreEqual(name == "collision" ? 2 : 4, areOurs[false].Last().Algorithm.Parameters["psiMax"]);
    }

    [TestMethod]
    public void AClaimFailsWhereItsOppositeHolds()
    {
        Study study = Small("four-rooms") with { Steps = 10_000 };
        var results = new StudyResults(study, Runner);
        Verdict Lower(string low, string high) => results.Tuned.Lower("", [low], [high]).Verdict;

        // GTD2 moves θ only through h, so it starts far more slowly. Without traces, tb is TD.
        Assert.AreEqual((Verdict.Holds, Verdict.DoesNotHold), (Lower("td", "gtd2"), Lower("gtd2", "td")));
        Assert.AreEqual(Verdict.Undecided, results.WithoutTraces.Lower("", ["tb"], ["td"]).Verdict);
        Assert.Contains("is ahead of", results.Tuned.StandingOf("td"));

        // A ratio of 50 in a long trace throws TD about. Tree Backup has no ratio in its trace.
        var grid = new SettingGrid { Algorithms = ["td", "tb"], TraceDecays = [0.75], StepSizes = [StepSize.Constant(0.02)] };
        Study traced = study with { Grid = grid, Runs = 20 };
        var variance = new VarianceEffect(new(traced, Runner));
        Verdict Less(string low, string high) => variance.HarmsLess("", [low], [high]).Verdict;
        Assert.AreEqual((Verdict.Holds, Verdict.DoesNotHold), (Less("tb", "td"), Less("td", "tb")));
    }

    [TestMethod]
    [DataRow("collision")]
    [DataRow("four-rooms")]
    public void AStudyInShardsHasTheSameReport(string name)
    {
        using var scratch = new Scratch();
        Study study = Small(name);
        Shards.Run(study.On(study.Name), 1, 2, scratch["shards"]);
        Shards.Run(study.On(study.Name), 2, 2, scratch["shards"]);
        var merging = new TrialRunner(experiment => experiment, progress: null, CancellationToken.None)
        {
            Merged = new ShardMerger().Merge([scratch["shards"]]),
        };
        Reproduction.RunWith(Runner, study).Save(scratch["whole"]);
        Reproduction.RunWith(merging, study).Save(scratch["merged"]);

        foreach (string file in (string[])["results.json", "report.html", "runs.csv"])
        {
            Assert.AreEqual(File.ReadAllText(scratch[$"whole/{file}"]), File.ReadAllText(scratch[$"merged/{file}"]), file);
        }

        Assert.Contains("With λ tuned, R-GTD ", File.ReadAllText(scratch["whole/report.html"]));
        Expect.Refusal<InvalidDataException>(() => Reproduction.RunWith(merging, study with { Steps = 99 }), "differs in steps");
    }

    private static Study Small(string name)
    {
        Study study = Studies.Named(name)!;
        var grid = new SettingGrid
        {
            Algorithms = study.Grid.Algorithms,
            C = [100],
            TraceDecays = [0, 0.5],
            StepSizes = [StepSize.Constant(1.0 / 256)],
        };
        return study with { Grid = grid, Runs = 10, Steps = 300 };
    }
}
