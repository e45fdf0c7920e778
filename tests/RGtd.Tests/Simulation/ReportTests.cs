using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace RGtd.Tests;

[TestClass]
public sealed class ReportTests
{
    [TestMethod]
    public void AReportHasItsChartsAndItsCommandRepeatsIt()
    {
        using var scratch = new Scratch();
        ToolRun first = ToolRun.Of("run singular --start-scale 3 --algorithm rgtd,gtd2 --c 1,auto --step-size 2^-9,2^-7,9 --runs 5 --steps 500 --seed 4 --json --out {}", scratch.Root).Succeeded();
        Assert.AreEqual(first.Output, File.ReadAllText(scratch["results.json"]));
        Assert.AreEqual(first.Output, ToolRun.Of(((string)first.Json["command"]!)["rgtd ".Length..] + " --json").Output);

        string page = File.ReadAllText(scratch["report.html"]);
        Expect.Mentions(page, "seed 4", "specialized", "diverged in 5 of 5 runs", "stroke-dasharray");
        Assert.DoesNotContain("src=", page);
        foreach (string figure in (string[])["curves-valueError", "final-rmspbe", "sensitivity-step-size", "sensitivity-c"])
        {
            Assert.IsNotEmpty(XDocument.Load(scratch[$"figures/{figure}.svg"]).Descendants().Where(element => element.Name.LocalName is "polyline" or "polygon"), figure);
        }

        string[][] runs = [.. File.ReadLines(scratch["runs.csv"]).Select(line => line.Split(','))];
        Assert.AreEqual((1 + (9 * 5 * 4), 1), (runs.Length, runs.DistinctBy(row => row.Length).Count()));
    }

    [TestMethod]
    public void AUsersTextStaysText()
    {
        using var scratch = new Scratch();
        var problem = new FiniteProblem(SmallProblems.Toy() with { Name = "=cmd|'x',\"<script>alert(1)</script>" });
        new Experiment(problem) { Steps = 10, Runs = 1 }.Run().Save(scratch.Root);
        Assert.DoesNotContain("<script", File.ReadAllText(scratch["report.html"]));
        Assert.Contains("&lt;script&gt;", File.ReadAllText(scratch["report.html"]));
        Assert.Contains(",\"'=cmd|'x',\"\"<script>alert(1)</script>\",", File.ReadAllText(scratch["runs.csv"]));
    }

    [TestMethod]
    public void ThePaperIsReproducedWithItsRunCountsAndFigures()
    {
        using var scratch = new Scratch();
        ToolRun run = ToolRun.Of("reproduce --out {}", scratch.Root).Succeeded();
        JsonArray sections = JsonNode.Parse(File.ReadAllText(scratch["results.json"]))!["sections"]!.AsArray();
        (string Name, int Experiments, int Runs, int Settings)[] expected =
        [
            ("nonsingular", Experiments: 1, Runs: 30, Settings: 6),
            ("singular", Experiments: 3, Runs: 30, Settings: 6),
            ("baird", Experiments: 1, Runs: 30, Settings: 6),
            ("frozen-lake", Experiments: 1, Runs: 5, Settings: 6),
            ("condition", Experiments: 30, Runs: 5, Settings: 6),
            ("sensitivity", Experiments: 3, Runs: 30, Settings: 7),
            ("sensitivity", Experiments: 1, Runs: 5, Settings: 7),
        ];
        var found =
            from section in sections
            from experiment in section["experiments"]!.AsArray()
            group experiment by (
                Name: (string)section["name"]!,
                Runs: (int)experiment["runs"]!,
                Settings: experiment["results"]!.AsArray().Count) into alike
            select (alike.Key.Name, alike.Count(), alike.Key.Runs, alike.Key.Settings);

        CollectionAssert.AreEqual(expected, found.ToArray());
        Assert.AreEqual("toy", (string)sections.Last()!["name"]!);
        Expect.Mentions(run.Output, "0.2514 ± 0.077", "Holds: R-GTD has a lower error than every baseline", "Does not hold: That part is removed by Euclidean projection");
        Assert.IsTrue(sections.All(section => section!["claims"]!.AsArray().Count > 0));
    }
}
