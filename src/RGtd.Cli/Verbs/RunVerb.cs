using RGtd.Simulation;

namespace RGtd.Cli;

internal sealed class RunVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly SettingFlags _settings;
    private readonly Flag _runs;
    private readonly Flag _steps;
    private readonly Flag _seed;
    private readonly Flag _sampling;
    private readonly Flag _recordEvery;
    private readonly Flag _out;
    private readonly Flag _shard;
    private readonly Flag _threads;
    private readonly ProblemFlags _problem;
    private readonly Flag _kernel;
    private readonly Option<bool> _json;

    public RunVerb()
        : base("run", "Simulate many runs of many settings, and compare them. Settings take lists with commas, and every combination runs.")
    {
        _input = Argument<string>("problem", ProblemFlags.Help, ArgumentArity.ExactlyOne);
        _settings = new(Command, "rgtd-reduced", "1/(k+30)");
        _runs = new(Command, "--runs", "count", "Runs of each setting. Default: 30.");
        _steps = new(Command, "--steps", "count", "Updates in a run. Default: 100000.");
        _seed = new(Command, "--seed", "number", "The seed of the samples. Default: 0.");
        _sampling = SamplingFlag();
        _recordEvery = new(Command, "--record-every", "count", "Updates between measurements. Default: a hundredth of the steps.");
        _out = ReportFlag();
        _shard = new(Command, "--shard", "I/N", "Does only share I of N, from 1, and writes it to --out for merge. A finished shard is skipped.");
        _threads = ThreadsFlag();
        _problem = new(Command, new(Command, ProblemFlags.GammaUse));
        (_kernel, _json) = (KernelFlag(), JsonSwitch());
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string? folder = Destination(_out, parsed, isFolder: true);
        (int Index, int Count)? shard = _shard.Value(parsed, text => text.Split('/') is [var i, var n] && int.TryParse(i, out int index) && int.TryParse(n, out int count) && index >= 1 && index <= count
            ? (index, count)
            : throw new FormatException($"'{text}' is not I/N with I from 1 to N, as in 1/8."));
        var experiment = new Experiment(_problem.Load(parsed.GetRequiredValue(_input), parsed))
        {
            Grid = _settings.Read(parsed),
            Seed = _seed.Seed(parsed),
            Sampling = _sampling.Choice<Sampling>(parsed),
            RecordEvery = _recordEvery.Whole(parsed),
            Threads = _threads.Count(parsed),
            Kernel = _kernel.Choice<KernelChoice>(parsed) ?? default,
        };
        experiment = experiment with { Runs = _runs.Count(parsed) ?? experiment.Runs, Steps = _steps.Whole(parsed) ?? experiment.Steps };
        if (shard is not var (share, shares))
        {
            return RunOutput.Deliver(terminal, experiment.Run(terminal, cancellation), parsed.GetValue(_json), folder);
        }

        bool ran = Shards.Run(experiment, share, shares, folder ?? throw new ArgumentException("--shard needs --out, the folder to write the shard to."), terminal, cancellation);
        terminal.Note($"Shard {share} of {shares} {(ran ? "was written to" : "was skipped: it is already finished in")} {folder}.");
        if (parsed.GetValue(_json))
        {
            terminal.Json("rgtd-shard-status", json =>
            {
                json.WriteNumber("shard", share);
                json.WriteNumber("shards", shares);
                json.WriteBoolean("skipped", !ran);
            });
        }

        return Tool.Done;
    }
}
