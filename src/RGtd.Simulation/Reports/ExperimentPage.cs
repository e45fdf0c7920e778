namespace RGtd.Simulation;

/// <summary>The report of one experiment.</summary>
internal static class ExperimentPage
{
    public static Page Of(ExperimentResult experiment)
    {
        Plan plan = experiment.Plan;
        var page = new Page($"Policy evaluation on {plan.Problem}");
        page.Paragraph(Invariant($"{plan.Runs:N0} runs of {plan.Steps:N0} updates for each setting, with {plan.FeatureCount} features, γ = {plan.Discount} and {(plan.Sampling == Sampling.Iid ? "independent samples" : "trajectories")}. All settings of a run see the same samples."));
        page.Warnings(experiment.Warnings);

        page.Heading("Errors after the last update");
        page.Table(
        [
            ["Setting", "Diverged", .. plan.Metrics.Select(metric => metric.Title() + "\nmean ± std, closed form")],
            .. experiment.Results.Select(result => (string[])
            [
                result.Setting.ToString(), Invariant($"{result.DivergedRuns} of {plan.Runs}"),
                .. plan.Metrics.Select(metric => $"{Plots.Cell(result, result.Final(metric))}\n{Plots.Number(result.AtFixedPoint(metric)!.Value)}"),
            ]),
        ]);

        Metric main = plan.Metrics.Contains(Metric.ValueError) ? Metric.ValueError : Metric.Rmspbe;
        bool oneStepSize = plan.Settings.DistinctBy(setting => setting.StepSize).Count() == 1;
        string Name(Setting setting) => oneStepSize ? setting.Algorithm.ToString() : setting.ToString();
        SettingResult[] best = Best(experiment.Results, result => result, main);
        (string, SettingResult)[] shown = [.. best.Select(result => (Name(result.Setting), result))];
        page.Heading("Learning curves and final errors");
        page.Paragraph(best.Length == experiment.Results.Length
            ? "Settings in which every run diverged are not drawn."
            : Invariant($"Of the {experiment.Results.Length} settings, the charts show the {best.Length} with the least final {main.Title().ToLowerInvariant()}, taking turns among the algorithms."));
        page.Add(plan.Metrics.SelectMany(metric => (Figure?[])[Plots.Curves($"curves-{metric.Key()}", shown, metric), Plots.Boxes($"final-{metric.Key()}", shown, metric)]));

        Figure?[] sensitivities =
        [
            Sensitivity("sensitivity-step-size", "Step size of the first update", experiment.Results, main, s => s.StepSize.At(0), s => s.Algorithm + (s.StepSize.Power == 0 ? "" : Invariant($" decay={s.StepSize.Power}"))),
            Sensitivity("sensitivity-c", "c", experiment.Results.Where(result => result.Setting.Algorithm.ParameterName == "c"), main, s => s.Algorithm.Parameter!.Value, s => string.Join(' ', Name(s).Split(' ').Where(word => word is not ['c', '=', ..]))),
        ];
        if (sensitivities.Any(figure => figure is not null))
        {
            page.Heading("Sensitivity");
            page.Add(sensitivities);
        }

        page.Heading("How to repeat this");
        page.Paragraph(Invariant($"RGtd {plan.Version}, seed {plan.Seed}, a record every {plan.RecordEvery:N0} updates, kernel: {experiment.Kernel}. The problem's SHA-256 begins {plan.Fingerprint[..Math.Min(16, plan.Fingerprint.Length)]}."));
        page.Code(plan.Command.Length > 0 ? plan.Command : string.Join('\n', plan.Settings));
        return page;
    }

    private static Figure? Sensitivity(string name, string varied, IEnumerable<SettingResult> results, Metric metric, Func<Setting, double> x, Func<Setting, string> label)
    {
        IGrouping<string, SettingResult>[] lines = [.. results.GroupBy(result => label(result.Setting)).Where(line => line.DistinctBy(result => x(result.Setting)).Count() > 1)];
        var best = Best(lines, line => line.MinBy(result => Score(result, metric))!, metric);
        string subject = best.Length < lines.Length ? Invariant($", for the best {best.Length} of {lines.Length} settings") : "";
        return Plots.Sensitivity(name, varied, [.. best.Select(line => (line.Key, line.Select(result => (x(result.Setting), result)).ToArray()))], metric, subject);
    }

    /// <summary>As many as a chart has colors for, in their own order: each algorithm's best, then each one's second best, and so on.</summary>
    private static T[] Best<T>(IReadOnlyList<T> items, Func<T, SettingResult> result, Metric metric) =>
    [
        .. items.Intersect(items.OrderBy(item => Score(result(item), metric)).GroupBy(item => result(item).Setting.Algorithm.Name)
            .SelectMany(group => group.Index()).OrderBy(ranked => ranked.Index).Take(Chart.MostSeries).Select(ranked => ranked.Item)),
    ];

    private static (int, double) Score(SettingResult result, Metric metric) => (result.DivergedRuns, result.Final(metric)?.Mean ?? 0);
}
