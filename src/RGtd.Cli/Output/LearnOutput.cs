using RGtd.Analysis;
using RGtd.Data;

namespace RGtd.Cli;

/// <summary>What <c>learn</c> prints.</summary>
internal sealed class LearnOutput(LearnReport report, LogFile log)
{
    private static readonly ResultColumn[] Columns =
    [
        new("algorithm", result => result.State.Setting.Algorithm.ToString()),
        new("step size", result => result.State.Setting.StepSize.ToString()),
        new("start value", result => Show.Number(result.StartValue)),
        new("closed form", result => Show.Number(result.ClosedFormStartValue)),
        new("distance", result => result.RelativeDistance is { } share ? $"{100 * share:G3}%" : ""),
        new("theta", result => result.State.Diverged ? "diverged" : Show.List(result.State.Weights)),
    ];

    public LearnReport Report => report;

    public LogFile Log => log;

    /// <summary>The flags that repeat a result.</summary>
    public string Flags(LearnResult result)
    {
        string whiten = result.State.Basis is null ? "" : " --whiten";
        string compact = log.StateLabels is null ? "" : " --compact-states";
        return $"{Spelling.Of(result.State.Setting)}{whiten}{compact} --epochs {report.Epochs}";
    }

    public void Deliver(Terminal terminal, bool asJson, bool withChoices)
    {
        if (asJson)
        {
            terminal.Json(new LearnJson(this));
        }
        else
        {
            Print(terminal);
        }

        if (withChoices)
        {
            Action<string> print = asJson ? terminal.Note : terminal.Line;
            print(string.Join('\n', report.Results.Select(result => $"chose: {Flags(result)}")));
        }

        ReadingText.Print(terminal, asJson ? null : log.Reading);
        terminal.Warn(report.Warnings);
    }

    private void Print(Terminal terminal)
    {
        string transitions = Show.Count(report.Transitions, "transition");
        terminal.Line($"{transitions}, {Show.Count(report.Epochs, "epoch")}, kernel: {report.Kernel}\n");

        ResultColumn[] shown = [.. Columns.Where(column => report.Results.Any(result => column.Cell(result) != ""))];
        IEnumerable<string> header = shown.Select(column => column.Title);
        terminal.Table([header, .. report.Results.Select(result => shown.Select(column => column.Cell(result)))]);
    }

    private sealed record ResultColumn(string Title, Func<LearnResult, string> Cell);
}
