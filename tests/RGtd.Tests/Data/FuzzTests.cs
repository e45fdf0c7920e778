using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace RGtd.Tests;

/// <summary>Seeded mutations of valid files. RGTD_FUZZ_CASES sets how many, for a longer hunt.</summary>
[TestClass]
[TestCategory("Fuzz")]
public sealed class FuzzTests
{
    private static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("RGTD_FUZZ_CASES") ?? "250", CultureInfo.InvariantCulture);

    private static readonly string[] Tokens =
        ["\"", ",", ";", "\n", "\r", "\t", " ", "[", "]", "{", "}", "[]", "null", "-", "0", "1e308", "1e-320", "999999", "NaN", "\\ud800", "#", "(", "'", "_0", "é", "\0", "true", "\"\""];

    [TestMethod]
    [DataRow("reference/log.csv", "solve {} --gamma 0.9")]
    [DataRow("formats/log-pandas-lists.csv", "learn {} --gamma 0.9 --algorithm td --step-size 0.1")]
    [DataRow("formats/log.jsonl", "solve {} --gamma 0.9 --json")]
    [DataRow("formats/log.npz", "solve {} --gamma 0.9 --json")]
    [DataRow("formats/log-fortran-big-endian.npz", "solve {} --gamma 0.9 --json")]
    [DataRow("formats/log-flat.parquet", "solve {} --gamma 0.9 --json")]
    [DataRow("formats/log-lists.parquet", "solve {} --gamma 0.9 --json")]
    [DataRow("cases/batch-per-line/one.json", "learn {} --gamma 0.9 --algorithm td --step-size 0.1")]
    [DataRow("cases/replay-buffer-3d/buf.npz", "solve {} --gamma 0.9 --json")]
    [DataRow("layouts/d4rl.hdf5", "solve {} --gamma 0.9 --json")]
    [DataRow("layouts/latest.hdf5", "solve {} --gamma 0.9 --json")]
    [DataRow("cases/minari/main_data.hdf5", "solve {} --gamma 0.9 --on-policy --json")]
    [DataRow("formats/table.npy", "solve toy.json --features {} --json")]
    [DataRow("formats/table.csv", "solve toy.json --features {} --json")]
    [DataRow("formats/edges.csv", "solve {} --gamma 1 --json")]
    [DataRow("reference/toy.json", "solve {} --json")]
    [DataRow("reference/regular.json", "run {} --runs 2 --steps 20 --json")]
    [DataRow("stored/model-v1.json", "learn log.csv --resume {}")]
    [DataRow("stored/shard-1-of-2.json", "merge {}")]
    public void ADamagedFileGivesAnAnswerOrAClearError(string sample, string command)
    {
        using var scratch = new Scratch();
        byte[] original = File.ReadAllBytes(Sample.Path(sample));
        string[] others = [.. command.Split(' ').Where(word => word is "toy.json" or "log.csv").Select(name => Sample.Path("reference/" + name))];
        command = command.Replace("toy.json", "{}", StringComparison.Ordinal).Replace("log.csv", "{}", StringComparison.Ordinal);
        for (int seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            byte[] damaged = Path.GetExtension(sample) switch
            {
                ".npz" when seed % 2 == 0 => MutateInside(original, random),
                ".hdf5" or ".parquet" when seed % 4 > 0 => Overwrite(original, random),
                _ => Mutate(original, random),
            };
            ToolRun run = ToolRun.Of(command, [.. others, scratch.Write(Path.GetFileName(sample), damaged)]);

            // The runtime's own complaints about an argument or an index would tell a user nothing.
            bool isClear = run.Code == 2 && (run.Error.Contains(scratch.Root, StringComparison.Ordinal) || run.Error.Contains("features", StringComparison.Ordinal) || run.Error.Contains("feature ", StringComparison.Ordinal) || run.Error.Contains("shard", StringComparison.OrdinalIgnoreCase));
            Assert.IsTrue(run.Code is 0 or 3 ? !run.Output.Contains(" NaN", StringComparison.Ordinal) : isClear, $"seed {seed}, exit code {run.Code}: {run.Error}{run.Output}");
        }
    }

    [TestMethod]
    public void AParquetFooterWithoutAnEndIsRefused()
    {
        ToolRun run = ChildProcess.Run(AppContext.BaseDirectory, ChildProcess.Tool, "solve", Sample.Path("formats/endless-footer.parquet"), "--gamma", "0.9");
        Assert.AreEqual(2, run.Code);
        Assert.Contains("endless-footer.parquet: the Parquet file is cut off or damaged", run.Error);
    }

    [TestMethod]
    public void CellsParseAsTheRuntimeParsesThem()
    {
        var random = new Random(1);
        var parser = new CellParser(new(',', '.'));
        for (int i = 0; i < 400 * Cases; i++)
        {
            string text = i % 2 == 0
                ? BitConverter.Int64BitsToDouble(random.NextInt64()).ToString(i % 4 == 0 ? "R" : "E25", CultureInfo.InvariantCulture)
                : new(random.GetItems("0123456789012345678900000..,eE-+_ ".AsSpan(), random.Next(1, 26)));
            Assert.AreEqual(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN, parser.Parse(text), text);
        }
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            // Headers decide the most, so the start of the file gets more than its share.
            int at = random.Next(random.Next(2) == 0 ? Math.Min(130, bytes.Count) : bytes.Count), length = random.Next(Math.Min(30, bytes.Count - at));
            switch (random.Next(6))
            {
                case 0: bytes[at] = (byte)random.Next(256); break;
                case 1: bytes[at] = (byte)Tokens[random.Next(Tokens.Length)][0]; break;
                case 2: bytes.InsertRange(at, Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)])); break;
                case 3: bytes.RemoveRange(at, length); break;
                case 4: bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length)); break;
                default: bytes.RemoveRange(at, random.Next(4) == 0 ? bytes.Count - at : 1); break;
            }
        }

        return [.. bytes];
    }

    /// <summary>Changes bytes in place, so that the addresses in a binary file still lead somewhere.</summary>
    private static byte[] Overwrite(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            // Much of such a file is padding, so the search is for a byte that is in use.
            int at = random.Next(bytes.Length);
            at += Math.Max(0, bytes.AsSpan(at).IndexOfAnyExcept((byte)0)) + random.Next(4);
            bytes[at % bytes.Length] = (byte)random.Next(256);
        }

        return bytes;
    }

    /// <summary>Damages one array and packs it again, so that the damage gets past the checksum.</summary>
    private static byte[] MutateInside(byte[] original, Random random)
    {
        using var stream = new MemoryStream();
        stream.Write(original);
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream entry = zip.Entries[random.Next(zip.Entries.Count)].Open();
            byte[] bytes = new byte[entry.Length];
            entry.ReadExactly(bytes);
            entry.SetLength(0);
            entry.Write(Mutate(bytes, random));
        }

        return stream.ToArray();
    }
}
