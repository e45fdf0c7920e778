namespace RGtd.Simulation;

/// <summary>
/// Splits an experiment's runs over processes or machines, and joins them into the result of one unsplit experiment.
/// </summary>
public static class Shards
{
    /// <summary>
    /// Runs one share, and writes it into a folder whole or not at all. A damaged file from before is replaced.
    /// </summary>
    /// <param name="experiment">The whole experiment, the same for every shard.</param>
    /// <param name="index">Which share, from 1.</param>
    /// <param name="count">Of how many.</param>
    /// <param name="directory">Where to write. Shards may share a folder.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>False if the folder already has this shard, so that nothing was run.</returns>
    /// <exception cref="ArgumentException">A number is out of range.</exception>
    /// <exception cref="InvalidDataException">
    /// The folder has a shard of this number from another experiment, or from a newer release.
    /// </exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public static bool Run(
        Experiment experiment,
        int index,
        int count,
        string directory,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(experiment);
        var share = new Share(index, count);
        PreparedExperiment prepared = Prepared(experiment, progress, cancellation);
        string path = Path.Combine(Directory.CreateDirectory(directory).FullName, share.FileName);
        Shard? earlier = LoadIfWhole(path);
        if (earlier is not null && PlanJson.Difference(earlier.Plan, prepared.Plan) is { } difference)
        {
            throw new InvalidDataException(
                $"{path} is from another experiment, which differs in {difference}. Use another folder, or delete it.");
        }

        if (earlier?.Share == share)
        {
            return false;
        }

        RunRecord[][] records = RecordsOf(share, prepared, progress, cancellation);
        new Shard(share, prepared.Plan, prepared.KernelNames, records).Save(path);
        return true;
    }

    /// <summary>
    /// Joins shards. The runs equal those of <see cref="Experiment.Run"/> to the bit. A shard does not hold its
    /// problem, so the best settings get no scores on fresh seeds.
    /// </summary>
    /// <param name="paths">Folders with shards, or shard files.</param>
    /// <exception cref="InvalidDataException">
    /// Shards are missing, repeated, damaged or mismatched. The message names each.
    /// </exception>
    /// <exception cref="IOException">A folder is missing or cannot be read.</exception>
    public static ExperimentResult Merge(params IReadOnlyList<string> paths) =>
        new ShardMerger().Merge(paths).AsResult(experiment: null);

    /// <summary>Joins shards into all that <see cref="Experiment.Run"/> would give, fresh scores too.</summary>
    /// <param name="experiment">The experiment that the shards were run from.</param>
    /// <param name="paths">Folders with shards, or shard files.</param>
    /// <exception cref="ArgumentException">The experiment is on another problem.</exception>
    /// <exception cref="InvalidDataException">Shards are missing, repeated, damaged or mismatched.</exception>
    /// <exception cref="IOException">A folder is missing or cannot be read.</exception>
    public static ExperimentResult Merge(Experiment experiment, params IReadOnlyList<string> paths) =>
        new ShardMerger().Merge(paths).AsResult(experiment ?? throw new ArgumentNullException(nameof(experiment)));

    /// <summary>The result of merged shards, which must be those of just this experiment.</summary>
    internal static ExperimentResult Complete(Shard merged, Experiment experiment, CancellationToken cancellation)
    {
        PreparedExperiment prepared = Prepared(experiment, progress: null, cancellation);
        return PlanJson.Difference(merged.Plan, prepared.Plan with { Version = merged.Plan.Version }) is { } difference
            ? throw new InvalidDataException($"The shards are from another experiment, which differs in {difference}.")
            : new(merged.Plan, merged.Kernels, merged.Records, prepared);
    }

    /// <summary>Settings that have the same runs in a share are run together, in at most three groups.</summary>
    private static RunRecord[][] RecordsOf(
        Share share, PreparedExperiment prepared, IProgress<double>? progress, CancellationToken cancellation)
    {
        Plan plan = prepared.Plan;
        RunRecord[][] records = [.. plan.Settings.Select(_ => Array.Empty<RunRecord>())];
        var groups = Enumerable.Range(0, records.Length).GroupBy(setting => share.RunsOf(setting, plan));
        foreach (IGrouping<RunRange, int> group in groups.Where(group => group.Key.Count > 0))
        {
            Plan part = plan with { Settings = [.. group.Select(setting => plan.Settings[setting])] };
            RunRecord[][] own = prepared.Run(part, group.Key.First, group.Key.Count, progress, cancellation);
            foreach ((int setting, RunRecord[] runs) in group.Zip(own))
            {
                records[setting] = runs;
            }
        }

        return records;
    }

    internal static PreparedExperiment Prepared(
        Experiment experiment, IProgress<double>? progress, CancellationToken cancellation) =>
        Planner.Prepare(experiment, Plan.MostKeptNumbers, progress, cancellation);

    private static Shard? LoadIfWhole(string path)
    {
        try
        {
            return File.Exists(path) ? Shard.Load(path) : null;
        }
        catch (InvalidDataException error) when (!ChecksummedJson.IsNewer(error))
        {
            return null;
        }
    }
}
