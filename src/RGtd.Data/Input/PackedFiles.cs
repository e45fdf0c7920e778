namespace RGtd.Data;

/// <summary>
/// The input files of some work, by the paths that it names them by. With these the work can be done again on a machine
/// that has none of them.
/// </summary>
internal static class PackedFiles
{
    // With Base64 on top, a job stays under the limit of its format.
    private const long MostBytes = 512 << 20;

    private static readonly AsyncLocal<Dictionary<string, byte[]>?> Gathered = new();
    private static readonly AsyncLocal<Dictionary<string, byte[]>?> Given = new();

    /// <summary>Whether packed files stand in for the disk.</summary>
    public static bool AreInUse => Given.Value is not null;

    /// <summary>Does some work, and adds each file that it opens.</summary>
    public static T Gather<T>(Dictionary<string, byte[]> files, Func<T> work) => Within(Gathered, files, work);

    /// <summary>Does some work that sees these files and no others.</summary>
    public static T Use<T>(Dictionary<string, byte[]> files, Func<T> work) => Within(Given, files, work);

    /// <summary>Whether a file is among those in use, or else on the disk.</summary>
    public static bool Exists(string path) => Given.Value?.ContainsKey(path) ?? File.Exists(path);

    /// <summary>The content of a file that <see cref="Exists"/>; null if that is on the disk.</summary>
    public static Stream? Open(string path) => Given.Value is { } files ? new MemoryStream(files[path]) : null;

    public static void Note(string path, FileStream file)
    {
        if (Gathered.Value is not { } files || files.ContainsKey(path))
        {
            return;
        }

        if (file.Length + files.Values.Sum(other => (long)other.Length) > MostBytes)
        {
            throw new InvalidDataException(Invariant($"{path}: the files of a job can have {MostBytes >> 20} MiB in all."));
        }

        files[path] = new byte[file.Length];
        using var content = new FileCursor(file);
        content.ReadExactly(files[path]);
    }

    private static T Within<T>(AsyncLocal<Dictionary<string, byte[]>?> scope, Dictionary<string, byte[]> files, Func<T> work)
    {
        scope.Value = files;
        try
        {
            return work();
        }
        finally
        {
            scope.Value = null;
        }
    }
}
