namespace RGtd.Data;

/// <summary>One file of a folder that holds a log in parts, as Spark, Ray and pyarrow write one.</summary>
/// <param name="Name">Its path within the folder.</param>
internal sealed partial record FolderPart(string Name)
{
    private const string NullPartition = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>The name of its folder, if that is one episode of a Minari data set.</summary>
    public string? Episode { get; private init; }

    /// <summary>The columns that its subfolders give it, as <c>day=3</c> does. A null is empty.</summary>
    public IEnumerable<(string Key, string Value)> Partitions => Episode is not null
        ? [("episode_id", Episode)]
        : from folder in Name.Split(Path.DirectorySeparatorChar).SkipLast(1)
          let pair = folder.Split('=', 2)
          where pair.Length == 2
          select (Uri.UnescapeDataString(pair[0]), pair[1] == NullPartition ? "" : Uri.UnescapeDataString(pair[1]));

    /// <summary>The files that hold rows, with part-2 before part-10.</summary>
    public static List<FolderPart> List(string folder)
    {
        List<FolderPart> parts = [];
        foreach (FileInfo file in DataFiles(new(folder), depth: 0))
        {
            var target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
            if (target.Length > 0)
            {
                string? episode = IsMinariEpisode(file.Directory!) ? file.Directory!.Name : null;
                parts.Add(new(Path.GetRelativePath(folder, file.FullName)) { Episode = episode });
            }
        }

        return parts.Count > 0 ? parts : throw new InvalidDataException($"{folder}: the folder has no data files.");
    }

    private static IEnumerable<FileInfo> DataFiles(DirectoryInfo folder, int depth)
    {
        if (depth > ReadLimits.Nesting)
        {
            throw new InvalidDataException(Invariant($"{folder}: folders nest more than {ReadLimits.Nesting} deep."));
        }

        FileSystemInfo[] entries = folder.GetFileSystemInfos();
        if (entries.Any(entry => entry.Name == "_delta_log"))
        {
            throw new InvalidDataException(
                $"{folder}: this is a Delta table, whose files may hold deleted rows. Export it as plain Parquet.");
        }

        bool isMinari = IsMinariEpisode(folder)
            || entries.Any(entry => entry.Name == "main_data.hdf5" || IsMinariEpisode(entry));
        return entries
            .Where(entry => !IsBookkeeping(entry.Name) && !(isMinari && entry.Name == "metadata.json"))
            .OrderBy(entry => NaturalKey(entry.Name), StringComparer.Ordinal)
            .ThenBy(entry => entry.Name, StringComparer.Ordinal)
            .SelectMany(entry => entry is DirectoryInfo inner ? DataFiles(inner, depth + 1) : [(FileInfo)entry]);
    }

    private static bool IsMinariEpisode(FileSystemInfo entry) =>
        entry.Name.All(char.IsAsciiDigit)
        && File.Exists(Path.Combine(entry.FullName, "metadata.json"))
        && File.Exists(Path.Combine(entry.FullName, "part-0.parquet"));

    private static bool IsBookkeeping(string name) =>
        name.StartsWith('.')
        || name.EndsWith(".crc", StringComparison.Ordinal)
        || (name.StartsWith('_') && !name.Contains('=', StringComparison.Ordinal));

    private static string NaturalKey(string name) => Digits().Replace(name, number => number.Value.PadLeft(20, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
