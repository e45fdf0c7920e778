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
            terminal.Line($"{experiment.Problem}: {Show.Count(experiment.Runs, "run")} of {Show.Count(experiment.Steps, "step")}, kernel: {experiment.Kernel}");
            terminal.Line("Errors after the last step, as mean (standard deviation) over the runs that did not diverge:\n");
            terminal.Table(
            [
                ["algorithm", "step size", "diverged", .. experiment.Metrics.Select(metric => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(metric.ToString()))],
                .. experiment.Results.Select(result => (string[])
                [
                    $"{result.Setting.Algorithm}", $"{result.Setting.StepSize}", $"{result.DivergedRuns}",
                    .. experiment.Metrics.Select(result.Final).Select(summary => summary is null ? "-" : $"{summary.Mean:G4} ({summary.StandardDeviation:G2})"),
                ]),
            ]);
        }

        terminal.Warn(experiment.Warnings);
        Save(terminal, folder, experiment.Save);
        return experiment.Results.All(result => result.DivergedRuns == experiment.Runs) ? Tool.Diverged : Tool.Done;
    }

    public static void Save(Terminal terminal, string? folder, Action<string> save)
    {
        if (folder is not null)
        {
            save(folder);
            terminal.Note($"Wrote {Path.Combine(folder, "report.html")}, with the data beside it.");
        }
    }
}
