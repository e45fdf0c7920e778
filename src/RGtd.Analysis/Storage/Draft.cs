namespace RGtd.Storage;

/// <summary>A hidden file beside its target, which takes the target's place once it is whole.</summary>
internal sealed class Draft : IDisposable
{
    private readonly string _path;

    public Draft(string destination)
    {
        Target = Links.Follow(destination).FullName;
        if (Target.Split('/') is ["", "proc", ..] or ["", "dev", not "shm", ..])
        {
            throw new IOException("it is a device, and only a file can be replaced whole.");
        }

        string folder = Directory.CreateDirectory(Path.GetDirectoryName(Target) ?? Target).FullName;
        _path = Path.Combine(folder, $".{Path.GetFileName(Target)}.{Guid.NewGuid():N}.tmp");
    }

    public string Target { get; }

    public void Write(Action<Stream> write)
    {
        using FileStream stream = Drafts.Create(_path);
        if (!OperatingSystem.IsWindows() && File.Exists(Target))
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(Target));
        }

        write(stream);
        stream.Flush(flushToDisk: true);
    }

    public void Publish() => File.Move(_path, Target, overwrite: true);

    /// <summary>Removes a draft that was not published.</summary>
    public void Dispose() => Drafts.Remove(_path);
}
