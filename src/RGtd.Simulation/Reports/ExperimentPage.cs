namespace RGtd.Simulation;

/// <summary>The report of one experiment.</summary>
internal sealed class ExperimentPage(ExperimentResult experiment)
{
    private readonly Plan _plan = experiment.Plan;
    private readonly Page _page = new($"Policy evaluation on {experiment.Problem}");
    private readonly bool _hasOneStepSize = experiment.Plan.Settings.DistinctBy(each => each.StepSize).Count() == 1;

    private Metric MainMetric => Shortlist.MainMetric(_plan.Metrics);

    public Page Build()
    {
        AddIntroduction();
        AddFinalErrors();
        AddLearningCurves();
        AddSensitivity();
        AddHowToRepeat();
        return _page;
    }

    private static string WithoutStepScale(Setting setting) => setting.StepSize.Power == 0
        ? setting.Algorithm.ToString()
        : Invariant($"{setting.Algorithm} decay={setting.StepSize.Power}");

    private void AddIntroduction()
    {
        string samples = _plan.Sampling == Sampling.Iid ? "independent samples" : "trajectories";
        _page.Paragraph(
            Invariant($"{_plan.Runs:N0} runs of {_plan.Steps:N0} updates for each setting, ")
            + Invariant($"with {_plan.FeatureCount} features, γ = {_plan.Discount} and {samples}. ")
            + "All settings of a run see the same samples.");
        _page.Warnings(experiment.Warnings);
    }

    private void AddFinalErrors()
    {
        IEnumerable<string> titles = _plan.Metrics.Select(metric => metric.Title() + "\nmean ± std, closed form");
        _page.Heading("Errors after the last update");
        _page.Table([["Setting", "Diverged", .. titles], .. experiment.Results.Select(Row)]);
    }

    private string[] Row(SettingResult result)
    {
        string Reference(Metric metric) => result.AtFixedPoint(metric) is { } value ? Plots.Number(value) : "not known";
        string Cell(Metric metric) => $"{Plots.Cell(result, result.Final(metric))}\n{Reference(metric)}";

        string diverged = Invariant($"{result.DivergedRuns} of {_plan.Runs}");
        return [result.Setting.ToString(), diverged, .. _plan.Metrics.Select(Cell)];
    }

    private void AddLearningCurves()
    {
        SettingResult[] shown = Shortlist.Of(experiment.Results, result => result, MainMetric);
        _page.Heading("Learning curves and final errors");
        _page.Paragraph(shown.Length == experiment.Results.Length
            ? "Settings in which every run diverged are not drawn."
            : Invariant($"Of the {experiment.Results.Length} settings, the charts show the {shown.Length} with the ")
                + $"least final {MainMetric.Title().ToLowerInvariant()}, taking turns among the algorithms.");

        (string Label, SettingResult Result)[] series = [.. shown.Select(result => (Label(result.Setting), result))];
        List<Figure?> figures = [];
        foreach (Metric metric in _plan.Metrics)
        {
            figures.Add(Plots.Curves($"curves-{metric.Key()}", series, metric));
            figures.Add(Plots.Boxes($"final-{metric.Key()}", series, metric));
        }

        _page.Add(figures);
    }

    private void AddSensitivity()
    {
        var stepSize = new Variable("step-size", "Step size of the first update", each => each.StepSize.At(0));
        var c = new Variable("c", "c", each => each.Algorithm.Parameter!.Value);
        var withC = experiment.Results.Where(result => result.Setting.Algorithm.ParameterName == "c");
        Figure?[] figures =
        [
            Sensitivity(stepSize, experiment.Results.GroupBy(result => WithoutStepScale(result.Setting))),
            Sensitivity(c, withC.GroupBy(result => WithoutC(result.Setting))),
        ];
        if (figures.Any(figure => figure is not null))
        {
            _page.Heading("Sensitivity");
            _page.Add(figures);
        }
    }

    /// <param name="variable">What the horizontal axis shows.</param>
    /// <param name="groups">The settings that differ in nothing else, under their label.</param>
    private Figure? Sensitivity(Variable variable, IEnumerable<IGrouping<string, SettingResult>> groups)
    {
        (double X, SettingResult Result)[] Points(IEnumerable<SettingResult> line) =>
            [.. line.Select(result => (variable.Value(result.Setting), result))];

        var lines = groups.Where(group => Points(group).DistinctBy(point => point.X).Count() > 1).ToArray();
        var shown = Shortlist.Of(lines, line => Shortlist.Best(line, MainMetric), MainMetric);
        string subject = shown.Length < lines.Length
            ? Invariant($", for the best {shown.Length} of {lines.Length} settings")
            : "";
        var series = shown.Select(line => (line.Key, Points(line))).ToArray();
        return Plots.Sensitivity($"sensitivity-{variable.Key}", variable.Title, series, MainMetric, subject);
    }

    private void AddHowToRepeat()
    {
        string fingerprint = string.Concat(_plan.Fingerprint.Take(16));
        _page.Heading("How to repeat this");
        _page.Paragraph(
            Invariant($"RGtd {_plan.Version}, seed {_plan.Seed}, a record every {_plan.RecordEvery:N0} updates, ")
            + $"kernel: {experiment.Kernel}. The problem's SHA-256 begins {fingerprint}.");
        _page.Code(_plan.Command.Length > 0 ? _plan.Command : string.Join('\n', _plan.Settings));
    }

    private string Label(Setting setting) => _hasOneStepSize ? setting.Algorithm.ToString() : setting.ToString();

    private string WithoutC(Setting setting) =>
        string.Join(' ', Label(setting).Split(' ').Where(word => !word.StartsWith("c=", StringComparison.Ordinal)));

    /// <summary>A number in which settings differ.</summary>
    private sealed record Variable(string Key, string Title, Func<Setting, double> Value);
}
