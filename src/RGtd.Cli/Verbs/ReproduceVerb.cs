namespace RGtd.Cli;

internal sealed class ReproduceVerb : IVerb
{
    public const string Purpose =
        "Run the R-GTD paper's experiments again, and set the results beside its figures and claims.";

    private readonly Argument<string?> _name;
    private readonly Option<long> _seed;
    private readonly ShardFlag _shard;
    private readonly Option<string?> _merge;
    private readonly Option<int?> _threads;
    private readonly OutputFlags _output;

    public ReproduceVerb(Command command)
    {
        string names = string.Join(", ", Reproduction.Names);
        string help = $"One of {names}. Default: all of them. Or a whole study of Ghiassian and Sutton: {StudyNames}. "
            + "Or Sutton and Barto's cliff or mountain-car, or control for both.";
        _name = command.AddArgument<string?>("name", help, ArgumentArity.ZeroOrOne);
        _output = new(command, OutputFlags.OfExperiments);
        _seed = command.AddSeed("--seed", "The seed of the samples. The problems stay the same. Default: 0.");
        _shard = new(command, _output, joiner: "--merge");
        _merge = command.AddText("--merge", "folder", "Takes a study's runs from the shards in this folder.");
        _threads = command.AddThreads();
    }

    private static string StudyNames => string.Join(", ", Studies.All.Select(study => study.Name));

    public int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        _shard.CheckFolder(parsed);
        string? name = parsed.GetValue(_name);
        Study? study = Studies.Named(name);
        if (study is null)
        {
            parsed.Refuse($"applies only to a study: {StudyNames}.", [_shard.Option, _merge]);
        }

        Shard? merged = Merged(parsed);
        long seed = merged?.Plan.Seed ?? parsed.GetValue(_seed);

        // These experiments are on built-in problems, whose names carry their flags.
        Experiment Complete(Experiment given) => Spelling.WithCommand(
            given with { Seed = seed, Threads = parsed.GetValue(_threads) },
            (given.Problem?.Name ?? given.Simulator!.Name).Split(' '),
            []);
        if (parsed.Has(_shard.Option))
        {
            return _shard.Run(Complete(study!.On(study.Name)), parsed, terminal, cancellation);
        }

        var reproduction = Reproduction.RunWith(new(Complete, terminal, cancellation) { Merged = merged }, name);
        string repeat = $"rgtd reproduce {name}".TrimEnd() + $" --seed {seed} --out DIR";
        Document document = ReproductionDocument.Of(reproduction, repeat);
        _output.Deliver(parsed, terminal, () => ReproductionJson.Of(reproduction), document, reproduction.Experiments);
        return Tool.Done;
    }

    private Shard? Merged(ParseResult parsed)
    {
        if (parsed.GetValue(_merge) is not { } folder)
        {
            return null;
        }

        parsed.Refuse("does not go with --merge, which takes all the runs from the shards.", [_shard.Option, _seed]);
        return new ShardMerger().Merge([folder]);
    }
}
