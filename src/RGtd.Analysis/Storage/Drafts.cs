namespace RGtd.Storage;

/// <summary>The unfinished files of the process, so that an interrupt can remove them while they are written.</summary>
internal static class Drafts
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Paths = [];
    private static bool _areAbandoned;

    public static FileStream Create(string path)
    {
        lock (Gate)
        {
            ThrowIfAbandoned();
            Paths.Add(path);

            // Windows deletes an open file only if it is shared for that.
            return new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16);
        }
    }

    /// <summary>Runs the renames of one save. An interrupt comes before them all or after them all.</summary>
    public static void Publish(Action renames)
    {
        lock (Gate)
        {
            ThrowIfAbandoned();
            renames();
        }
    }

    public static void Remove(string path)
    {
        lock (Gate)
        {
            if (Paths.Remove(path) && File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }

    /// <summary>Removes every draft and allows no more, for a process that is about to end.</summary>
    public static void Abandon()
    {
        lock (Gate)
        {
            _areAbandoned = true;
            foreach (string path in Paths.ToArray())
            {
                try
                {
                    Remove(path);
                }
                catch (Exception error) when (error is IOException or UnauthorizedAccessException)
                {
                    // The other drafts can still go.
                }
            }
        }
    }

    private static void ThrowIfAbandoned()
    {
        if (_areAbandoned)
        {
            throw new OperationCanceledException();
        }
    }
}
