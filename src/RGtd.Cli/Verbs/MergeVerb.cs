namespace RGtd.Cli;

internal sealed class MergeVerb(FlagSet flags, Terminal terminal)
{
    public const string Purpose = "Join the shards of run --shard into the result of one unsharded run.";

    private readonly Flag<string[]> _folders =
        flags.Argument<string[]>("folders", "The folders that hold the shards.", ArgumentArity.OneOrMore);
    private readonly Flag<RankBy?> _rankBy =
        flags.Choice<RankBy>("--rank-by", $"{ExperimentFlags.AboutRanking} Default: as the shards were run.");
    private readonly Flag<string[]> _rules = flags.Repeated(
        "--rule", "file.cs", "The C# files of the shards' rules and problem, for the scores on fresh seeds.");
    private readonly Flag<string?> _job = flags.Text(
        "--job", "file", "The job that the shards were run from, in place of its problem's files and --rule.");
    private readonly OutputFlags _output = new(flags, terminal, OutputFlags.OfExperiments);

    public int Run(CancellationToken cancellation)
    {
        _output.Check();
        _job.Excludes("does not go with --job, which has the rules and the ranking.", _rules, _rankBy);

        // The rules are loaded first, so that the shards' settings find them.
        Job? job = _job.Value is { } path ? Job.Load(path) : null;
        RuleSource[] files = Array.ConvertAll(_rules.Value, rule => RuleLoader.Read(rule, InputFiles.OnDisk));
        RuleLoader.Load(files);
        Shard whole = new ShardMerger().Merge(_folders.Value);
        if (_rankBy.Value is { } rankBy)
        {
            string spelled = Spelling.RankedBy(whole.Plan.Command, rankBy);
            whole = whole with { Plan = whole.Plan with { RankBy = rankBy, Command = spelled } };
        }

        ExperimentResult result = job is null
            ? Complete(whole, files, cancellation)
            : Shards.Complete(whole, job.Experiment, cancellation);
        return _output.Deliver(result, cancellation);
    }

    /// <summary>A shard never decides what code runs, so a simulator must be among the user's files.</summary>
    private static ProblemSource ProblemOf(Plan plan, RuleSource[] files) => ProblemFlags.IsCode(plan.Source[0])
        ? ProblemSource.Compiled(Array.Find(files, file => file.Hash == plan.Sha256)
            ?? throw new ArgumentException($"give {plan.Source[0]} with --rule, as it was when the shards were run."))
        : ProblemFlags.Load(plan.Source);

    /// <summary>Loads the problem again where more runs are wanted. Without it, the merged runs still stand.</summary>
    private ExperimentResult Complete(Shard whole, RuleSource[] files, CancellationToken cancellation)
    {
        Plan plan = whole.Plan;
        bool lacksTargets = !plan.Targets.IsEmpty && !plan.KeepsTargets;
        bool wantsRuns = plan.FreshRuns > 0 || !plan.KeepsCurves || lacksTargets || plan.Actions is not null;
        if (wantsRuns && plan.Settings.FirstOrDefault(setting => setting.Algorithm.Rule.IsAbsent) is { } lacking)
        {
            string rule = lacking.Algorithm.Name;
            terminal.Note($"No further runs can be made: no --rule has {rule} as it was when the shards were run.");
        }

        try
        {
            bool loads = wantsRuns && plan.Source is [not "-", ..];
            return whole.AsResult(loads ? ProblemOf(plan, files).Experiment : null, cancellation);
        }
        catch (Exception error) when (Tool.IsBadInput(error))
        {
            terminal.Note($"The problem could not be loaded again for further runs: {error.Message}");
            return whole.AsResult(experiment: null, cancellation);
        }
    }
}
