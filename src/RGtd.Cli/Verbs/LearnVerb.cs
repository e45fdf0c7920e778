namespace RGtd.Cli;

internal sealed class LearnVerb : IVerb
{
    public const string Purpose = "Learn step by step from logged transitions, in file order. Settings take lists "
        + "with commas, and every combination runs.";

    private readonly Argument<string> _log;
    private readonly TableFlags _tables;
    private readonly SettingFlags _settings;
    private readonly Option<int?> _epochs;
    private readonly Option<bool> _whiten;
    private readonly Option<string?> _save;
    private readonly Option<string?> _resume;
    private readonly LogFlags _reading;
    private readonly Option<KernelChoice?> _kernel;
    private readonly OutputFlags _output;

    public LearnVerb(Command command)
    {
        _log = command.AddArgument<string>(
            "log", "A log: CSV, JSON Lines, Parquet, HDF5 or .npz; - for standard input.", ArgumentArity.ExactlyOne);
        _tables = new(command, "Required, except with --resume.");
        _settings = new(command, "rgtd-reduced", "tries 16 and keeps the best");
        _epochs = command.AddCount(
            "--epochs", "Passes over the log. Default: 1 with --step-size or --resume, else until converged.");
        _whiten = command.AddSwitch(
            "--whiten",
            "Learns in whitened features, whose units do not matter. It is on by default if there is no --step-size.");
        _save = command.AddText("--save", "file", "Saves the learners.");
        _resume = command.AddText("--resume", "file", "Goes on with saved learners, and with their settings.");
        _reading = new(command, _tables);
        _kernel = command.AddChoice<KernelChoice>("--kernel", ExperimentFlags.AboutKernel);
        _output = new(command);
    }

    public int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_log);
        string? save = OutputPaths.File(_save, parsed, isState: true);

        // Saved learners bring their own algorithms.
        string[] ownRules = RuleLoader.Load(_settings.Rules(parsed, _tables.Input.Files(parsed)));
        SettingGrid grid = _settings.Read(parsed, parsed.Has(_resume) ? [] : ownRules);
        SavedModel? model = parsed.GetValue(_resume) is { } file ? ModelFile.LoadWithLabels(file) : null;
        LogLearnerOptions options = ReadOptions(parsed, grid, model);
        LearnerState? resumed = options.Resume is [var first, ..] ? first : null;
        double gamma = parsed.GetValue(_tables.Gamma)
            ?? resumed?.Discount
            ?? throw new ArgumentException("--gamma is required: a log does not say how to discount.");

        LogOptions reading = _reading.Read(parsed, gamma, adjusts: options.Grid.StepSizes.Count == 0) with
        {
            ModelFeatureCount = resumed?.FeatureCount,
            StateLabels = model?.StateLabels,
            Progress = ProgressPart.OfReading(terminal),
            Cancellation = cancellation,
        };
        using InputFile input = _tables.Input.Open(path, parsed, terminal);
        LogFile log = LogFile.Read(input, reading);
        LearnReport report = LogLearner.Learn(log, gamma, options, ProgressPart.AfterReading(terminal), cancellation);
        var output = new LearnOutput(report, log);
        if (MadeChoices(options) && _output.AsJson(parsed))
        {
            terminal.Note(output.Choices);
        }

        _output.Deliver(parsed, terminal, output.ToJson, output.ToDocument(MadeChoices(options)));
        return Finish(terminal, report, log, save);
    }

    private static bool MadeChoices(LogLearnerOptions options) =>
        options.Resume.Count == 0 && (options.Grid.StepSizes.Count == 0 || options.Grid.NeedsAutomaticC);

    private static int Finish(Terminal terminal, LearnReport report, LogFile log, string? save)
    {
        bool allDiverged = report.Results.All(result => result.State.Diverged);
        if (save is not null && allDiverged)
        {
            terminal.Warn([$"Every setting diverged, so {save} was not written."]);
        }
        else if (save is not null)
        {
            ModelFile.Save(save, [.. report.Results.Select(result => result.State)], log.WeightLabels);
        }

        return allDiverged ? Tool.Diverged : Tool.Done;
    }

    private LogLearnerOptions ReadOptions(ParseResult parsed, SettingGrid grid, SavedModel? model) => new()
    {
        Grid = grid,
        Epochs = parsed.GetValue(_epochs),
        Whiten = parsed.GetValue(_whiten) ? true : null,
        Resume = model?.Learners ?? [],
        Kernel = parsed.GetValue(_kernel) ?? KernelChoice.Auto,
    };
}
