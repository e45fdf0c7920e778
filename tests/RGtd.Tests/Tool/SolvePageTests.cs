using System.Xml.Linq;

namespace RGtd.Tests;

[TestClass]
public sealed class SolvePageTests
{
    [TestMethod]
    public void ThePageLeadsWithTheValueAndTheVerdict()
    {
        using var scratch = new Scratch();
        string log = Sample.OfTheManual("random-walk.csv");
        ToolRun run = ToolRun.Of("solve {} --gamma 1 --json --out {}", log, scratch.Root).Succeeded();
        Assert.AreEqual(run.Output, File.ReadAllText(scratch["results.json"]));

        double estimate = (double)run.Json["startValue"]!["estimate"]!;
        string page = File.ReadAllText(scratch["report.html"]);
        Assert.Contains(Invariant($"Trusted. The value of the target policy is estimated at {estimate:G5}"), page);
        Expect.Mentions(page, "How the file was read", "phi_0,phi_1,phi_2,phi_3,phi_4", "rgtd solve ", "--gamma 1");

        double ofTheBehavior = estimate - (double)run.Json["startValue"]!["improvement"]!["estimate"]!;
        Assert.Contains(Invariant($"over the behavior&#39;s {ofTheBehavior:G5}"), page);

        // The walk's ratios are 0.4/0.5 and 0.6/0.5.
        Assert.Contains("The largest is 1.20.", page);
        string checks = XDocument.Load(scratch["figures/checks.svg"]).Root!.Value;
        Expect.Mentions(checks, "The estimate", "Doubly robust", "Importance sampling");
        Assert.Contains("Start value", XDocument.Load(scratch["figures/value-against-c.svg"]).Root!.Value);
    }

    [TestMethod]
    public void WhereEpisodesAreCutOffEveryRowOfTheFigureCountsTheirLaterRewards()
    {
        // One state that pays 1 is worth 10 at γ = 0.9, and the two logged steps of an episode earn only 1.9 of that.
        using var scratch = new Scratch();
        IEnumerable<string> rows = Enumerable.Range(0, 400).Select(row => Invariant($"{row / 2},0,0,1\n"));
        string log = scratch.Write("log.csv", "episode,state,next_state,reward\n" + string.Concat(rows));
        ToolRun run = ToolRun.Of("solve {} --gamma 0.9 --on-policy --episode-end truncated --json --out {}", log, scratch["out"]).Succeeded();
        Assert.AreEqual(1.9, (double)run.Json["startValue"]!["checks"]!["weightedImportance"]!["estimate"]!, 1e-12);

        IEnumerable<XElement> texts = XDocument.Load(scratch["out/figures/checks.svg"]).Descendants()
            .Where(element => element.Name.LocalName == "text");
        double[] ticks = [.. texts.Where(text => char.IsDigit(text.Value[0])).Select(text => (double)text)];
        Assert.IsInRange(9, 10, ticks.Min());
        Assert.IsInRange(10, 11, ticks.Max());
        string report = File.ReadAllText(scratch["out/report.html"]);
        Expect.Mentions(report, "completed</td><td>10</td>", "sampling</td><td>1.9</td>");
    }

    [TestMethod]
    public void ACutOffEpisodeIsCompletedWithItsWeightItsDiscountAndTheValueWhereItStops()
    {
        // State 1 pays 8 and ends. Of the episodes from state 0, one goes on through it, and one is cut off there.
        LoggedStep[] whole = [new(0, 1, 1, Ratio: 0.5, false), new(1, 8, 2, Ratio: 3, true)];
        LoggedStep[] cutOff = [new(0, 3, 1, Ratio: 1.5, false)];
        ValueChecks checks = Solver.SolveLog(new EpisodeLog([whole, cutOff], states: 3), 0.5).StartValue!.Checks!;

        const double FirstStep = ((0.5 * 1) + (1.5 * 3)) / (0.5 + 1.5);
        const double SecondStep = 0.5 * (1.5 * 8) / (1.5 + 1.5);
        const double Remainder = 0.5 * (1.5 * 8) / (0.5 + 1.5);
        Assert.AreEqual(FirstStep + SecondStep, checks.WeightedImportance.Estimate, 1e-12);
        Assert.AreEqual(FirstStep + SecondStep + Remainder, checks.CompletedImportance.Estimate, 1e-12);
    }

    [TestMethod]
    public void AValueThatIsNotTrustedHasItsReasonsAndNamesStayText()
    {
        using var scratch = new Scratch();
        const string Column = "<script>x</script>";
        const string Rows = "0,0,1,1,0,9\n0,1,0,1,1,9\n1,0,1,0,1,9\n";
        string log = scratch.Write("a&b.csv", $"episode,state,next_state,{Column},terminated,rho\n{Rows}");
        const string Solve = $"solve {{}} --gamma 0.9 --column reward={Column} --json --out {{}}";
        ToolRun run = ToolRun.Of(Solve, log, scratch["out"]).Succeeded();

        string page = File.ReadAllText(scratch["out/report.html"]);
        Assert.DoesNotContain("<script", page);
        Expect.Mentions(page, "Not trusted.", "&lt;script&gt;", "a&amp;b.csv");
        string[] reasons = run.Json["startValue"]!["reasons"].Texts();
        Assert.IsNotEmpty(reasons);
        Expect.Mentions(System.Net.WebUtility.HtmlDecode(page), reasons);
    }

    [TestMethod]
    [DataRow("toy")]
    [DataRow("baird")]
    [DataRow("frozen-lake")]
    public void AProblemHasAPageToo(string problem)
    {
        using var scratch = new Scratch();
        ToolRun.Of($"solve {problem} --out {{}}", scratch.Root).Succeeded();
        Expect.Mentions(File.ReadAllText(scratch["report.html"]), "The discount is", "against c");
        Assert.DoesNotContain("NaN", File.ReadAllText(scratch["report.html"]));
    }
}
