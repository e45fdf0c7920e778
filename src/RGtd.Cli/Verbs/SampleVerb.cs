namespace RGtd.Cli;

internal sealed class SampleVerb(Command command) : IVerb
{
    public const string Purpose = "Write a log of a problem's behavior policy.";

    private readonly Argument<string> _input =
        command.AddArgument<string>("problem", ProblemFlags.Help, ArgumentArity.ExactlyOne);

    private readonly Option<long?> _steps = Required(command.AddLongCount("--steps", "The number of transitions."));
    private readonly Option<string?> _out =
        Required(command.AddText("--out", "file", "The log to write: .csv, or .csv.gz."));
    private readonly Option<long> _seed = command.AddSeed("--seed", "The seed of the samples. Default: 0.");

    private readonly Option<Sampling?> _sampling =
        command.AddChoice<Sampling>("--sampling", $"{ExperimentFlags.AboutSampling} Default: iid.");

    private readonly ProblemFlags _problem = new(command, new TableFlags(command, ProblemFlags.GammaUse));
    private readonly OutputFlags _output = new(command);

    public int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string path = OutputPaths.File(_out, parsed)!;
        long steps = parsed.GetValue(_steps)!.Value;
        Sampling sampling = parsed.GetValue(_sampling) ?? Sampling.Iid;
        ProblemSource source = _problem.Read(parsed.GetRequiredValue(_input), parsed);
        if (source.Simulator is { } simulator)
        {
            parsed.Refuse("does not apply to a simulator, whose steps follow one another.", _sampling);
            LogSampler.Write(simulator, path, steps, parsed.GetValue(_seed), terminal, cancellation);
        }
        else
        {
            LogSampler.Write(source.Problem, path, steps, parsed.GetValue(_seed), sampling, terminal, cancellation);
        }


        double discount = source.Simulator?.Discount ?? source.Problem.Discount;
        string advice = source.Simulator is not null || source.Problem.Targets.IsEmpty
            ? $"Read them with --gamma {discount}."
            : "Each target has columns of its own. For a log that solve and learn read, choose one with --target.";
        var json = new JsonMap(JsonMap.Result("rgtd-sample")) { ["transitions"] = steps, ["gamma"] = discount };
        return _output.Status(parsed, terminal, $"Wrote {Show.Count(steps, "transition")} to {path}. {advice}", json);
    }

    private static Option<T> Required<T>(Option<T> option)
    {
        option.Required = true;
        return option;
    }
}
