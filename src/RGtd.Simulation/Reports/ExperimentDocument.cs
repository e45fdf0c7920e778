namespace RGtd.Simulation;

/// <summary>What there is to say of one experiment: what won, the figures, and then everything else.</summary>
internal sealed class ExperimentDocument(ExperimentResult experiment)
{
    private const int MostTerminalRows = 24;
    private const int MostOpenRows = 40;
    private const int MostTargetPanels = 16;

    private const string AboutPanels =
        "The score against the step size, with a panel for each algorithm and a line for each λ. Each point is the "
        + "best of the settings that differ in anything else, and has a band of one standard error where the lines "
        + "are few. Settings that diverged have no point, and lines that leave the top learned nothing.";

    private readonly Plan _plan = experiment.Plan;
    private readonly Ranking _ranking = experiment.Ranking;

    private SweepFigures Figures => field ??= new(experiment);

    public static Document Of(ExperimentResult experiment)
    {
        string goal = experiment.Plan.Actions is null ? "Policy evaluation" : "Control";
        var document = new Document($"{goal} on {experiment.Problem}") { Warnings = experiment.Findings };
        var parts = new ExperimentDocument(experiment);
        parts.AddSize(document);
        parts.AddBest(document, string.Join(' ', Conclusions.Of(experiment.Ranking)));
        document.OnPage(parts.AddOtherFigures);
        document.OnPage(parts.AddHowToRepeat);
        document.OnPage(parts.AddEverySetting);
        document.InTerminal(parts.AddFinalErrors);
        return document;
    }

    /// <summary>The best settings, on the whole and on each target, and how the others lie around them.</summary>
    public void AddBest(Document document, string answer = "")
    {
        document.TableOf(
            _ranking.Best,
            ("best setting", best => $"{best.Setting}"),
            ("score", best => Conclusions.Cell(best.Score, best.Result.DivergedRuns)),
            ("gap", best => $"{best.Gap}"),
            ("fresh score", best => _ranking.FreshRuns > 0 ? Conclusions.FreshScore(best) : ""),
            ("fresh gap", best => $"{best.FreshGap}"));
        document.Paragraph(answer, Tone.Answer);
        document.Paragraph(Conclusions.Key(_ranking), Tone.Note);
        document.OnPage(AddBestCurves);
        if (Conclusions.TableOfTargets(_ranking) is [_, ..] targets)
        {
            document.OnPage(page => AddTargets(page, targets));
            document.InTerminal(text => text.Table(targets.Take(1 + MostTerminalRows)));
            document.InTerminal(text => PointToTheRest(text, _plan.Targets.Length, "target"));
        }

        document.OnPage(AddSensitivity);
    }

    private static void PointToTheRest(Document text, int count, string noun) =>
        text.Paragraph(count > MostTerminalRows ? $"--json and --out have all {Show.Count(count, noun)}." : "");

    private void AddSize(Document document)
    {
        string sampling = _plan.TimeLimit is { } limit ? Invariant($"(episodes are cut off at {limit:N0} steps)")
            : _plan.Sampling == Sampling.Iid ? "drawn independently"
            : "along trajectories";
        string size = $"{Show.Count(_plan.Runs, "run")} of {Show.Count(_plan.Steps, _plan.Unit)} {sampling}";
        string settings = Show.Count(_plan.Settings.Length, "setting");
        document.Paragraph($"{_plan.Problem}: {settings}, {size}, kernel: {experiment.Kernel}", Tone.Line);

        string goal = _plan.Targets.IsEmpty
            ? Invariant($"γ = {_plan.Discount}")
            : $"{Show.Count(_plan.Targets.Length, "target")}, whose errors are averaged";
        string problem = $"The problem has {Show.Count(_plan.FeatureCount, "feature")} and {goal}.";
        string shared = _plan.Actions is null ? "see the same samples" : "have the same seed";
        document.OnPage(page => page.Paragraph($"{problem} All settings of a run {shared}."));
    }

    private void AddBestCurves(Document page)
    {
        Metric metric = experiment.RankMetric;
        page.Figures([Figures.BestCurves(metric), Figures.Spread() ?? Figures.BestFinalErrors(metric)]);
    }

