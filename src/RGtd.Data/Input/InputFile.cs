namespace RGtd.Data;

/// <summary>
/// A file that can be read from its start any number of times, known by its content and not by its name. It may also
/// be a folder, which has parts and no content of its own.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private readonly FileStream? _file;
    private FileCursor? _latest;
    private InputFile? _latestPart;
    private long _bytesBeforePart;

    public InputFile(string path)
    {
        Name = path;
        if (!PackedFiles.AreInUse && Directory.Exists(path))
        {
            Kind = FileKind.Folder;
            Parts = FolderPart.List(path);
            return;
        }

        _file = Seekable(OpenPath(path), owned: true);
        Kind = RecognizeOrClose();
        PackedFiles.Note(path, _file);
    }

    public InputFile(string name, Stream source, bool owned = false)
    {
        Name = name;
        _file = Seekable(source, owned);
        Kind = RecognizeOrClose();
    }

    public string Name { get; }

    public FileKind Kind { get; }

    /// <summary>The files of a folder, in the order of their rows; empty for a file.</summary>
    public IReadOnlyList<FolderPart> Parts { get; } = [];

    public long Length => _file?.Length ?? Parts.Sum(part => part.Length);

    /// <summary>The share of the file that the latest reader has read.</summary>
    public double Position => (double)BytesRead / Math.Max(1, _latest?.Length ?? Length);

    public bool IsGzip
    {
        get
        {
            using var start = new FileCursor(Content);
            return start.ReadByte() == 0x1F && start.ReadByte() == 0x8B;
        }
    }

    private long BytesRead => _latest?.Position ?? _bytesBeforePart + (_latestPart?.BytesRead ?? 0);

    private FileStream Content => _file ?? throw Error("this is a folder, not a file.");

    /// <summary>Whether a look into a path may use it up. A pipe has no length, like an empty file.</summary>
    public static bool MayBePipe(string path) =>
        !PackedFiles.AreInUse && File.Exists(path) && Storage.Links.Follow(path) is { Exists: false } or { Length: 0 };

    public InvalidDataException Error(string what) => new($"{Name}: {what}");

    /// <summary>The content, unpacked if it is gzip.</summary>
    public Stream Open()
    {
        _latest = new(Content);
        return IsGzip ? new WholeGzipStream(_latest, this) : _latest;
    }

    /// <summary>Opens one of the <see cref="Parts"/>, which the caller closes.</summary>
    public InputFile OpenPart(FolderPart part)
    {
        _bytesBeforePart = part.BytesBefore;
        _latestPart = new(Path.Combine(Name, part.Name));
        return _latestPart;
    }

    public void Dispose() => _file?.Dispose();

    /// <summary>The one place where an input file is opened.</summary>
    private static Stream OpenPath(string path)
    {
        if (!PackedFiles.Exists(path))
        {
            throw new FileNotFoundException($"{path}: there is no such file.", path);
        }

        if (PackedFiles.Open(path) is { } packed)
        {
            return packed;
        }

        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        try
        {
            Storage.InputGuard.Reads(file.SafeFileHandle, path);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static FileStream Seekable(Stream source, bool owned) =>
        owned && source is FileStream { CanSeek: true } file ? file : Spool(source, owned);

    // A pipe can be read only once, and most work takes more than one look.
    private static FileStream Spool(Stream source, bool owned)
    {
        using Stream? toClose = owned ? source : null;
        var copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0);
        try
        {
            // The open handle keeps the content, and no way of ending the process can leave the file behind.
            File.Delete(copy.Name);
            source.CopyTo(copy, 1 << 20);
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private FileKind RecognizeOrClose()
    {
        try
        {
            return FileRecognizer.KindOf(this);
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}
