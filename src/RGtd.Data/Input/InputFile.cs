using System.IO.Compression;

namespace RGtd.Data;

/// <summary>An open file, known by its content and not by its name. It may also be a folder of parts.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly Stream? _content;

    /// <param name="name">What to call it.</param>
    /// <param name="content">A stream that can seek, which is closed with this; null for a folder.</param>
    /// <param name="files">Where it is from.</param>
    public InputFile(string name, Stream? content, InputFiles files)
    {
        Name = name;
        Files = files;
        _content = content;
        Length = content?.Length ?? 0;
        content?.Position = 0;
        IsGzip = content?.ReadByte() == 0x1F && content.ReadByte() == 0x8B;
        Kind = content is null ? FileKind.Folder : FileRecognizer.KindOf(this);
    }

    public string Name { get; }

    public InputFiles Files { get; }

    public FileKind Kind { get; }

    public bool IsGzip { get; }

    /// <summary>The file as delimited text. Once this is used, the file must not be opened in another way.</summary>
    public CsvFile Csv => field ??= new(this);

    /// <summary>The start of a text file, from its first character that is no space.</summary>
    public string Head => field ??= new TextInput(this).ReadUpTo(FileRecognizer.HeadLength).TrimStart();

    /// <summary>Its bytes, as they are stored.</summary>
    public long Length { get; }

    /// <summary>Gets the share of the file that has been read, every so often. It may throw to stop that.</summary>
    public Action<double> OnProgress { get; set; } = _ => { };

    public void ReportProgress() => OnProgress((double)_content!.Position / Length);

    public InvalidDataException Error(string what) => new($"{Name}: {what}");

    /// <summary>The content from its start, unpacked if it is gzip. It needs no closing.</summary>
    public Stream Open()
    {
        Stream content = _content ?? throw Error("this is a folder, not a file.");
        content.Position = 0;
        return IsGzip ? new GZipStream(content, CompressionMode.Decompress, leaveOpen: true) : content;
    }

    /// <summary>Reads from <see cref="Open"/>, and says which file is at fault if that fails.</summary>
    public T Unpacking<T>(Func<T> read) => IsGzip ? Guarded("the gzip data", read) : read();

    /// <summary>Calls a library, which throws all kinds of exceptions on a damaged file.</summary>
    /// <param name="what">The file or a part of it, as the subject of a sentence.</param>
    /// <param name="read">It throws <see cref="NotSupportedException"/> for what is sound, but cannot be read.</param>
    /// <param name="limitation">Why a sound file cannot be read, where the library throws something else.</param>
    public T Guarded<T>(string what, Func<T> read, Func<Exception, string?>? limitation = null)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Exception cause = error.GetBaseException();
            string words = cause.Message.ReplaceLineEndings(" ");
            bool isSound = cause is NotSupportedException or OutOfMemoryException or IOException
                && cause is not EndOfStreamException;
            string? why = limitation?.Invoke(cause) ?? (isSound ? words : null);
            throw Error(why is null ? $"{what} is cut off or damaged. {words}" : $"{what} cannot be read: {why}");
        }
    }

    public void Dispose() => _content?.Dispose();
}
