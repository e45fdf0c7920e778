namespace RGtd.Cli;

internal sealed class RunVerb(FlagSet flags, Terminal terminal)
{
    public const string Purpose = "Simulate many runs of many settings, and say which won. Settings take lists with "
        + "commas, and ranges such as 2^-8..2^0. Every combination runs.";

    private readonly ExperimentFlags _experiment = new(flags.NewGroup());
    private readonly OutputFlags _output = new(flags, terminal, OutputFlags.OfExperiments);
    private readonly Flag<Share?> _shard = flags.Shard(joiner: "merge");
    private readonly Flag<string?> _pack = flags.Text(
        "--pack",
        "file",
        "Only tunes, checks --out, and writes the sweep with its problem and its rules into one file, for --job.");
    private readonly Flag<string?> _job =
        flags.Text("--job", "file", "Runs a packed sweep, and so any rules' code in it.");
    private readonly Flag<int?> _threads = flags.Threads();

    public int Run(CancellationToken cancellation)
    {
        string? jobFile = OutputPaths.File(_pack);
        _pack.Excludes("does not go with --pack.", _shard, _job);
        _output.Check(forShard: _shard.IsGiven);
        Job job = ReadJob();
        try
        {
            Experiment experiment = job.Experiment with { Threads = _threads.Value };
            return jobFile is null ? Run(experiment, cancellation) : Pack(job, experiment, jobFile, cancellation);
        }
        catch (Exception error)
            when (job.Problem.Code is { } code && error is not OperationCanceledException && !Tool.IsBadInput(error))
        {
            Exception cause = error.GetBaseException();
            throw new InvalidDataException($"{code.Path} threw {cause.GetType().Name}: {cause.Message}");
        }
    }

    private int Run(Experiment experiment, CancellationToken cancellation)
    {
        if (experiment.Keep.Count > 0 && _output is { Folder: null, Tables: null })
        {
            throw new ArgumentException("--keep needs --out, the folder to write kept.npz to.");
        }

        experiment = experiment with { MostKeptNumbers = _output.Folder is null ? null : Plan.MostKeptNumbers };
        return _shard.Value is { } share
            ? _output.DeliverShard(experiment, share, cancellation)
            : _output.Deliver(experiment.Run(terminal, cancellation), cancellation);
    }

    private int Pack(Job job, Experiment experiment, string path, CancellationToken cancellation)
    {
        Plan plan = Shards.Prepared(experiment, terminal, cancellation).Plan;
        Experiment tuned = job.Choices with { Tuned = plan.TunedRules.IsEmpty ? null : plan.Settings };
        (job with { Choices = tuned }).Save(path);
        string size = $"{Show.Count(plan.Runs, "run")} of {Show.Count(plan.Settings.Length, "setting")}";
        var json = new JsonMap(JsonMap.Result("rgtd-pack-status"))
        {
            ["runs"] = plan.Runs,
            ["settings"] = plan.Settings.Length,
        };
        return _output.Status($"Packed {size} into {path}.", json);
    }

    private Job ReadJob()
    {
        if (_job.IsGiven && _experiment.FirstGiven is { } extra)
        {
            throw new ArgumentException($"{extra} does not go with --job, which has the problem and all the settings.");
        }

        Job job = _job.Value is { } path ? Job.Load(path) : _experiment.Read();
        if (job.Choices.SamplingFollowsOtherSettings)
        {
            terminal.Note("note: Some settings have traces, so all learn along trajectories. By themselves, the others "
                + "would get independent samples and other scores. Give --sampling trajectory to keep such sweeps "
                + "comparable.");
        }

        return job;
    }
}
