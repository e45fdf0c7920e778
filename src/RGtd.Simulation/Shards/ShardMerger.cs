namespace RGtd.Simulation;

/// <summary>Joins shards. It gathers every fault before it refuses, so that all can be mended at once.</summary>
internal sealed class ShardMerger
{
    private readonly List<string> _faults = [];

    /// <summary>One shard with all the runs.</summary>
    public Shard Merge(IReadOnlyList<string> paths)
    {
        List<Found> found = LoadAll(paths.SelectMany(FilesAt));
        if (found.Count == 0)
        {
            _faults.Add($"There is no usable shard in {string.Join(", ", paths)}.");
            throw Refusal();
        }

        Found model = OfTheMajority(found);
        Found[] matching = [.. found.Where(each => Matches(each, model))];
        CheckEachShareIsThereOnce(matching, model.Shard.Share.Count);
        return _faults.Count == 0 ? Join(matching.Select(each => each.Shard)) : throw Refusal();
    }

    private static IEnumerable<string> FilesAt(string path)
    {
        if (File.Exists(path))
        {
            return [path];
        }

        return Directory.Exists(path)
            ? Directory.GetFiles(path, "shard-*.json").Order(StringComparer.Ordinal)
            : throw new DirectoryNotFoundException($"{path}: there is no such folder.");
    }

    /// <summary>The experiment that most shards belong to is taken for the one that is meant.</summary>
    private static Found OfTheMajority(List<Found> found)
    {
        static object Experiment(Shard shard) =>
            (shard.Share.Count, shard.Plan.Command, shard.Plan.Seed, shard.Plan.Sha256, shard.Plan.Version);

        return found.GroupBy(each => Experiment(each.Shard)).MaxBy(group => group.Count())!.First();
    }

    private static Shard Join(IEnumerable<Shard> unordered)
    {
        Shard[] shards = [.. unordered.OrderBy(shard => shard.Share.Index)];
        Plan plan = shards[0].Plan;
        IEnumerable<int> settings = Enumerable.Range(0, plan.Settings.Length);
        string KernelOf(int setting) => KernelInfo.Join(shards.Select(shard => shard.Kernels[setting]));
        RunRecord[] RunsOf(int setting) => [.. shards.SelectMany(shard => shard.Records[setting])];
        return new(new(1, 1), plan, [.. settings.Select(KernelOf)], [.. settings.Select(RunsOf)]);
    }

    private List<Found> LoadAll(IEnumerable<string> paths)
    {
        List<Found> found = [];
        foreach (string path in paths)
        {
            try
            {
                found.Add(new(path, Shard.Load(path)));
            }
            catch (InvalidDataException error)
            {
                _faults.Add(error.Message);
            }
        }

        return found;
    }

    private bool Matches(Found candidate, Found model)
    {
        (Share own, Share wanted) = (candidate.Shard.Share, model.Shard.Share);
        string? ofDivision = own.Count != wanted.Count ? "the number of shards"
            : own.CutsRuns != wanted.CutsRuns ? "whether they were run with --job"
            : null;
        string? difference = PlanJson.Difference(candidate.Shard.Plan, model.Shard.Plan) ?? ofDivision;
        if (difference is not null)
        {
            _faults.Add($"{candidate.Path} does not match {model.Path}: they differ in {difference}.");
        }

        return difference is null;
    }

    private void CheckEachShareIsThereOnce(Found[] found, int count)
    {
        ILookup<int, string> paths = found.ToLookup(each => each.Shard.Share.Index, each => each.Path);
        foreach (IGrouping<int, string> copies in paths.Where(copies => copies.Count() > 1))
        {
            _faults.Add(Invariant($"Shard {copies.Key} of {count} is repeated: {string.Join(", ", copies)}."));
        }

        int[] missing = [.. Enumerable.Range(1, count).Where(index => !paths.Contains(index))];
        if (missing.Length == 1)
        {
            _faults.Add(Invariant($"Shard {missing[0]} of {count} is missing."));
        }
        else if (missing.Length > 1)
        {
            _faults.Add(Invariant($"Shards {string.Join(", ", missing)} of {count} are missing."));
        }
    }

    private InvalidDataException Refusal() => new(string.Join("\n  ", _faults.Prepend("The shards cannot be merged.")));

    private sealed record Found(string Path, Shard Shard);
}
