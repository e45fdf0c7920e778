namespace RGtd.Data;

/// <summary>Where the files of some work are, and how their text is written.</summary>
/// <param name="Encoding">The name of the encoding of text without a byte-order mark; null for UTF-8.</param>
/// <param name="Mark">The decimal mark of CSV files; null if each is to show its own.</param>
internal sealed record InputFiles(string? Encoding = null, DecimalMark? Mark = null)
{
    public static InputFiles OnDisk { get; } = new();

    /// <summary>The files of a job by their paths, which stand in for the disk.</summary>
    public IReadOnlyDictionary<string, byte[]>? Packed { get; init; }

    public bool Exists(string path) => Packed?.ContainsKey(path) ?? File.Exists(path);

    /// <summary>The one place where an input file is opened.</summary>
    public InputFile Open(string path)
    {
        if (Packed is null && Directory.Exists(path))
        {
            return new(path, content: null, this);
        }

        if (!Exists(path))
        {
            throw new FileNotFoundException($"{path}: there is no such file.", path);
        }

        if (Packed is not null)
        {
            return new(path, new MemoryStream(Packed[path]), this);
        }

        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        try
        {
            Storage.InputGuard.Reads(file.SafeFileHandle, path);
            return file.CanSeek ? new(path, file, this) : Open(path, file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Copies a stream such as a pipe, since some formats must be read from their end.</summary>
    public InputFile Open(string name, Stream source)
    {
        FileStream copy = NamelessFile.Create();
        try
        {
            source.CopyTo(copy, 1 << 20);
            return new(name, copy, this);
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }
}
