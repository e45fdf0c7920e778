namespace RGtd.Cli;

/// <summary>What <c>learn</c> prints.</summary>
internal sealed class LearnOutput(LearnReport report, LogFile log)
{
    /// <summary>What was chosen for the user, as the flags that repeat it.</summary>
    public string Choices => string.Join('\n', report.Results.Select(result => $"chose: {Flags(result)}"));

    public JsonMap ToJson() => new(JsonMap.Result("rgtd-learn"))
    {
        ["transitions"] = report.Transitions,
        ["epochs"] = report.Epochs,
        ["reading"] = SolveJson.Of(log.Reading),
        ["states"] = log.StateLabels,
        ["results"] = report.Results.Zip(report.Kernels, JsonOf),
        ["warnings"] = report.Warnings,
        ["warningCodes"] = report.WarningCodes,
    };

    public Document ToDocument(string choices)
    {
        var document = new Document("What was learned") { Warnings = report.Findings };
        string transitions = Show.Count(report.Transitions, "transition");
        document.Paragraph($"{transitions}, {Show.Count(report.Epochs, "epoch")}, kernel: {report.Kernel}", Tone.Line);

        document.TableOf(
            report.Results,
            ("algorithm", result => result.State.Setting.Algorithm.ToString()),
            ("step size", result => result.State.Setting.StepSize.ToString()),
            ("start value", result => Show.Number(result.StartValue)),
            ("closed form", result => Show.Number(result.ClosedFormStartValue)),
            ("distance", result => result.RelativeDistance is { } share ? $"{100 * share:G3}%" : ""),
            ("theta", result => result.State.Diverged ? "diverged" : Show.List(result.State.Weights)));
        document.Paragraph(choices, Tone.Line);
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

    private JsonMap JsonOf(LearnResult result, string kernel)
    {
        LearnerState state = result.State;
        object Vector(Func<ImmutableArray<double>> read) => state.Diverged ? JsonMap.Null : read();

        // R-GTD's result also has the paper's other two vectors.
        bool isRGtd = state.Setting.Algorithm.Name == "rgtd";
        return new(SettingJson.Of(state.Setting))
        {
            ["kernel"] = kernel,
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
}
