namespace RGtd.Data;

internal enum FileKind
{
    Text,
    Json,
    Parquet,
    Npy,
    Npz,
}

/// <summary>A file that can be read from its start any number of times, known by its content and not by its name.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly FileStream _file;
    private Cursor? _latest;

    public InputFile(string path)
        : this(path, File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0)
            : throw new FileNotFoundException($"{path}: {(Directory.Exists(path) ? "this is a folder, not a file" : "there is no such file")}.", path), owned: true)
    {
    }

    public InputFile(string name, Stream source, bool owned = false)
    {
        Name = name;
        _file = owned && source is FileStream { CanSeek: true } file ? file : Spool(source, owned);
        try
        {
            Storage.InputGuard.Reads(_file.SafeFileHandle, name);
            Kind = Recognize();
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public string Name { get; }

    public FileKind Kind { get; }

    public long Length => _file.Length;

    /// <summary>The share of the file that the latest reader has read.</summary>
    public double Position => (double)(_latest?.Position ?? 0) / Math.Max(1, _latest?.Length ?? 0);

    private bool IsGzip => Head(new Cursor(_file)) is [0x1F, 0x8B, ..];

    public InvalidDataException Error(string what) => new($"{Name}: {what}");

    /// <summary>The content, unpacked if it is gzip.</summary>
    public Stream Open() => IsGzip ? new WholeGzipStream(_latest = new(_file), this) : _latest = new(_file);

    public void Dispose() => _file.Dispose();

    private static byte[] Head(Stream stream)
    {
        using (stream)
        {
            byte[] head = new byte[8];
            return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        }
    }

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

    private FileKind Recognize()
    {
        FileKind kind = Head(Open()) switch
        {
            [] => throw Error("the file is empty."),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => FileKind.Parquet,
            [(byte)'P', (byte)'K', 3 or 5, ..] => FileKind.Npz,
            [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => FileKind.Npy,
            [0x80, <= 5, ..] => throw Error("this is a Python pickle, which is not read because it can hold code. Save the data as CSV, Parquet or .npz."),
            _ => FileKind.Text,
        };
        if (kind == FileKind.Text)
        {
            using TextReader text = TextInput.Open(this);
            string start = TextInput.ReadUpTo(text, 4096).TrimStart();
            return start.Contains('\0', StringComparison.Ordinal) ? throw Error("this is neither text nor a format that RGtd reads (CSV, JSON, JSON Lines, Parquet, .npy, .npz, gzip).")
                : start.StartsWith("```", StringComparison.Ordinal) && start.Split('\n') is [_, ['{', ..], ..] ? throw Error("the JSON stands in a Markdown code fence. Remove the lines with ```.")
                : start is ['{', ..] or ['/', '/' or '*', ..] || (start is ['[', .. var rest] && rest.TrimStart() is ['{', ..]) ? FileKind.Json : kind;
        }

        return IsGzip ? throw Error("only text files are read through gzip. Unpack this one first.") : kind;
    }

    /// <summary>A position of its own in the file, which it leaves open.</summary>
    private sealed class Cursor(FileStream file) : ReadOnlyStream
    {
        public override bool CanSeek => true;

        public override long Length { get; } = file.Length;

        public override long Position { get; set; }

        public override int Read(Span<byte> buffer)
        {
            int count = RandomAccess.Read(file.SafeFileHandle, buffer[..(int)Math.Clamp(Length - Position, 0, buffer.Length)], Position);
            Position += count;
            return count;
        }

        // Parquet.Net takes the usual −1 for data, and reads on for ever.
        public override int ReadByte()
        {
            Span<byte> one = stackalloc byte[1];
            ReadExactly(one);
            return one[0];
        }

        public override long Seek(long offset, SeekOrigin origin)
        {
            long target = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };
            return Position = target >= 0 ? target : throw new IOException("An offset points before the start of the file.");
        }
    }
}
