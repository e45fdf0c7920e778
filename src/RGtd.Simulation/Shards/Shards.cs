using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>Splits an experiment's runs over processes or machines, and joins them into the result of one unsplit experiment.</summary>
public static class Shards
{
    /// <summary>Runs one share, and writes it into a folder whole or not at all. A damaged file from before is replaced.</summary>
    /// <param name="experiment">The whole experiment, the same for every shard.</param>
    /// <param name="index">Which share, from 1.</param>
    /// <param name="count">Of how many.</param>
    /// <param name="directory">Where to write. Shards may share a folder.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>False if the folder already has this shard, so that nothing was run.</returns>
    /// <exception cref="ArgumentException">A number is out of range.</exception>
    /// <exception cref="InvalidDataException">The folder has a shard of this number from another experiment, or from a newer release.</exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public static bool Run(Experiment experiment, int index, int count, string directory, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(experiment);
        Guard.InRange(index, 1, Guard.InRange(count, 1, Shard.MostShards, "The number of shards"), "The shard's number");
        var engine = new Engine(experiment, cancellation);
        string path = Path.Combine(Directory.CreateDirectory(directory).FullName, Shard.FileName(index, count));
        if (File.Exists(path) && TryLoad(path, out InvalidDataException? fault) is var earlier)
        {
            if (earlier is not null && Shard.Difference(earlier.Plan, engine.Plan) is { } difference)
            {
                throw new InvalidDataException($"{path} is from another experiment, which differs in {difference}. Use another folder, or delete it.");
            }

            if (earlier?.Index == index && earlier.Count == count)
            {
                return false;
            }

            if (fault is not null && SealedJson.IsNewer(fault))
            {
                throw fault;
            }
        }

        (int first, int runs) = Shard.Share(index, count, experiment.Runs);
        new Shard(index, count, engine.Plan, engine.Kernel, engine.Run(first, runs, progress)).Save(path);
        return true;
    }

    /// <summary>Joins the shards in some folders. The result equals that of <see cref="Experiment.Run"/> to the bit.</summary>
    /// <param name="paths">Folders with shards, or shard files.</param>
    /// <exception cref="InvalidDataException">Shards are missing, repeated, damaged or mismatched. The message names each.</exception>
    /// <exception cref="IOException">A folder is missing or cannot be read.</exception>
    public static ExperimentResult Merge(params IReadOnlyList<string> paths)
    {
        List<string> faults = [];
        List<(string Path, Shard Shard)> shards = [];
        foreach (string path in paths.SelectMany(Files))
        {
            if (TryLoad(path, out InvalidDataException? fault) is { } shard)
            {
                shards.Add((path, shard));
            }
            else
            {
                faults.Add(fault!.Message);
            }
        }

        if (shards.Count == 0)
        {
            throw Refusal([.. faults, $"There is no usable shard in {string.Join(", ", paths)}."]);
        }

        // The experiment that most shards belong to is taken for the one that is meant.
        (string modelPath, Shard model) = shards.GroupBy(s => (s.Shard.Count, s.Shard.Plan.Command, s.Shard.Plan.Fingerprint, s.Shard.Plan.Version)).MaxBy(group => group.Count())!.First();
        var judged = shards.Select(s => (s.Path, s.Shard, Difference: s.Shard.Count != model.Count ? "the number of shards" : Shard.Difference(s.Shard.Plan, model.Plan))).ToArray();
        faults.AddRange(judged.Where(s => s.Difference is not null).Select(s => $"{s.Path} does not match {modelPath}: they differ in {s.Difference}."));
        var byIndex = judged.Where(s => s.Difference is null).ToLookup(s => s.Shard.Index);
        faults.AddRange(byIndex.Where(group => group.Count() > 1).Select(group => Invariant($"Shard {group.Key} of {model.Count} is repeated: {string.Join(", ", group.Select(s => s.Path))}.")));
        if (Enumerable.Range(1, model.Count).Where(index => !byIndex.Contains(index)).ToArray() is [_, ..] missing)
        {
            faults.Add(Invariant($"{(missing.Length == 1 ? "Shard" : "Shards")} {string.Join(", ", missing)} of {model.Count} {(missing.Length == 1 ? "is" : "are")} missing."));
        }

        Shard[] ordered = faults.Count == 0 ? [.. shards.Select(s => s.Shard).OrderBy(shard => shard.Index)] : throw Refusal(faults);
        return new(
            model.Plan, string.Join("; ", ordered.Select(shard => shard.Kernel).Distinct()),
            [.. model.Plan.Settings.Select((_, setting) => ordered.SelectMany(shard => shard.Records[setting]).ToArray())]);
    }

    private static IEnumerable<string> Files(string path) => File.Exists(path) ? [path]
        : Directory.Exists(path) ? Directory.GetFiles(path, "shard-*.json").Order(StringComparer.Ordinal)
        : throw new DirectoryNotFoundException($"{path}: there is no such folder.");

    private static InvalidDataException Refusal(IEnumerable<string> faults) => new($"The shards cannot be merged.{string.Concat(faults.Select(fault => "\n  " + fault))}");

    private static Shard? TryLoad(string path, out InvalidDataException? fault)
    {
        try
        {
            fault = null;
            return Shard.Load(path);
        }
        catch (InvalidDataException error)
        {
            fault = error;
            return null;
        }
    }
}
