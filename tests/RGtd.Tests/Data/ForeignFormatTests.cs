using System.IO.Compression;

namespace RGtd.Tests;

[TestClass]
public sealed class ForeignFormatTests
{
    [TestMethod]
    [DataRow("D0CF11E0A1B11AE1", "Excel workbook", "as CSV")]
    [DataRow("8004950A00", "pickle", "to_parquet")]
    [DataRow("524458330A580A", "RData", "write.csv")]
    [DataRow("580A00000003", ".rds", "readRDS")]
    [DataRow("4152524F57310000", "Feather", "read_feather")]
    [DataRow("4D41544C414220372E33204D41542D66696C65", "MATLAB", "writetable")]
    [DataRow("53514C69746520666F726D6174203300", "SQLite", "sqlite3")]
    [DataRow("425A6839314159265359", "bzip2", "Unpack")]
    [DataRow("FD377A585A00", "xz", "Unpack")]
    [DataRow("28B52FFD", "Zstandard", "Unpack")]
    [DataRow("000000000000000029039807", "TFRecord", "numpy.savez")]
    public void AFormatThatIsNotReadIsNamedWithAWayToConvertIt(string start, string format, string advice)
    {
        byte[] bytes = Convert.FromHexString(start);
        Expect.Refusal<InvalidDataException>(() => Solve(bytes), format, advice);
        Expect.Refusal<InvalidDataException>(() => Solve(LogFormatTests.Gzip(bytes)), format, advice);
    }

    [TestMethod]
    [DataRow("xl/workbook.xml", "Excel workbook")]
    [DataRow("mimetype content.xml", "OpenDocument workbook")]
    [DataRow("log/data.pkl", "torch.load")]
    [DataRow("log.csv", "Unzip it")]
    public void AZipFileIsKnownByItsEntries(string entries, string phrase)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Array.ForEach(entries.Split(' '), entry => zip.CreateEntry(entry));
        }

        Expect.Refusal<InvalidDataException>(() => Solve(bytes.ToArray()), phrase);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(512)]
    [DataRow(100_000)]
    public void ZerosAfterGzipArePaddingButMendNoCut(int count)
    {
        using var scratch = new Scratch();
        byte[] gzip = LogFormatTests.Gzip(File.ReadAllBytes(Sample.Log));
        byte[] zeros = new byte[count];
        Sample.AssertIsReferenceLog(scratch.Write("log.csv.gz", [.. gzip, .. zeros]));

        Assert.Throws<InvalidDataException>(() => Solve([.. gzip[..^20], .. zeros]));
    }

    private static void Solve(byte[] bytes)
    {
        using var stream = new MemoryStream(bytes);
        using LogFile log = LogFile.FromStream(stream, "log");
        Solver.SolveLog(log, 0.9);
    }
}
