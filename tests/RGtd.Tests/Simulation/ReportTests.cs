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
        const string Lists = "--algorithm rgtd,gtd2 --c 1,auto --step-size 2^-9,2^-7,9";
        const string Run = $"run singular --start-scale 3 {Lists} --runs 5 --steps 500 --seed 4 --json --out {{}}";
        ToolRun first = ToolRun.Of(Run, scratch.Root).Succeeded();
        Assert.AreEqual(first.Output, File.ReadAllText(scratch["results.json"]));
        string recorded = ((string)first.Json["command"]!)["rgtd ".Length..];
        Assert.AreEqual(first.Output, ToolRun.Of($"{recorded} --json").Output);

        string page = File.ReadAllText(scratch["report.html"]);
        Expect.Mentions(page, "seed 4", "specialized", "diverged in 5 of 5 runs", "stroke-dasharray");
        Assert.DoesNotContain("src=", page);
        string[] figures = ["curves-valueError", "final-rmspbe", "sensitivity-step-size", "sensitivity-c"];
        foreach (string svg in figures.Select(figure => scratch[$"figures/{figure}.svg"]))
        {
            Assert.IsNotEmpty(Elements(svg, "polyline").Concat(Elements(svg, "polygon")), svg);
        }

        string[][] runs = [.. File.ReadLines(scratch["runs.csv"]).Select(line => line.Split(','))];
        Assert.AreEqual((1 + (9 * 5 * 4), 1), (runs.Length, runs.DistinctBy(row => row.Length).Count()));
    }

    [TestMethod]
    public void ASweepsReportOpensWithTheWinnerAndKeepsEachAlgorithmsColor()
    {
        using var scratch = new Scratch();
        const string Lists = "--algorithm gtd2,td --step-size 2^-8..2^2 --lambda 0,0.5";
        ToolRun.Of($"run walk-dependent {Lists} --steps 400 --out {{}}", scratch.Root).Succeeded();
        string page = File.ReadAllText(scratch["report.html"]);
        const string Winner = "td has the least average value error";
        string[] landmarks = [Winner, "fresh score", "<svg", "Sensitivity", "Every setting", "<h2 id=\"warnings\""];
        int[] places = [.. landmarks.Select(text => page.IndexOf(text, StringComparison.Ordinal))];
        CollectionAssert.AreEqual(places.Where(place => place >= 0).Order().ToArray(), places);

        string[] ofPanel = ["td", "λ=0", "λ=0.5", "Step size", "Average value error"];
        CollectionAssert.IsSubsetOf(ofPanel, Texts(scratch, "step-size-td"));
        CollectionAssert.IsSubsetOf((string[])["td", "gtd2", "Settings that diverged"], Texts(scratch, "spread"));

        // In a legend, each label follows its sample. The two figures list the algorithms by rank, not in the order of
        // the command.
        string ColorOfTd(string figure) =>
            Elements(scratch[$"figures/{figure}.svg"], "text").Last(text => text.Value == "td").ElementsBeforeSelf()
                .Last(element => element.Attribute("stroke") is not null).Attribute("stroke")!.Value;
        Assert.AreEqual("rgb(213,94,0)", ColorOfTd("curves-valueError"));
        Assert.AreEqual("rgb(213,94,0)", ColorOfTd("sensitivity-step-size"));
    }

    [TestMethod]
    [DataRow("--c auto --lambda 0,0.5,0.9", "sensitivity-c")]
    [DataRow("--c 1 --step-size 0.01,1/(k+30)", "sensitivity-step-size")]
    [DataRow("--c 1 --step-size 0.01,1/(k+30)", "step-size-rgtd-reduced")]
    public void ANumberThatNeverChangesAloneHasNoFigure(string lists, string figure)
    {
        using Scratch report = ReportOf($"walk-dependent {lists}");
        Assert.IsTrue(File.Exists(report["figures/spread.svg"]));
        Assert.IsFalse(File.Exists(report[$"figures/{figure}.svg"]));
    }

    [TestMethod]
    public void ARatioThatComesWithEachCIsNotShownAsTheEffectOfC()
    {
        using var scratch = new Scratch();
        var grid = new SettingGrid(Algorithm.RGtd(c: 1), Algorithm.RGtd(c: 10) with { StepRatio = 4 });
        new Experiment(Sample.Problem("boyan")) { Grid = grid, Runs = 2, Steps = 50 }.Run().Save(scratch.Root);
        Assert.IsTrue(File.Exists(scratch["figures/spread.svg"]));
        Assert.IsFalse(File.Exists(scratch["figures/sensitivity-c.svg"]));
    }

    [TestMethod]
    [DataRow("--c 1,2,4 --lambda 0,0.9", "c", "")]
    [DataRow("--c 1,auto --lambda 0,0.9 --step-size 0.01", "c", " λ=0| λ=0.9")]
    [DataRow("--c auto --lambda 0,0.9 --step-size 0.01,0.02", "step-size", "")]
    [DataRow("--step-size 0.01,0.02,1/(k+30),2/(k+30)", "step-size", " step=a/(k+30)| step=constant")]
    public void ChoicesShareALineOnlyIfTheyWereTriedAtTheSamePoints(string lists, string against, string labelEndings)
    {
        const string Name = "rgtd-reduced";
        using Scratch report = ReportOf($"walk-dependent --algorithm {Name} {lists}");
        string[] legend = [.. Texts(report, $"sensitivity-{against}").Where(text => text.Split(' ')[0] == Name)];
        CollectionAssert.AreEquivalent(Array.ConvertAll(labelEndings.Split('|'), ending => Name + ending), legend);
    }

    [TestMethod]
    public void ALineForOneLambdaNamesTheCThatCameWithIt()
    {
        using Scratch report = ReportOf("walk-dependent --c auto --lambda 0,0.9 --step-size 0.01,0.02");
        JsonArray results = JsonNode.Parse(File.ReadAllText(report["results.json"]))!["results"]!.AsArray();
        static string Label(JsonNode? result) => Invariant($"λ={result!["traceDecay"]} c={(double)result["c"]!:G6}");
        string[] labels = [.. results.Select(Label).Distinct()];
        CollectionAssert.IsSubsetOf(labels, Texts(report, "step-size-rgtd-reduced"));
    }

    [TestMethod]
    public void ACaptionNamesTheLinesThatOthersHide()
    {
        // On-policy, HTD is TD. GTD2 is not.
        using Scratch scratch = ReportOf("boyan --algorithm td,htd,gtd2 --step-size 0.1 --metrics valueError");
        string page = File.ReadAllText(scratch["report.html"]);
        Assert.MatchesRegex("The line of (htd lies under that of td|td lies under that of htd)", page);
        Assert.DoesNotContain("line of gtd2", page);
    }

    [TestMethod]
    public void AReusedFolderLosesTheOldReportsFilesAndNoOthers()
    {
        using var scratch = new Scratch();
        ToolRun.Of("run boyan --c 1,10 --step-size 0.01,0.1 --runs 2 --steps 50 --out {}", scratch.Root).Succeeded();
        File.Copy(scratch["figures/sensitivity-c.svg"], scratch["figures/for-my-paper.svg"]);
        string?[] Figures() =>
            [.. Directory.GetFiles(scratch["figures"]).Select(Path.GetFileNameWithoutExtension).Order()];

        ToolRun.Of("run boyan --metrics rmspbe --runs 2 --steps 50 --out {}", scratch.Root).Succeeded();
        CollectionAssert.AreEqual((string[])["curves-rmspbe", "final-rmspbe", "for-my-paper"], Figures());

        ToolRun.Of("solve boyan --out {}", scratch.Root).Succeeded();
        CollectionAssert.AreEqual((string[])["checks", "for-my-paper", "ratios", "value-against-c"], Figures());
        Assert.IsFalse(File.Exists(scratch["runs.csv"]));
    }

    [TestMethod]
    [DataRow("baird --algorithm gtd2", "parameterError", false)]
    [DataRow("baird --algorithm rgtd --c 1", "parameterError", false)]
    [DataRow("baird --algorithm ridge", "parameterError", true)]
    [DataRow("singular --algorithm tdrc", "parameterError", false)]
    [DataRow("singular --algorithm gtd2", "valueError", false)]
    [DataRow("singular --algorithm rgtd --c 1", "valueError", true)]
    [DataRow("singular --algorithm rgtd --c 1 --sampling trajectory", "valueError", false)]
    [DataRow("walk-dependent --algorithm tdrc", "valueError", true)]
    public void AFixedPointIsDrawnOnlyWhereTheRuleCanReachIt(string experiment, string metric, bool isReachable)
    {
        using Scratch report = ReportOf($"{experiment} --metrics {metric} --step-size 0.001");
        string curves = File.ReadAllText(report[$"figures/curves-{metric}.svg"]);
        Assert.AreEqual(isReachable, curves.Contains("stroke-dasharray", StringComparison.Ordinal));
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
        Expect.Mentions(run.Output, "0.2514 ± 0.077", "Holds: R-GTD has a lower error than every baseline");
        Assert.Contains("Does not hold: That part is removed by Euclidean projection", run.Output);
        Assert.IsTrue(sections.All(section => section!["claims"]!.AsArray().Count > 0));

        // θ = 0 is as near θ* as that fixed point is, so a real test of this claim fails.
        Assert.Contains("Does not hold: R-GTD converges toward", run.Output);
        Assert.StartsWith("Verdict", run.Output);
        Assert.HasCount(3, sections[1]!["controls"]!.AsArray());
        string page = File.ReadAllText(scratch["report.html"]);
        Expect.Mentions(page, "changed it after seeing results", "scale 100, short");
    }

    /// <summary>The folder of a short run's report.</summary>
    private static Scratch ReportOf(string experiment)
    {
        var folder = new Scratch();
        ToolRun.Of($"run {experiment} --runs 2 --steps 200 --out {{}}", folder.Root).Succeeded();
        return folder;
    }

    private static string[] Texts(Scratch report, string figure) =>
        [.. Elements(report[$"figures/{figure}.svg"], "text").Select(text => text.Value)];

    private static IEnumerable<XElement> Elements(string svg, string name) =>
        XDocument.Load(svg).Descendants().Where(element => element.Name.LocalName == name);
}
