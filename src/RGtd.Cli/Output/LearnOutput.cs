using System.Text.Json;
using RGtd.Analysis;
using RGtd.Json;

namespace RGtd.Cli;

/// <summary>What <c>learn</c> prints.</summary>
internal static class LearnOutput
{
    public static string Flags(LearnReport report, LearnResult result) => $"{SettingFlags.Spell(result.State.Setting)} --epochs {report.Epochs}";

    public static void Print(Terminal terminal, LearnReport report)
    {
        terminal.Line($"{Show.Count(report.Transitions, "transition")}, {Show.Count(report.Epochs, "epoch")}, kernel: {report.Kernel}\n");
        (string Title, Func<LearnResult, string> Cell)[] columns =
        [
            ("algorithm", result => result.State.Setting.Algorithm.ToString()),
            ("step size", result => result.State.Setting.StepSize.ToString()),
            ("start value", result => Show.Number(result.StartValue)),
            ("closed form", result => Show.Number(result.ClosedFormStartValue)),
            ("distance", result => result.RelativeDistance is { } share ? $"{100 * share:G3}%" : ""),
            ("theta", result => result.State.Diverged ? "diverged" : Show.List(result.State.Weights)),
        ];
        var shown = columns.Where(column => report.Results.Any(result => column.Cell(result) != "")).ToArray();
        terminal.Table([shown.Select(column => column.Title), .. report.Results.Select(result => shown.Select(column => column.Cell(result)))]);
    }

    public static void Write(Utf8JsonWriter json, LearnReport report)
    {
        json.WriteNumber("transitions", report.Transitions);
        json.WriteNumber("epochs", report.Epochs);
        json.Objects("results", report.Results, result =>
        {
            LearnerState state = result.State;
            json.Setting(state.Setting);
            json.WriteString("kernel", report.Kernel);
            json.WriteBoolean("diverged", state.Diverged);
            json.Numbers("theta", state.Diverged ? null : state.Weights);
            if (state.Setting.Algorithm.Name == "rgtd")
            {
                json.Numbers("w", state.Diverged ? null : state.SlackWeights);
                json.Numbers("lambda", state.Diverged ? null : state.AuxiliaryWeights);
            }

            if (result.StartValue is { } estimate)
            {
                json.Object("startValue", () =>
                {
                    json.Number("estimate", estimate);
                    json.Number("closedForm", result.ClosedFormStartValue);
                });
            }

            if (result.Converged is { } converged)
            {
                json.Number("fixedPointDistance", result.Distance);
                json.Number("relativeDistance", result.RelativeDistance);
                json.WriteBoolean("converged", converged);
            }

            json.WriteString("flags", Flags(report, result));
        });
        json.Strings("warnings", report.Warnings);
        json.Strings("warningCodes", report.WarningCodes);
    }
}
