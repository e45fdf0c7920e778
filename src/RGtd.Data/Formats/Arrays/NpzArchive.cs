using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;

namespace RGtd.Data;

/// <summary>NumPy's .npz: a zip file of .npy arrays.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The archive holds only the stream, which its file closes.")]
internal sealed class NpzArchive
{
    // Deflate cannot pack tighter than this, so an entry that claims to is lying about its size.
    private const double BestRatio = 1040;

    private readonly InputFile _file;
    private readonly ZipArchive _zip;
    private readonly long _length;

    public NpzArchive(InputFile file)
    {
        Stream stream = file.Open();
        (_file, _length) = (file, stream.Length);
        _zip = Guarded(() => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        IEnumerable<string> files = Guarded(() => _zip.Entries).Select(entry => entry.FullName);
        Names = [.. files.Where(name => name.EndsWith(".npy", StringComparison.Ordinal)).Select(name => name[..^4])];
        if (Names.Length == 0)
        {
            throw file.Error(ForeignFormats.OfZip([.. _zip.Entries.Select(entry => entry.FullName)]));
        }
    }

    public string[] Names { get; }

    /// <summary>Whether a slash in a name stands for a group. The Python package says no, since it writes frames.</summary>
    public bool HasGroups => _zip.Comment != "rgtd: flat names";

    public string Listing => $"It has: {string.Join(", ", Names.Take(20))}.";

    public StoredArray Open(string name)
    {
        ZipArchiveEntry entry = _zip.GetEntry(name + ".npy") ?? _zip.GetEntry(name)
            ?? throw _file.Error($"there is no array {TextInput.Quote(name)}. {Listing}");
        StoredArray array = entry.Length >= 0 && entry.Length <= BestRatio * Math.Min(entry.CompressedLength, _length)
                        ? NpyArray.Describe(() => Guarded(entry.Open), entry.Length, $"{_file.Name}#{name}", entry.Crc32)
            : throw Damaged();
        return array with { Name = HasGroups ? name.Replace('/', '.') : name };
    }

    private InvalidDataException Damaged() => _file.Error("the .npz file is cut off or damaged.");

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or ArgumentException or NotSupportedException)
        {
            throw Damaged();
        }
    }
}
