using RGtd.Simulation;

namespace RGtd.Cli;

/// <summary>What <c>run</c> and <c>merge</c> print and write.</summary>
internal static class RunOutput
{
    /// <returns>The exit code.</returns>
    public static int Deliver(Terminal terminal, ExperimentResult experiment, bool asJson, string? folder)
    {
        if (asJson)
        {
            terminal.Json(experiment.WriteJson);
        }
        else
        {
            Print(terminal, experiment);
        }

        terminal.Warn(experiment.Warnings);
        Save(terminal, folder, experiment.Save);
        bool allDiverged = experiment.Results.All(result => result.DivergedRuns == experiment.Runs);
        return allDiverged ? Tool.Diverged : Tool.Done;
    }

    public static void Save(Terminal terminal, string? folder, Action<string> save)
    {
        if (folder is not null)
        {
            save(folder);
            terminal.Note($"Wrote {Path.Combine(folder, "report.html")}, with the data beside it.");
        }
    }

    private static void Print(Terminal terminal, ExperimentResult experiment)
    {
        string size = $"{Show.Count(experiment.Runs, "run")} of {Show.Count(experiment.Steps, "step")}";
        terminal.Line($"{experiment.Problem}: {size}, kernel: {experiment.Kernel}");
        terminal.Line("Errors after the last step, as mean (standard deviation) over the runs that did not diverge:\n");

        string[] Row(SettingResult result) =>
        [
            result.Setting.Algorithm.ToString(),
            result.Setting.StepSize.ToString(),
            $"{result.DivergedRuns}",
            .. experiment.Metrics.Select(result.Final).Select(Cell),
        ];

        string[] header = ["algorithm", "step size", "diverged", .. experiment.Metrics.Select(metric => metric.Key())];
        terminal.Table([header, .. experiment.Results.Select(Row)]);
    }

    private static string Cell(Summary? summary) =>
        summary is null ? "-" : $"{summary.Mean:G4} ({summary.StandardDeviation:G2})";
}
