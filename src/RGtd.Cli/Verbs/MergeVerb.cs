namespace RGtd.Cli;

internal sealed class MergeVerb(Command command) : IVerb
{
    public const string Purpose = "Join the shards of run --shard into the result of one unsharded run.";

    private readonly Argument<string[]> _folders =
        command.AddArgument<string[]>("folders", "The folders that hold the shards.", ArgumentArity.OneOrMore);

    private readonly Option<RankBy?> _rankBy =
        command.AddChoice<RankBy>("--rank-by", $"{ExperimentFlags.AboutRanking} Default: as the shards were run.");

    private readonly Option<string[]> _rules = command.AddRepeated(
        "--rule", "file.cs", "The C# files of the shards' rules and problem, for the scores on fresh seeds.");

    private readonly Option<string?> _job = command.AddText(
        "--job", "file", "The job that the shards were run from, in place of its problem's files and --rule.");

    private readonly OutputFlags _output = new(command, OutputFlags.OfExperiments);

    public int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        _output.Check(parsed);
        if (parsed.Has(_job))
        {
            parsed.Refuse("does not go with --job, which has the rules and the ranking.", _rules, _rankBy);
        }

        // The rules are loaded first, so that the shards' settings find them.
        Job? job = parsed.GetValue(_job) is { } path ? Job.Load(path) : null;
        RuleSource[] files = RuleLoader.Read(parsed.GetList(_rules), InputFiles.OnDisk);
        RuleLoader.Load(files);
        Shard whole = new ShardMerger().Merge(parsed.GetRequiredValue(_folders));
        if (parsed.GetValue(_rankBy) is { } rankBy)
        {
            string spelled = Spelling.RankedBy(whole.Plan.Command, rankBy);
            whole = whole with { Plan = whole.Plan with { RankBy = rankBy, Command = spelled } };
        }

        ExperimentResult result = job is null
            ? Complete(whole, files, terminal, cancellation)
            : Shards.Complete(whole, job.Experiment, cancellation);
        return _output.Deliver(parsed, terminal, result, cancellation);
    }

    /// <summary>Loads the problem again where more runs are wanted. Without it, the merged runs still stand.</summary>
    private static ExperimentResult Complete(
        Shard whole, RuleSource[] files, Terminal terminal, CancellationToken cancellation)
    {
        bool wantsRuns = whole.Plan
            is { FreshRuns: > 0 } or { KeepsCurves: false } or { Targets: [_, ..], KeepsTargets: false }
            or { Actions: not null };
        if (wantsRuns && whole.Plan.Settings.FirstOrDefault(setting => setting.Algorithm.Rule.IsAbsent) is { } lacking)
        {
            terminal.Note($"No further runs can be made: no --rule has {lacking.Algorithm.Name} as it was when the shards were run.");
        }

        if (wantsRuns && whole.Plan.Source is [not "-", ..] source)
        {
            try
            {
                // A shard never decides what code runs.
                ProblemSource problem = !ProblemFlags.IsCode(source[0])
                    ? ProblemFlags.Load(source)
                    : ProblemSource.Compiled(Array.Find(files, file => file.Hash == whole.Plan.Sha256)
                        ?? throw new ArgumentException(
                            $"give {source[0]} with --rule, as it was when the shards were run."));
                return whole.AsResult(problem.Experiment, cancellation);
            }
            catch (Exception error) when (Tool.IsBadInput(error))
            {
                terminal.Note($"The problem could not be loaded again for further runs: {error.Message}");
            }
        }

        return whole.AsResult(experiment: null, cancellation);
    }
}
