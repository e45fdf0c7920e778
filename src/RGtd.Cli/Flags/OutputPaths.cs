namespace RGtd.Cli;

/// <summary>
/// Refuses, before any work is done, a place where a result could not go, and tells the guard of inputs.
/// </summary>
internal static class OutputPaths
{
    /// <summary>The folder that an option names, if it was given.</summary>
    public static string? Folder(Option<string?> option, ParseResult parsed)
    {
        if (parsed.GetValue(option) is not { } path)
        {
            return null;
        }

        string nearest = CheckFolder(option, path, Path.GetFullPath(path));
        try
        {
            string probe = Path.Combine(nearest, $".rgtd-{Guid.NewGuid():N}");
            System.IO.File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{option.Name}: nothing can be written in {nearest}.", error);
        }

        return path;
    }

    /// <summary>The file that an option names, if it was given.</summary>
    public static string? File(Option<string?> option, ParseResult parsed, bool isState = false)
    {
        if (parsed.GetValue(option) is not { } path)
        {
            return null;
        }

        string full = Path.GetFullPath(path);
        CheckFolder(option, path, Path.GetDirectoryName(full) ?? full);
        if (Directory.Exists(full))
        {
            throw Refusal(option, $"{path} is a folder, not a file");
        }

        InputGuard.Writes(path, isState);
        return path;
    }

    /// <returns>The folder, or the nearest one around it that exists.</returns>
    private static string CheckFolder(Option option, string path, string folder)
    {
        string nearestExisting = folder;
        while (!Path.Exists(nearestExisting) && Path.GetDirectoryName(nearestExisting) is { } parent)
        {
            nearestExisting = parent;
        }

        if (System.IO.File.Exists(nearestExisting))
        {
            throw Refusal(option, $"{nearestExisting} is a file, not a folder");
        }

        if (path == "-")
        {
            throw Refusal(option, "standard output cannot take this; name a file");
        }

        return nearestExisting;
    }

    private static ArgumentException Refusal(Option option, string why) => new($"{option.Name}: {why}.");
}
