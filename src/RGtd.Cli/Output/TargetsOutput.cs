namespace RGtd.Cli;

/// <summary>What <c>solve</c> has to say of a problem with several targets.</summary>
internal sealed class TargetsOutput(FiniteProblem problem, SolveOutput[] targets)
{
    private const int MostDrawn = 40;

    private const string Key =
        "A region is the states in which a target learns, and the rank is that of the features there. The value error "
        + "is the root mean square distance from the true values. A target has a start value if the problem can start "
        + "in its region, and that is trusted if it is within 1% of the true one. --target NAME shows one in full.";

    /// <summary>The mean of theirs.</summary>
    private double? ValueError => targets.Average(target => target.Solution.ValueError);

    private Finding[] Warnings { get; } =
    [
        .. problem.Warnings,
        .. Catalogue.OfTargets([.. targets.Select(target => (target.Problem!.Name, target.Warnings.AsEnumerable()))]),
    ];

    public JsonMap ToJson() => new(JsonMap.Result("rgtd-solve"))
    {
        ["targets"] = targets.Select(SolveJson.Of),
        ["valueError"] = ValueError,
        ["warnings"] = Warnings.Messages(),
        ["warningCodes"] = Warnings.Codes(),
    };

    public Document ToDocument()
    {
        var document = new Document($"The targets of {problem.Name}") { Warnings = Warnings };
        static bool HasMoreToSay(SolveOutput target) =>
            target.WithTheory || target.Path.Length > 0 || target.NamesAlgorithms;
        foreach (SolveOutput target in targets.Where(HasMoreToSay))
        {
            document.InTerminal(text => new SolveDocument(text, target).Add(withTheory: true, CancellationToken.None));
        }

        string size = $"{Show.Count(problem.StateCount, "state")}, {Show.Count(problem.FeatureCount, "feature")}";
        document.Paragraph($"{problem.Name}: {size}, {Show.Count(targets.Length, "target")}", Tone.Line);
        document.TableOf(
            targets.Select(target => target.Solution),
            ("target", each => each.Problem!.Name),
            ("gamma", each => $"{each.Problem!.Discount}"),
            ("region", each => $"{each.Problem!.Terminal.Count(isTerminal => !isTerminal)}"),
            ("rank", each => $"{each.ClosedForm.FeatureRank}"),
            ("c", each => Show.Number(each.SaddlePoint.C)),
            ("shrinkage", each => Show.Percent(each.SaddlePoint.Shrinkage)),
            ("value error", each => Show.Number(each.ValueError)),
            ("start value", each => Show.Number(each.StartValue?.Estimate)),
            ("true", each => Show.Number(each.StartValue?.True)),
            ("verdict", each => each.StartValue is { } start ? (start.Trusted ? "trusted" : "NOT trusted") : ""));
        document.Paragraph($"R-GTD's solutions have a mean value error of {Show.Number(ValueError)}.", Tone.Answer);
        document.Paragraph(Key, Tone.Note);
        document.OnPage(page => page.Figures([Errors()]));
        return document;
    }

    private Figure? Errors()
    {
        var chart = new RowChart();
        foreach (SolveOutput target in targets.OrderByDescending(target => target.Solution.ValueError).Take(MostDrawn))
        {
            chart.Interval(target.Problem!.Name, Palette.At(0), target.Solution.ValueError ?? 0);
        }

        string which = targets.Length <= MostDrawn ? "each target" : $"the {MostDrawn} worst targets";
        return chart.Finish("targets", "Value error", $"The value error of {which}.", mayBeLogarithmic: false);
    }
}
