namespace RGtd.Cli;

/// <summary>
/// Refuses, before any work is done, a place where a result could not go, and tells the guard of inputs.
/// </summary>
internal static class OutputPaths
{
    /// <summary>The folder that an option names, if it was given.</summary>
    public static string? Folder(Flag<string?> option)
    {
        if (option.Value is not { } path)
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
    public static string? File(Flag<string?> option, bool isState = false)
    {
        if (option.Value is not { } path)
        {
            return null;
        }

        string full = Path.GetFullPath(path);
        CheckFolder(option, path, Path.GetDirectoryName(full) ?? full);
        if (Directory.Exists(full))
        {
            throw new ArgumentException($"{option.Name}: {path} is a folder, not a file.");
        }

        InputGuard.Writes(path, isState);
        return path;
    }

    /// <returns>The folder, or the nearest one around it that exists.</returns>
    private static string CheckFolder(Flag option, string path, string folder)
    {
        string nearestExisting = folder;
        while (!Path.Exists(nearestExisting) && Path.GetDirectoryName(nearestExisting) is { } parent)
        {
            nearestExisting = parent;
        }

        string? fault = System.IO.File.Exists(nearestExisting) ? $"{nearestExisting} is a file, not a folder"
            : path == "-" ? "standard output cannot take this; name a file"
            : null;
        return fault is null ? nearestExisting : throw new ArgumentException($"{option.Name}: {fault}.");
    }
}
