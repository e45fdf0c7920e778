using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;

namespace RGtd.Data;

/// <summary>The formats that are not read, each with a refusal that names it and says how to convert it.</summary>
internal static class ForeignFormats
{
    private const string SaveSheet = "Save the sheet as CSV.";
    private const string Unpack = "Unpack it first; of the compressed forms, only gzip is read.";
    private const string FromR = "write.csv(data, \"log.csv\", row.names = FALSE).";
    private const string FromTorch = "Load it with torch.load, and save its tensors with numpy.savez.";
    private const string FromFeather = "Convert it with pandas.read_feather(path).to_parquet(\"log.parquet\").";

    /// <summary>Where the bytes stand that mark a format. They are Latin-1 text, with bars between choices.</summary>
    private static readonly (int Offset, string Mark, string Format, string Advice)[] Marks =
    [
        (0, "\u00D0\u00CF\u0011\u00E0", "an Excel workbook (.xls) or another Office file", SaveSheet),
        (0, "\u0080\u0002\u008A\nl\u00FC", "a PyTorch file", FromTorch),
        (0, "RDX2\n|RDX3\n|RDA2\n|RDA3\n", "an RData file", "In R, load() it and call " + FromR),
        (0, "X\n\0\0\0", "an R object (.rds)", "In R, read it with readRDS() and call " + FromR),
        (0, "ARROW1\0|FEA1\0", "a Feather (Arrow) file", FromFeather),
        (0, "\u00FF\u00FF\u00FF\u00FF", "an Arrow stream", "Read it with pyarrow.ipc.open_stream and save Parquet."),
        (0, "MATLAB 5.0 MAT|MATLAB 7.3 MAT", "a MATLAB file", "Save a table with writetable or parquetwrite."),
        (0, "SQLite format 3\0", "an SQLite database", "Export it: sqlite3 -header -csv FILE 'select * from TABLE'."),
        (8, "DUCK@\0", "a DuckDB database", "Export it with COPY name TO 'log.parquet'."),
        (0, "Obj\u0001", "an Avro file", "Convert it with polars.read_avro(path).write_parquet(\"log.parquet\")."),
        (0, "<stata_dta>", "a Stata file", "In Stata, save it with export delimited."),
        (0, "$FL2@(#)", "an SPSS file", "Convert it with pandas.read_spss(path).to_csv(\"log.csv\")."),
        (4, "1AY&SY", "a bzip2 file (bunzip2)", Unpack),
        (0, "\u00FD7zXZ\0", "an xz file (unxz)", Unpack),
        (0, "(\u00B5/\u00FD", "a Zstandard file (unzstd)", Unpack),
        (0, "\u0004\"M\u0018", "an LZ4 file (unlz4)", Unpack),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        (257, "ustar\0|ustar  \0", "a tar archive", "Unpack it first, with tar -xf."),
        (257, "ustar  \0", "a tar archive", "Unpack it first, with tar -xf."),
        (0, "version https://git-lfs", "a Git LFS pointer", "Fetch the data with git lfs pull."),
    ];

    /// <summary>The refusal for a file that begins with these bytes; null if they mark none of these formats.</summary>
    public static string? Of(byte[] head)
    {
        string text = Encoding.Latin1.GetString(head);
        bool Has(int offset, string mark) => text.Length > offset && text.AsSpan(offset).StartsWith(mark);
        return Array.Find(Marks, each => each.Mark.Split('|').Any(mark => Has(each.Offset, mark))) switch
        {
            { Format: { } format, Advice: var advice } => Refusal(format, advice),
            _ when IsTfRecord(head) => Refusal("a TFRecord file", "Convert it with tf.data and numpy.savez."),
            _ when head is [0x80, <= 5, ..] => "this is a Python pickle, which is not read because it can hold code. "
                + "Load it in Python, and save a table with to_parquet or arrays with numpy.savez.",
            _ => null,
        };
    }

    /// <summary>The refusal for a zip file that has these entries, and no NumPy arrays.</summary>
    public static string OfZip(ZipArchiveEntry[] entries)
    {
        bool Has(string end) => entries.Any(entry => entry.FullName.EndsWith(end, StringComparison.OrdinalIgnoreCase));
        return entries switch
        {
            _ when Has("xl/workbook.xml") || Has("xl/workbook.bin") => Refusal("an Excel workbook", SaveSheet),
            _ when Has("mimetype") && Has("content.xml") => Refusal("an OpenDocument workbook", SaveSheet),
            _ when Has("/data.pkl") => Refusal("a PyTorch file", FromTorch),
            _ => Refusal("a zip file without NumPy arrays", "Unzip it, and give the file or the folder that it holds."),
        };
    }

    private static string Refusal(string format, string advice) => $"this is {format}, which is not read. {advice}";

    /// <summary>A record begins with its length and the masked CRC-32C of that length.</summary>
    private static bool IsTfRecord(ReadOnlySpan<byte> head)
    {
        if (head.Length < 12)
        {
            return false;
        }

        uint crc = ~BitOperations.Crc32C(uint.MaxValue, BinaryPrimitives.ReadUInt64LittleEndian(head));
        uint masked = BitOperations.RotateRight(crc, 15) + 0xA282EAD8;
        return masked == BinaryPrimitives.ReadUInt32LittleEndian(head[8..]);
    }
}
