using System.CommandLine.Parsing;
using RGtd.Data;
using RGtd.Simulation;

namespace RGtd.Cli;

internal sealed class RunVerb : Verb
{
    private const string Purpose = "Simulate many runs of many settings, and say which won. Settings take lists with "
        + "commas, and ranges such as 2^-8..2^0. Every combination runs.";

    private readonly Argument<string?> _input;
    private readonly SettingFlags _settings;
    private readonly OwnLists _ownLists;
    private readonly Option<Metric[]> _metrics;
    private readonly Option<int?> _runs;
    private readonly Option<long?> _steps;
    private readonly Option<long> _seed;
    private readonly Option<Sampling?> _sampling;
    private readonly Option<long?> _recordEvery;
    private readonly Option<RankBy?> _rankBy;
    private readonly Option<int?> _freshRuns;
    private readonly Option<string?> _out;
    private readonly ShardFlag _shard;
    private readonly Option<string?> _pack;
    private readonly Option<string?> _job;
    private readonly Option<int?> _threads;
    private readonly ProblemFlags _problem;
    private readonly Option<KernelChoice?> _kernel;
    private readonly Option<bool> _json;

    public RunVerb()
        : base("run", Purpose)
    {
        _input = AddArgument<string?>("problem", ProblemFlags.Help, ArgumentArity.ZeroOrOne);
        _settings = new(Command, "rgtd-reduced", "1/(k+30)");
        _ownLists = new(Command);
        _metrics = Command.AddList(
            "--metrics", "Any of parameterError, valueError, rmspbe, fixedPointDistance. Default: all.", Values.Choice<Metric>);
        _runs = Command.AddCount("--runs", "Runs of each setting. Default: 30.");
        _steps = Command.AddLongCount("--steps", "Updates in a run. Default: 100000.");
        _seed = Command.AddSeed("--seed", "The seed of the samples. Default: 0.");
        _sampling = AddSampling("iid, or trajectory on collision, in the four rooms, and for rules with traces");
        _recordEvery = Command.AddLongCount(
            "--record-every", "Updates between measurements, over which average errors are taken. Default: a hundredth of the steps.");
        _rankBy = AddRankBy("average");
        _freshRuns = Command.AddValue<int?>(
            "--fresh-runs",
            "count",
            "Further runs that score each algorithm's best setting; 0 for none. Default: as many as --runs, if an algorithm has several settings.",
            text => (int)Values.Whole(text, 0, int.MaxValue));
        _out = AddReportFolder();
        _shard = new(Command, joiner: "merge");
        _pack = Command.AddText(
            "--pack", "file", "Runs nothing, but writes the sweep with its problem and its rules into one file, for --job.");
        _job = Command.AddText(
            "--job", "file", "Runs a packed sweep, and so any rules' code in it. Its shards also divide the settings.");
        _threads = AddThreads();
        _problem = new(Command, new TableFlags(Command, ProblemFlags.GammaUse));
        _kernel = AddKernel();
        _json = AddJson();
    }

    /// <summary>The options that say where and how to run, and so are no part of a job.</summary>
    private Option[] OfTheMachine => [_out, _shard.Option, _pack, _job, _threads, _json];

