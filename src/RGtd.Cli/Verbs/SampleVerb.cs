namespace RGtd.Cli;

internal sealed class SampleVerb(FlagSet flags, Terminal terminal)
{
    public const string Purpose = "Write a log of a problem's behavior policy.";

    private readonly Flag<string> _input = flags.Argument<string>("problem", ProblemFlags.Help);
    private readonly Flag<long> _steps =
        flags.Value("--steps", "count", "The number of transitions.", Values.LongCount, required: true);
    private readonly Flag<string?> _out =
        flags.Value<string?>("--out", "file", "The log to write: .csv, or .csv.gz.", path => path, required: true);
    private readonly Flag<long> _seed = flags.Seed("--seed", "The seed of the samples.");
    private readonly Flag<Sampling?> _sampling =
        flags.Choice<Sampling>("--sampling", $"{ExperimentFlags.AboutSampling} Default: iid.");
    private readonly ProblemFlags _problem = new(flags);
    private readonly OutputFlags _output = new(flags, terminal);

    public int Run(CancellationToken cancellation)
    {
        string path = OutputPaths.File(_out)!;
        long steps = _steps.Value;
        ProblemSource source = _problem.Read(_input.Value);
        if (source.Simulator is { } simulator)
        {
            Flag.Refuse("does not apply to a simulator, whose steps follow one another.", _sampling);
            LogSampler.Write(simulator, path, steps, _seed.Value, terminal, cancellation);
        }
        else
        {
            Sampling sampling = _sampling.Value ?? Sampling.Iid;
            LogSampler.Write(source.Problem, path, steps, _seed.Value, sampling, terminal, cancellation);
        }

        double discount = source.Simulator?.Discount ?? source.Problem.Discount;
        string advice = source.Simulator is not null || source.Problem.Targets.IsEmpty
            ? $"Read them with --gamma {discount}."
            : "Each target has columns of its own. For a log that solve and learn read, choose one with --target.";
        var json = new JsonMap(JsonMap.Result("rgtd-sample")) { ["transitions"] = steps, ["gamma"] = discount };
        return _output.Status($"Wrote {Show.Count(steps, "transition")} to {path}. {advice}", json);
    }
}
