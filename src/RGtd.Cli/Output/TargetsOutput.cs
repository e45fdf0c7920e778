namespace RGtd.Cli;

/// <summary>What <c>solve</c> has to say of a problem with several targets.</summary>
internal sealed class TargetsOutput(FiniteProblem problem, SolveOutput[] targets)
{
    private const int MostDrawn = 40;

    private const string Key =
        "A region is the states in which a target learns, and the rank is that of the features there. The value error "
        + "is the root mean square distance from the true values. A target has a start value if the problem can start "
        + "in its region, and that is trusted if it is within 1% of the true one. --target NAME shows one in full.";

    public SolveOutput[] Targets => targets;

    /// <summary>The mean of theirs.</summary>
    public double? ValueError => targets.Average(target => target.Solution.ValueError);

    public Finding[] Warnings { get; } =
    [
        .. problem.Warnings,
        .. Catalogue.OfTargets([.. targets.Select(target => (target.Problem!.Name, target.Warnings.AsEnumerable()))]),
    ];

    /// <param name="withTheory">Whether a terminal gets each target in full first.</param>
    public Document ToDocument(bool withTheory)
    {
        var document = new Document($"The targets of {problem.Name}") { Warnings = Warnings };
        bool HasMoreToSay(SolveOutput target) => withTheory || target.Path.Length > 0 || target.NamesAlgorithms;
        foreach (SolveOutput target in targets.Where(HasMoreToSay))
        {
            document.InTerminal(text => new SolveDocument(text, target).Add(withTheory: true, CancellationToken.None));
        }

        string size = $"{Show.Count(problem.StateCount, "state")}, {Show.Count(problem.FeatureCount, "feature")}";
        document.Paragraph($"{problem.Name}: {size}, {Show.Count(targets.Length, "target")}", Tone.Line);
        bool hasStart = targets.Any(target => target.Solution.StartValue is not null);
        string[] ofStart = hasStart ? ["start value", "true", "verdict"] : [];
        string[] header = ["target", "gamma", "region", "rank", "c", "shrinkage", "value error", .. ofStart];
        document.Table([header, .. targets.Select(target => Row(target)[..header.Length])]);
        document.Paragraph($"R-GTD's solutions have a mean value error of {Show.Number(ValueError)}.", Tone.Answer);
        document.Paragraph(Key, Tone.Note);
        document.OnPage(page => page.Figures([Errors()]));
        return document;
    }

    private static string[] Row(SolveOutput target) =>
    [
        target.Problem!.Name,
        $"{target.Problem.Discount}",
        $"{target.Problem.Terminal.Count(isTerminal => !isTerminal)}",
        $"{target.Form.FeatureRank}",
        Show.Number(target.Point.C),
        Show.Percent(target.Point.Shrinkage),
        Show.Number(target.Solution.ValueError),
        Show.Number(target.Solution.StartValue?.Estimate),
        Show.Number(target.Solution.StartValue?.True),
        target.Solution.StartValue is { } start ? (start.Trusted ? "trusted" : "NOT trusted") : "",
    ];

    private Figure? Errors()
    {
        var chart = new RowChart();
        foreach (SolveOutput target in targets.OrderByDescending(target => target.Solution.ValueError).Take(MostDrawn))
        {
            chart.Interval(target.Problem!.Name, Palette.At(0), target.Solution.ValueError ?? 0, low: null, high: null);
        }

        string which = targets.Length <= MostDrawn ? "each target" : $"the {MostDrawn} worst targets";
        return chart.Finish("targets", "Value error", $"The value error of {which}.", mayBeLogarithmic: false);
    }
}