    /// <summary>The experiment of a job file, whose rules are then loaded.</summary>
    public static Experiment Unpack(string path)
    {
        JobFile job = JobFile.Load(path);
        var verb = new RunVerb();
        ParseResult parsed = verb.Command.Parse(job.Arguments, new() { ResponseFileTokenReplacer = null });
        return parsed.Errors is [var error, ..]
            ? throw new InvalidDataException($"{path}: {error.Message} A newer RGtd may have packed it.")
            : PackedFiles.Use(job.Files, () => verb.ReadExperiment(parsed));
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        if (Destination.File(_pack, parsed) is { } jobFile)
        {
            return Pack(jobFile, parsed, terminal, cancellation);
        }

        string? folder = _shard.Folder(_out, parsed);
        Experiment experiment = (parsed.Has(_job) ? ReadJob(parsed) : ReadExperiment(parsed)) with
        {
            Threads = parsed.GetValue(_threads),
            MostKeptNumbers = folder is null ? null : Plan.MostKeptNumbers,
        };
        NoteSampling(experiment, terminal);
        if (parsed.GetValue(_shard.Option) is not { } share)
        {
            ExperimentResult result = experiment.Run(terminal, cancellation);
            return RunOutput.Deliver(terminal, result, parsed.GetValue(_json), folder, cancellation);
        }

        Shard? earlier = Shards.RunOrFind(experiment, share, folder!, terminal, cancellation);
        return ShardFlag.Report(terminal, share, folder!, earlier, parsed.GetValue(_json));
    }

    private static void NoteSampling(Experiment experiment, Terminal terminal)
    {
        if (experiment.SamplingFollowsOtherSettings)
        {
            terminal.Note("note: Some settings have traces, so all learn along trajectories. By themselves, the others would get "
                + "independent samples and other scores. Give --sampling trajectory to keep such sweeps comparable.");
        }
    }

    private IEnumerable<OptionResult> DefiningOptions(ParseResult parsed) => parsed.CommandResult.Children
        .OfType<OptionResult>()
        .Where(given => !given.Implicit && !OfTheMachine.Contains(given.Option));

    private string InputOf(ParseResult parsed) => parsed.GetValue(_input)
        ?? throw new ArgumentException("Name a problem to run, as in rgtd run baird, or give --job.");

    private int Pack(string path, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        parsed.Refuse("does not go with --pack, which runs nothing.", _out, _shard.Option, _job, _threads);
        JobFile job = JobFile.Of(InputOf(parsed), DefiningOptions(parsed));
        Experiment experiment = PackedFiles.Gather(job.Files, () => ReadExperiment(parsed));
        Plan plan = Shards.JobOf(experiment, cancellation).Plan;
        job.Save(path);

        NoteSampling(experiment, terminal);
        string size = $"{Show.Count(plan.Runs, "run")} of {Show.Count(plan.Settings.Length, "setting")}";
        terminal.Note($"Packed {size} into {path}.");
        if (parsed.GetValue(_json))
        {
            terminal.Json(new PackJson { Runs = plan.Runs, Settings = plan.Settings.Length });
        }

        return Tool.Done;
    }

    private Experiment ReadJob(ParseResult parsed)
    {
        string? extra = parsed.GetValue(_input) ?? DefiningOptions(parsed).FirstOrDefault()?.Option.Name;
        return extra is null
            ? Unpack(parsed.GetValue(_job)!)
            : throw new ArgumentException($"{extra} does not go with --job, which has the problem and all the settings.");
    }

    private Experiment ReadExperiment(ParseResult parsed)
    {
        string input = InputOf(parsed);
        var defaults = new Experiment(_problem.Load(input, parsed));
        return defaults with
        {
            Grid = _settings.Read(parsed) with { ByAlgorithm = _ownLists.Read(parsed) },
            Metrics = parsed.GetList(_metrics),
            Runs = parsed.GetValue(_runs) ?? defaults.Runs,
            Steps = parsed.GetValue(_steps) ?? defaults.Steps,
            Seed = parsed.GetValue(_seed),
            Sampling = parsed.GetValue(_sampling),
            RecordEvery = parsed.GetValue(_recordEvery),
            Kernel = parsed.GetValue(_kernel) ?? KernelChoice.Auto,
            RankBy = parsed.GetValue(_rankBy) ?? defaults.RankBy,
            FreshRuns = parsed.GetValue(_freshRuns),
            Source = [.. _problem.Words(input, parsed)],
            Speller = experiment => Spelling.Of(experiment, _settings.RuleFiles(parsed)),
        };
    }
}
