using RGtd.Simulation;

namespace RGtd.Cli;

internal sealed class MergeVerb : Verb
{
    private readonly Argument<string[]> _folders;
    private readonly Option<RankBy?> _rankBy;
    private readonly Option<string[]> _rules;
    private readonly Option<string?> _job;
    private readonly Option<string?> _out;
    private readonly Option<bool> _json;

    public MergeVerb()
        : base("merge", "Join the shards of run --shard into the result of one unsharded run.")
    {
        _folders = AddArgument<string[]>("folders", "The folders that hold the shards.", ArgumentArity.OneOrMore);
        _rankBy = AddRankBy("as the shards were run");
        _rules = SettingFlags.AddRules(Command, "The rule files that the shards were run with, for the scores on fresh seeds.");
        _job = Command.AddText(
            "--job", "file", "The job that the shards were run from, in place of its problem's files and --rule.");
        _out = AddReportFolder();
        _json = AddJson();
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string? folder = Destination.Report(_out, parsed);
        Experiment? packed = LoadRules(parsed);
        Shard whole = new ShardMerger().Merge(parsed.GetRequiredValue(_folders));
        ExperimentResult result = packed is null
            ? Complete(RankedAsAsked(whole, parsed), terminal, cancellation)
            : Shards.Complete(whole, packed, cancellation);
        return RunOutput.Deliver(terminal, result, parsed.GetValue(_json), folder, cancellation);
    }

    /// <summary>Loads the problem again where more runs are wanted. Without it, the merged runs still stand.</summary>
    private static ExperimentResult Complete(Shard whole, Terminal terminal, CancellationToken cancellation)
    {
        bool wantsRuns = whole.Plan.FreshRuns > 0 || !whole.Plan.KeepsCurves || whole.Plan is { Targets: [_, ..], KeepsTargets: false };
        if (wantsRuns && whole.Plan.Settings.FirstOrDefault(setting => setting.Algorithm.Rule.IsAbsent) is { } lacking)
        {
            terminal.Note($"No further runs can be made: no --rule has {lacking.Algorithm.Name} as it was when the shards were run.");
        }

        if (wantsRuns && whole.Plan.Source is [not "-", ..] source)
        {
            try
            {
                return whole.AsResult(new(ProblemFlags.Load(source)), cancellation);
            }
            catch (Exception error) when (Tool.IsBadInput(error))
            {
                terminal.Note($"The problem could not be loaded again for further runs: {error.Message}");
            }
        }

        return whole.AsResult(experiment: null, cancellation);
    }

    /// <returns>The job's experiment, if they come from one.</returns>
    private Experiment? LoadRules(ParseResult parsed)
    {
        if (parsed.GetValue(_job) is { } job)
        {
            parsed.Refuse("does not go with --job, which has the rules and the ranking.", _rules, _rankBy);
            return RunVerb.Unpack(job);
        }

        if (parsed.GetList(_rules) is [_, ..] files)
        {
            RuleLoader.Load(files);
        }

        return null;
    }

    private Shard RankedAsAsked(Shard whole, ParseResult parsed) => parsed.GetValue(_rankBy) is { } rankBy
        ? whole with { Plan = whole.Plan with { RankBy = rankBy, Command = Spelling.RankedBy(whole.Plan.Command, rankBy) } }
        : whole;
}
