namespace RGtd.Storage;

/// <summary>A file to write: where it goes, and what writes its content.</summary>
internal sealed record OutputFile(string Path, Action<Stream> Write)
{
    /// <summary>Whether it is saved state, which may replace the state that it goes on from.</summary>
    public bool IsState { get; init; }
}

/// <summary>Writes files whole or not at all: after an interrupt or on a full disk, the old ones stay.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write) => WriteAll([new(path, write)]);

    /// <summary>Replaces none of the files until all have been written.</summary>
    public static void WriteAll(IEnumerable<OutputFile> files)
    {
        List<Draft> drafts = [];
        try
        {
            foreach (OutputFile file in files)
            {
                InputGuard.Writes(file.Path, file.IsState);
                Draft draft = Explained(file.Path, () => new Draft(file.Path));
                drafts.Add(draft);
                Explained(file.Path, () => draft.Write(file.Write));
            }

            Drafts.Publish(() => drafts.ForEach(draft => Explained(draft.Target, draft.Publish)));
        }
        finally
        {
            drafts.ForEach(draft => draft.Dispose());
        }
    }

    private static void Explained(string path, Action step) => Explained(path, () =>
    {
        step();
        return true;
    });

    private static T Explained<T>(string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{path} could not be written, and is as it was: {error.Message}", error);
        }
    }
}
