namespace RGtd.Cli;

internal sealed class LearnVerb(FlagSet flags, TableFlags tables, Terminal terminal)
{
    public const string Purpose = "Learn step by step from logged transitions, in file order. Settings take lists "
        + "with commas, and every combination runs.";
    public const string GammaUse = "Required, except with --resume.";

    private readonly Flag<string> _log =
        flags.Argument<string>("log", "A log: CSV, JSON Lines, Parquet, HDF5 or .npz; - for standard input.");
    private readonly SettingFlags _settings = new(flags, "rgtd-reduced", "tries 16 and keeps the best");
    private readonly Flag<int?> _epochs =
        flags.Count("--epochs", "Passes over the log. Default: 1 with --step-size or --resume, else until converged.");
    private readonly Flag<bool> _whiten = flags.Switch(
        "--whiten",
        "Learns in whitened features, whose units do not matter. It is on by default if there is no --step-size.");
    private readonly Flag<string?> _save = flags.Text("--save", "file", "Saves the learners.");
    private readonly Flag<string?> _resume =
        flags.Text("--resume", "file", "Goes on with saved learners, and with their settings.");
    private readonly LogFlags _reading = new(flags, tables);
    private readonly Flag<KernelChoice?> _kernel = flags.Choice<KernelChoice>("--kernel", ExperimentFlags.AboutKernel);
    private readonly OutputFlags _output = new(flags, terminal);

    public int Run(CancellationToken cancellation)
    {
        string? save = OutputPaths.File(_save, isState: true);

        // Saved learners bring their own algorithms.
        string[] ownRules = RuleLoader.Load(_settings.Rules(tables.Input.Files));
        SettingGrid grid = _settings.Read(_resume.IsGiven ? [] : ownRules);
        SavedModel? model = _resume.Value is { } file ? ModelFile.LoadWithLabels(file) : null;
        var options = new LogLearnerOptions
        {
            Grid = grid,
            Epochs = _epochs.Value,
            Whiten = _whiten.Value ? true : null,
            Resume = model?.Learners ?? [],
            Kernel = _kernel.Value ?? KernelChoice.Auto,
        };
        LearnerState? resumed = options.Resume is [var first, ..] ? first : null;
        double gamma = tables.Gamma.Value ?? resumed?.Discount
            ?? throw new ArgumentException("--gamma is required: a log does not say how to discount.");
        LogOptions reading = _reading.Read(gamma, adjusts: grid.StepSizes.Count == 0, terminal, cancellation) with
        {
            ModelFeatureCount = resumed?.FeatureCount,
            StateLabels = model?.StateLabels,
        };

        using InputFile input = tables.Input.Open(_log.Value, terminal);
        LogFile log = LogFile.Read(input, reading);
        LearnReport report = LogLearner.Learn(log, gamma, options, terminal.AfterReading, cancellation);
        var output = new LearnOutput(report, log);
        bool madeChoices = resumed is null && (grid.StepSizes.Count == 0 || grid.NeedsAutomaticC);
        string choices = madeChoices ? output.Choices : "";
        _output.NoteChoices(choices);
        _output.Deliver(output.ToJson, output.ToDocument(choices));

        bool allDiverged = report.Results.All(result => result.State.Diverged);
        if (save is not null && allDiverged)
        {
            terminal.Note($"warning: Every setting diverged, so {save} was not written.");
        }
        else if (save is not null)
        {
            ModelFile.Save(save, [.. report.Results.Select(result => result.State)], log.WeightLabels);
        }

        return allDiverged ? Tool.Diverged : Tool.Done;
    }
}
