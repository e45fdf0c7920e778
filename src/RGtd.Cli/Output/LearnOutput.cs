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

    /// <summary>What was chosen for the user, as the flags that repeat it.</summary>
    public string Choices => string.Join('\n', report.Results.Select(result => $"chose: {Flags(result)}"));

    public JsonMap ToJson() => new(JsonMap.Result("rgtd-learn"))
    {
        ["transitions"] = report.Transitions,
        ["epochs"] = report.Epochs,
        ["reading"] = SolveJson.Of(log.Reading),
        ["states"] = log.StateLabels,
        ["results"] = report.Results.Select(JsonOf),
        ["warnings"] = report.Warnings,
        ["warningCodes"] = report.WarningCodes,
    };

    public Document ToDocument(bool withChoices)
    {
        var document = new Document("What was learned") { Warnings = report.Findings };
        string transitions = Show.Count(report.Transitions, "transition");
        document.Paragraph($"{transitions}, {Show.Count(report.Epochs, "epoch")}, kernel: {report.Kernel}", Tone.Line);

        ResultColumn[] shown = [.. Columns.Where(column => report.Results.Any(result => column.Cell(result) != ""))];
        IEnumerable<string> header = shown.Select(column => column.Title);
        document.Table([header, .. report.Results.Select(result => shown.Select(column => column.Cell(result)))]);
        document.Paragraph(withChoices ? Choices : "", Tone.Line);
        document.Reading(log.Reading);
        return document;
    }

    /// <summary>The flags that repeat a result.</summary>
    private string Flags(LearnResult result)
    {
        string whiten = result.State.Basis is null ? "" : " --whiten";
        string compact = log.StateLabels is null ? "" : " --compact-states";
        string constant = log.Reading.Notes.Contains(ConstantFeature.Note) ? " --intercept" : "";
        return $"{Spelling.Of(result.State.Setting)}{whiten}{compact}{constant} --epochs {report.Epochs}";
    }

    private JsonMap JsonOf(LearnResult result)
    {
        LearnerState state = result.State;
        object Vector(Func<ImmutableArray<double>> read) => state.Diverged ? JsonMap.Null : read();

        // R-GTD's result also has the paper's other two vectors.
        bool isRGtd = state.Setting.Algorithm.Name == "rgtd";
        return new(SettingJson.Of(state.Setting))
        {
            ["kernel"] = report.Kernels[state.Setting.Algorithm],
            ["diverged"] = state.Diverged,
            ["theta"] = Vector(() => state.Weights),
            ["startValue"] = result.StartValue is { } estimate
                ? new JsonMap { ["estimate"] = estimate, ["closedForm"] = result.ClosedFormStartValue }
                : null,
            ["fixedPointDistance"] = result.Distance,
            ["relativeDistance"] = result.RelativeDistance,
            ["converged"] = result.Converged,
            ["flags"] = Flags(result),
            ["w"] = isRGtd ? Vector(() => state.SlackWeights) : null,
            ["lambda"] = isRGtd ? Vector(() => state.AuxiliaryWeights) : null,
        };
    }

    private sealed record ResultColumn(string Title, Func<LearnResult, string> Cell);
}
