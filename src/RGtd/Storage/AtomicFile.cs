namespace RGtd.Storage;

/// <summary>Writes a file whole or not at all: after an interrupt or on a full disk, the old file is still there.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write) => WriteAll([(path, write)]);

    /// <summary>Replaces none of the files until all have been written.</summary>
    public static void WriteAll(IEnumerable<(string Path, Action<Stream> Write)> files)
    {
        List<(string Draft, string Target)> drafts = [];
        string current = "";
        try
        {
            foreach ((string path, Action<Stream> write) in files)
            {
                var file = new FileInfo(current = path);
                string target = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
                if (target.Split('/') is ["", "proc", ..] or ["", "dev", not "shm", ..])
                {
                    throw new IOException("it is a device, and only a file can be replaced whole.");
                }

                string folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName;
                drafts.Add((Path.Combine(folder, $".{Path.GetFileName(target)}.{Guid.NewGuid():N}.tmp"), target));
                using var stream = new FileStream(drafts[^1].Draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            drafts.ForEach(file => File.Move(file.Draft, current = file.Target, overwrite: true));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{current} could not be written, and is as it was: {error.Message}", error);
        }
        finally
        {
            foreach ((string draft, _) in drafts.Where(file => File.Exists(file.Draft)))
            {
                File.Delete(draft);
            }
        }
    }
}
