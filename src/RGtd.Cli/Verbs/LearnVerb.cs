using RGtd.Analysis;
using RGtd.Data;

namespace RGtd.Cli;

internal sealed class LearnVerb : Verb
{
    private readonly Argument<string> _log;
    private readonly TableFlags _tables;
    private readonly SettingFlags _settings;
    private readonly Flag _epochs;
    private readonly Flag _save;
    private readonly Flag _resume;
    private readonly LogFlags _reading;
    private readonly Flag _kernel;
    private readonly Option<bool> _json;

    public LearnVerb()
        : base("learn", "Learn step by step from logged transitions, in file order. Settings take lists with commas, and every combination runs.")
    {
        _log = Argument<string>("log", "A log: CSV, JSON Lines, Parquet or .npz; - for standard input.", ArgumentArity.ExactlyOne);
        _tables = new(Command, "Required, except with --resume.");
        _settings = new(Command, "rgtd-reduced", "tries 16 and keeps the best");
        _epochs = new(Command, "--epochs", "count", "Passes over the log. Default: 1 with --step-size or --resume, else until converged.");
        _save = new(Command, "--save", "file", "Saves the learners.");
        _resume = new(Command, "--resume", "file", "Goes on with saved learners, and with their settings.");
        _reading = new(Command, _tables);
        (_kernel, _json) = (KernelFlag(), JsonSwitch());
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_log);
        string? save = Destination(_save, parsed, isFolder: false, path, _tables.Features.Text(parsed), _tables.Target.Text(parsed), _tables.Behavior.Text(parsed));
        ImmutableArray<LearnerState> saved = _resume.Text(parsed) is { } model ? ModelFile.Load(model) : [];
        var options = new LogLearnerOptions { Grid = _settings.Read(parsed), Epochs = _epochs.Count(parsed), Resume = saved, Kernel = _kernel.Choice<KernelChoice>(parsed) ?? default };
        double gamma = _tables.Gamma.Number(parsed) ?? saved.FirstOrDefault()?.Discount ?? throw new ArgumentException("--gamma is required: a log does not say how to discount.");

        using LogFile log = _reading.Open(path, parsed, terminal, saved.FirstOrDefault()?.FeatureCount);
        LearnReport report = LogLearner.Learn(log, gamma, options, terminal, cancellation);
        if (parsed.GetValue(_json))
        {
            terminal.Json("rgtd-learn", json => LearnOutput.Write(json, report));
        }
        else
        {
            LearnOutput.Print(terminal, report);
        }

        if (saved.IsEmpty && (options.Grid.StepSizes.Count == 0 || (options.Grid.C.DefaultIfEmpty().Contains(null) && report.Results.Any(result => result.State.Setting.Algorithm.ParameterName == "c"))))
        {
            Action<string> print = parsed.GetValue(_json) ? terminal.Note : terminal.Line;
            print(string.Join('\n', report.Results.Select(result => $"chose: {LearnOutput.Flags(report, result)}")));
        }

        terminal.Warn(report.Warnings);
        if (report.Results.All(result => result.State.Diverged))
        {
            terminal.Warn(save is null ? [] : [$"Every setting diverged, so {save} was not written."]);
            return Tool.Diverged;
        }

        if (save is not null)
        {
            ModelFile.Save(save, [.. report.Results.Select(result => result.State)]);
        }

        return Tool.Done;
    }
}
