namespace RGtd.Cli;

internal sealed class ReproduceVerb(FlagSet flags, Terminal terminal)
{
    public const string Purpose =
        "Run the R-GTD paper's experiments again, and set the results beside its figures and claims.";

    private readonly Flag<string?> _name = flags.Argument<string?>(
        "name",
        $"One of {string.Join(", ", Reproduction.Names)}. Default: all of them. Or a whole study of Ghiassian and "
            + $"Sutton: {StudyNames}. Or Sutton and Barto's cliff or mountain-car, or control for both.",
        ArgumentArity.ZeroOrOne);
    private readonly OutputFlags _output = new(flags, terminal, OutputFlags.OfExperiments);
    private readonly Flag<long> _seed = flags.Seed("--seed", "The seed of the samples. The problems stay the same.");
    private readonly Flag<Share?> _shard = flags.Shard(joiner: "--merge");
    private readonly Flag<string?> _merge =
        flags.Text("--merge", "folder", "Takes a study's runs from the shards in this folder.");
    private readonly Flag<int?> _threads = flags.Threads();

    private static string StudyNames => string.Join(", ", Studies.All.Select(study => study.Name));

    public int Run(CancellationToken cancellation)
    {
        _output.Check(forShard: _shard.IsGiven);
        Study? study = Studies.Named(_name.Value);
        Flag.Refuse($"applies only to a study: {StudyNames}.", study is null ? [_shard, _merge] : []);
        _merge.Excludes("does not go with --merge, which takes all the runs from the shards.", _shard, _seed);
        Shard? merged = _merge.Value is { } folder ? new ShardMerger().Merge([folder]) : null;
        long seed = merged?.Plan.Seed ?? _seed.Value;

        // These experiments are on built-in problems, whose names carry their flags.
        Experiment Complete(Experiment given)
        {
            string[] words = (given.Problem?.Name ?? given.Simulator!.Name).Split(' ');
            return Spelling.WithCommand(given with { Seed = seed, Threads = _threads.Value }, words, ruleFiles: []);
        }

        if (_shard.Value is { } share)
        {
            return _output.DeliverShard(Complete(study!.On(study.Name)), share, cancellation);
        }

        var reproduction = Reproduction.RunWith(new(Complete, terminal, cancellation) { Merged = merged }, _name.Value);
        string repeat = $"rgtd reproduce {_name.Value}".TrimEnd() + $" --seed {seed} --out DIR";
        Document document = ReproductionDocument.Of(reproduction, repeat);
        return _output.Deliver(reproduction.ToJson, document, reproduction.Experiments);
    }
}