    private void AddTargets(Document page, string[][] targets)
    {
        page.Heading("Each target");
        page.Paragraph("The score on each target, of the settings that are best for their mean.");
        page.Table(targets);
        bool showsAll = _plan.Targets.Length <= MostTargetPanels;
        string which = showsAll ? "each target" : Invariant($"the first {MostTargetPanels} targets");
        string caption = $"{experiment.RankMetric.Title()} during learning, for {which}: the mean over runs, with a "
            + "band of one standard error.";
        page.Figures(Figures.TargetPanels().Take(MostTargetPanels), caption);
    }

    private void AddSensitivity(Document page)
    {
        page.Heading("Sensitivity");
        page.Figures(Figures.StepSizePanels(), AboutPanels);
        page.Figures([Figures.AgainstStepSize(), Figures.AgainstC()]);
    }

    private void AddOtherFigures(Document page)
    {
        IEnumerable<Figure?> ofMetrics = _plan.Metrics
            .OrderBy(metric => metric != experiment.RankMetric)
            .SelectMany(metric => (Figure?[])[Figures.BestCurves(metric), Figures.BestFinalErrors(metric)]);
        page.Heading("More curves and final errors");
        page.Figures(ofMetrics.Prepend(Figures.EveryCurve()));
    }

    private void AddHowToRepeat(Document page)
    {
        page.Heading("How to repeat this");
        page.Paragraph(
            Invariant($"RGtd {_plan.Version}, seed {_plan.Seed}, ")
            + $"a record every {Show.Count(_plan.RecordEvery, _plan.Unit)}. "
            + $"The problem's SHA-256 begins {string.Concat(_plan.Sha256.Take(16))}.");
        page.Paragraph(_plan.Command, Tone.Code);
    }

    /// <summary>A browser does not lay out a table that is folded, so even a very long one costs little.</summary>
    private void AddEverySetting(Document page)
    {
        page.Heading("Every setting");
        page.Paragraph("Each algorithm's settings, best first. A final error is the mean, with the standard deviation "
            + "in brackets. Below it is its value at the fixed point, if the runs approach that.");
        if (_plan.Settings.Length <= MostOpenRows)
        {
            page.Table(FinalErrors(_ranking.ByAlgorithm.SelectMany(settings => settings), inFull: true));
            return;
        }

        foreach (IGrouping<string, SettingResult> settings in _ranking.ByAlgorithm)
        {
            string summary = Invariant($"{settings.Key} ({settings.Count():N0})");
            page.Table(FinalErrors(settings, inFull: true), foldedAs: summary);
        }
    }

    private void AddFinalErrors(Document text)
    {
        if (_plan.Settings.Length <= MostTerminalRows)
        {
            string last = _plan.Actions is null ? "Errors after the last step" : "The last record";
            text.Paragraph($"{last}, as mean (standard deviation) over the runs that did not diverge:");
            text.Table(FinalErrors(experiment.Results, inFull: false));
        }

        PointToTheRest(text, _plan.Settings.Length, "setting");
    }

    private IEnumerable<string[]> FinalErrors(IEnumerable<SettingResult> results, bool inFull)
    {
        string Cell(SettingResult result, Metric metric)
        {
            string final = result.Final(metric) is { } errors
                ? Invariant($"{errors.Mean:G4} ({errors.StandardDeviation:G2})")
                : "-";
            return inFull && result.Approaches(metric)
                ? $"{final}\n{Show.Digits(result.AtFixedPoint(metric)!.Value)}"
                : final;
        }

        string[] Row(SettingResult result) =>
        [
            result.Setting.Algorithm.ToString(),
            result.Setting.StepSize.ToString(),
            Invariant($"{result.DivergedRuns}"),
            .. _plan.Metrics.Select(metric => Cell(result, metric)),
            inFull ? $"{result.Score}" : "",
        ];
        string[] header =
            ["algorithm", "step size", "diverged", .. _plan.Metrics.Select(key => key.ToName()), inFull ? "score" : ""];
        return results.Select(Row).Prepend(header);
    }
}
