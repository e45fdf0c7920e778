using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;

namespace RGtd.Data;

/// <summary>NumPy's .npz: a zip file of .npy arrays.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The archive holds only the stream, which its file closes.")]
internal sealed class NpzArchive
{
    private readonly InputFile _file;
    private readonly ZipArchive _zip;

    public NpzArchive(InputFile file)
    {
        _file = file;
        _zip = Guarded(() => new ZipArchive(file.Open(), ZipArchiveMode.Read, leaveOpen: true));
        IEnumerable<string> files = Guarded(() => _zip.Entries).Select(entry => entry.FullName);
        Names = [.. files.Where(name => name.EndsWith(".npy", StringComparison.Ordinal)).Select(name => name[..^4])];
        if (Names.Length == 0)
        {
            throw file.Error(ForeignFormats.OfZip([.. _zip.Entries.Select(entry => entry.FullName)]));
        }
    }

    public string[] Names { get; }

    public List<StoredArray> Arrays => [.. Names.Select(Open)];

    /// <summary>Whether a slash in a name stands for a group. In a frame from the Python package it does not.</summary>
    public bool HasGroups => _zip.Comment != "rgtd: flat names";

    public string Listing => $"It has: {string.Join(", ", Names.Take(20))}.";

    public StoredArray Open(string name)
    {
        ZipArchiveEntry entry = _zip.GetEntry(name + ".npy") ?? _zip.GetEntry(name)
            ?? throw _file.Error($"there is no array {TextInput.Quote(name)}. {Listing}");
        if (entry.Length < 0 || entry.Length > StoredArray.BestPacking * Math.Min(entry.CompressedLength, _file.Length))
        {
            throw Damaged();
        }

        var array = NpyArray.Describe(() => Guarded(entry.Open), entry.Length, $"{_file.Name}#{name}", entry.Crc32);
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
