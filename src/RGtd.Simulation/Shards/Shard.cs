using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>A share of an experiment's runs, as it is stored.</summary>
/// <param name="Share">Which runs.</param>
/// <param name="Plan">The whole experiment.</param>
/// <param name="Kernels">The kernel that ran each setting.</param>
/// <param name="Records">Its runs, as [setting][run].</param>
internal sealed record Shard(Share Share, Plan Plan, string[] Kernels, RunRecord[][] Records)
{
    private static readonly SealedJson Format = new("rgtd-shard", 4, "shard", ShardJsonContext.Codec);

    /// <exception cref="InvalidDataException">The file is damaged, from a newer release, or no shard.</exception>
    public static Shard Load(string path) => Format.Read<ShardJson, Shard>(path, FromJson);

    public void Save(string path)
    {
        RunJson[][] JsonOf(Func<RunRecord, RunRecord> part) =>
            [.. Records.Select(runs => Array.ConvertAll(runs, run => RunJson.Of(part(run))))];
        RunJson[][] OfTarget(PlannedTarget _, int target) => JsonOf(run => run.OfTarget(target));
        var json = new ShardJson(Share.Index, Share.Count, KernelInfo.Join(Kernels), new(Plan), JsonOf(run => run))
        {
            CutsRuns = Share.CutsRuns ? true : null,
            SettingsByKernel = ShardJson.GroupByKernel(Kernels),
            TargetRecords = Plan.KeepsTargets ? [.. Plan.Targets.Select(OfTarget)] : null,
        };
        Format.Write(path, json);
    }

    /// <summary>The result of a shard that has all the runs.</summary>
    /// <param name="experiment">One on the same problem, for fresh seeds and curves that were not kept.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ExperimentResult AsResult(Experiment? experiment, CancellationToken cancellation = default)
    {
        bool hasRules = Plan.Settings.All(setting => !setting.Algorithm.Rule.IsAbsent);
        Repeater? repeater = experiment is not null && hasRules ? new(Planner.Revive(Plan, experiment, cancellation)) : null;
        return new(Plan, Kernels, Records, repeater);
    }

    private static Shard FromJson(ShardJson json)
    {
        RunJson[][][] ofTargets = json.TargetRecords ?? [];
        Plan plan = json.Experiment.ToPlan() with { KeepsTargets = ofTargets.Length > 0 };
        var share = new Share(json.Shard, json.Shards) { CutsRuns = json.CutsRuns == true };
        if (plan.KeepsTargets && ofTargets.Length != plan.Targets.Length)
        {
            throw RunJson.Misfit();
        }

        RecordBook[] books = BooksOf(json.Records, plan, share);
        RecordBook[][] parts = [.. ofTargets.Select((records, target) => BooksOf(records, plan.OfTarget(target), share))];
        foreach ((int setting, RecordBook book) in books.Index())
        {
            book.Targets = Array.ConvertAll(parts, target => target[setting]);
        }

        return new(share, plan, json.KernelOfEachSetting(), Array.ConvertAll(books, book => book.Records()));
    }

    /// <summary>One for each setting.</summary>
    private static RecordBook[] BooksOf(RunJson[][] records, Plan plan, Share share)
    {
        bool fits = records.Length == plan.Settings.Length
            && records.Index().All(setting => setting.Item.Length == share.RunsOf(setting.Index, plan).Count);
        return fits ? Array.ConvertAll(records, runs => RunJson.ToBook(runs, plan)) : throw RunJson.Misfit();
    }
}
