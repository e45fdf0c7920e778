namespace RGtd.Analysis;

/// <summary>A temporary file that only its handle keeps, so that it goes however the process ends.</summary>
internal static class NamelessFile
{
    /// <param name="reservedBytes">The space to set aside on the disk.</param>
    /// <exception cref="IOException">The temporary folder is full or cannot be written.</exception>
    public static FileStream Create(long reservedBytes = 0)
    {
        string path = Path.Combine(Path.GetTempPath(), $"rgtd-{Guid.NewGuid():N}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Delete,
            BufferSize = 0,
            PreallocationSize = reservedBytes,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }
}
