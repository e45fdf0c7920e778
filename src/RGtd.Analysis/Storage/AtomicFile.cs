namespace RGtd.Storage;

/// <summary>A file to write: where it goes, and what writes its content.</summary>
/// <param name="IsState">Whether it is saved state, which may replace the state that it goes on from.</param>
internal sealed record OutputFile(string Path, Action<Stream> Write, bool IsState = false);

/// <summary>
/// Writes files whole or not at all: after an interrupt or on a full disk, the old ones stay. Each is first a draft, a
/// hidden file beside its target, which takes the target's place once it is whole.
/// </summary>
internal static class AtomicFile
{
    private static readonly Lock Gate = new();

    // All those of the process, so that an interrupt can remove them while they are written.
    private static readonly HashSet<string> Drafts = [];
    private static readonly CancellationTokenSource Abandoned = new();

    public static void Write(string path, Action<Stream> write) => WriteAll([new(path, write)]);

    /// <summary>Replaces none of the files until all have been written.</summary>
    public static void WriteAll(OutputFile[] files)
    {
        Array.ForEach(files, file => InputGuard.Writes(file.Path, file.IsState));
        List<(string Draft, string Target)> moves = [];
        string current = "";
        try
        {
            foreach (OutputFile file in files)
            {
                current = file.Path;
                string target = Follow(file.Path).FullName;
                moves.Add((DraftBeside(target), target));
                WriteDraft(moves[^1].Draft, target, file.Write);
            }

            // An interrupt comes before all the renames or after them all.
            lock (Gate)
            {
                Abandoned.Token.ThrowIfCancellationRequested();
                foreach ((string draft, string target) in moves)
                {
                    current = target;
                    File.Move(draft, target, overwrite: true);
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{current} could not be written, and is as it was: {error.Message}", error);
        }
        finally
        {
            moves.ForEach(move => Remove(move.Draft));
        }
    }

    /// <summary>Removes every draft and allows no more, for a process that is about to end.</summary>
    public static void Abandon()
    {
        lock (Gate)
        {
            Abandoned.Cancel();
            Array.ForEach([.. Drafts], Remove);
        }
    }

    /// <summary>The file that a path leads to through any symbolic links. It need not exist.</summary>
    public static FileInfo Follow(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file : new(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private static string DraftBeside(string target)
    {
        if (target.Split('/') is ["", "proc", ..] or ["", "dev", not "shm", ..])
        {
            throw new IOException("it is a device, and only a file can be replaced whole.");
        }

        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName;
        return Path.Combine(folder, $".{Path.GetFileName(target)}.{Guid.NewGuid():N}.tmp");
    }

    private static void WriteDraft(string draft, string target, Action<Stream> write)
    {
        using FileStream stream = Create(draft);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        }

        write(stream);
        stream.Flush(flushToDisk: true);
    }

    private static FileStream Create(string draft)
    {
        lock (Gate)
        {
            Abandoned.Token.ThrowIfCancellationRequested();
            Drafts.Add(draft);

            // Windows deletes an open file only if it is shared for that.
            return new(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16);
        }
    }

    private static void Remove(string draft)
    {
        lock (Gate)
        {
            try
            {
                Drafts.Remove(draft);
                File.Delete(draft);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The other drafts can still go.
            }
        }
    }
}
