using System.IO.Compression;

namespace RGtd.Data;

/// <summary>NumPy's .npz: a zip file of .npy arrays. It needs no closing, since the file owns the stream.</summary>
internal static class NpzArchive
{
    public static ZipArchiveEntry[] Arrays(InputFile file)
    {
        ZipArchiveEntry[] entries = file.Guarded(
            "the .npz file", () => new ZipArchive(file.Open(), ZipArchiveMode.Read, leaveOpen: true).Entries.ToArray());
        ZipArchiveEntry[] arrays = Array.FindAll(entries, entry => Path.GetExtension(entry.FullName) == ".npy");
        return arrays.Length > 0 ? arrays : throw file.Error(ForeignFormats.OfZip(entries));
    }

    public static string NameOf(ZipArchiveEntry array) => array.FullName[..^".npy".Length];

    public static StoredArray Open(InputFile file, ZipArchiveEntry array)
    {
        // A slash in a name stands for a group, but not in a frame from the Python package.
        string name = array.Archive.Comment == "rgtd: flat names" ? NameOf(array) : NameOf(array).Replace('/', '.');
        double mostBytes = StoredArray.BestPacking * Math.Min(array.CompressedLength, file.Length);
        return array.Length >= 0 && array.Length <= mostBytes
            ? NpyArray.Describe(file, array) with { Name = name }
            : throw file.Error("the .npz file is cut off or damaged.");
    }
}
