namespace RGtd.Cli;

internal sealed class RunVerb : IVerb
{
    public const string Purpose = "Simulate many runs of many settings, and say which won. Settings take lists with "
        + "commas, and ranges such as 2^-8..2^0. Every combination runs.";

    private readonly ExperimentFlags _experiment;
    private readonly OutputFlags _output;
    private readonly ShardFlag _shard;
    private readonly Option<string?> _pack;
    private readonly Option<string?> _job;
    private readonly Option<int?> _threads;

    public RunVerb(Command command)
    {
        _experiment = new(command);
        _output = new(command, OutputFlags.OfExperiments);
        _shard = new(command, _output, joiner: "merge");
        _pack = command.AddText(
            "--pack",
            "file",
            "Only tunes, checks --out, and writes the sweep with its problem and its rules into one file, for --job.");
        _job = command.AddText("--job", "file", "Runs a packed sweep, and so any rules' code in it.");
        _threads = command.AddThreads();
    }

    public int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string? jobFile = OutputPaths.File(_pack, parsed);
        parsed.Refuse("does not go with --pack.", jobFile is null ? [] : [_shard.Option, _job]);
        _shard.CheckFolder(parsed);
        Job job = ReadJob(parsed, terminal);
        try
        {
            return jobFile is null
                ? Run(job, parsed, terminal, cancellation)
                : Pack(job, jobFile, parsed, terminal, cancellation);
        }
        catch (Exception error)
            when (job.Problem.Code is { } code && error is not OperationCanceledException && !Tool.IsBadInput(error))
        {
            Exception cause = error.GetBaseException();
            throw new InvalidDataException($"{code.Path} threw {cause.GetType().Name}: {cause.Message}");
        }
    }

    private int Run(Job job, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        if (job.Choices.Keep.Count > 0 && !parsed.Has(_output.Out) && !parsed.Has(_output.Tables))
        {
            throw new ArgumentException("--keep needs --out, the folder to write kept.npz to.");
        }

        Experiment experiment = job.Experiment with
        {
            Threads = parsed.GetValue(_threads),
            MostKeptNumbers = parsed.Has(_output.Out) ? Plan.MostKeptNumbers : null,
        };
        return parsed.Has(_shard.Option)
            ? _shard.Run(experiment, parsed, terminal, cancellation)
            : _output.Deliver(parsed, terminal, experiment.Run(terminal, cancellation), cancellation);
    }

    private int Pack(Job job, string path, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        Plan plan =
            Shards.Prepared(job.Experiment with { Threads = parsed.GetValue(_threads) }, terminal, cancellation).Plan;
        (job with { Choices = job.Choices with { Tuned = plan.TunedRules.IsEmpty ? null : plan.Settings } }).Save(path);

        string size = $"{Show.Count(plan.Runs, "run")} of {Show.Count(plan.Settings.Length, "setting")}";
        var json = new JsonMap(JsonMap.Result("rgtd-pack-status"))
        {
            ["runs"] = plan.Runs,
            ["settings"] = plan.Settings.Length,
        };
        return _output.Status(parsed, terminal, $"Packed {size} into {path}.", json);
    }

    private Job ReadJob(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Has(_job) && _experiment.FirstGiven(parsed) is { } extra)
        {
            throw new ArgumentException($"{extra} does not go with --job, which has the problem and all the settings.");
        }

        Job job = parsed.GetValue(_job) is { } path ? Job.Load(path) : _experiment.Read(parsed);
        if (job.Choices.SamplingFollowsOtherSettings)
        {
            terminal.Note("note: Some settings have traces, so all learn along trajectories. By themselves, the others "
                + "would get independent samples and other scores. Give --sampling trajectory to keep such sweeps "
                + "comparable.");
        }

        return job;
    }
}
