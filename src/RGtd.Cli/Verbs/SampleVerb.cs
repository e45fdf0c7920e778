using RGtd.Analysis;
using RGtd.Simulation;

namespace RGtd.Cli;

internal sealed class SampleVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Flag _steps;
    private readonly Flag _out;
    private readonly Flag _seed;
    private readonly Flag _sampling;
    private readonly ProblemFlags _problem;
    private readonly Option<bool> _json;

    public SampleVerb()
        : base("sample", "Write a log of a problem's behavior policy.")
    {
        _input = Argument<string>("problem", ProblemFlags.Help, ArgumentArity.ExactlyOne);
        _steps = new(Command, "--steps", "count", "The number of transitions.") { Required = true };
        _out = new(Command, "--out", "file", "The log to write: .csv, or .csv.gz.") { Required = true };
        _seed = new(Command, "--seed", "number", "The seed of the samples. Default: 0.");
        (_sampling, _problem, _json) = (SamplingFlag(), new(Command, new(Command, ProblemFlags.GammaUse)), JsonSwitch());
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string input = parsed.GetRequiredValue(_input);
        string path = Destination(_out, parsed, isFolder: false, ProblemFlags.IsBuiltIn(input) ? null : input)!;
        long steps = _steps.Whole(parsed)!.Value;
        FiniteProblem problem = _problem.Load(input, parsed);
        LogSampler.Write(problem, path, steps, _seed.Seed(parsed), _sampling.Choice<Sampling>(parsed) ?? default, terminal, cancellation);
        terminal.Note($"Wrote {Show.Count(steps, "transition")} to {path}. Read them with --gamma {problem.Discount}.");
        if (parsed.GetValue(_json))
        {
            terminal.Json("rgtd-sample", json =>
            {
                json.WriteNumber("transitions", steps);
                json.WriteNumber("gamma", problem.Discount);
            });
        }

        return Tool.Done;
    }
}
