using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>Seeded mutations of valid files. RGTD_FUZZ_CASES sets how many, for a longer hunt.</summary>
[TestClass]
[TestCategory("Fuzz")]
public sealed partial class FuzzTests
{
    private static readonly int Cases =
        int.Parse(Environment.GetEnvironmentVariable("RGTD_FUZZ_CASES") ?? "250", CultureInfo.InvariantCulture);

    private static readonly string[] Tokens =
    [
        "\"", ",", ";", "\n", "\r", "\t", " ", "[", "]", "{", "}", "[]", "null", "-", "0", "1e308", "1e-320", "999999",
        "NaN", "\\ud800", "#", "(", "'", "_0", "é", "\0", "true", "\"\"",
    ];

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
    [DataRow("stored/shard-1-of-2.json", "merge shard-2-of-2.json {}")]
    public void ADamagedFileGivesAnAnswerOrAClearError(string sample, string command)
    {
        using var scratch = new Scratch();
        byte[] original = File.ReadAllBytes(Sample.Path(sample));
        string path = scratch.Write(Path.GetFileName(sample), original);
        string[] arguments = Array.ConvertAll(command.Split(' '), word => word switch
        {
            "{}" => path,
            "toy.json" or "log.csv" => Sample.Path($"reference/{word}"),
            "shard-2-of-2.json" => Sample.Path($"stored/{word}"),
            _ => word,
        });

        // A command that failed on the whole file would pass on every damaged one.
        ToolRun.OfArguments(arguments).Succeeded();
        for (int seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            byte[] damaged = Path.GetExtension(sample) switch
            {
                ".npz" when seed % 2 == 0 => MutateInside(original, random),
                ".hdf5" or ".parquet" when seed % 4 > 0 => Overwrite(original, random),
                _ => Mutate(original, random),
            };
            File.WriteAllBytes(path, damaged);
            ToolRun run = ToolRun.OfArguments(arguments);
            string context = $"seed {seed}, exit code {run.Code}: {run.Error}{run.Output}";
            if (run.Code is 0 or 3)
            {
                AssertHasOnlyNumbers(run, arguments, context);
            }
            else
            {
                Assert.IsTrue(run.Code == 2 && IsClear(run.Error, scratch.Root), context);
            }
        }
    }

    [TestMethod]
    public void AParquetFooterWithoutAnEndIsRefused()
    {
        string log = Sample.Path("formats/endless-footer.parquet");
        ToolRun run = ChildProcess.Run(AppContext.BaseDirectory, ChildProcess.Tool, "solve", log, "--gamma", "0.9");
        Assert.AreEqual(2, run.Code);
        Assert.Contains("endless-footer.parquet: the Parquet file is cut off or damaged", run.Error);
    }

    [TestMethod]
    public void CellsParseAsTheRuntimeParsesThem()
    {
        var random = new Random(1);
        for (int i = 0; i < 400 * Cases; i++)
        {
            string text = i % 2 == 0 ? AnyNumber(random, format: i % 4 == 0 ? "R" : "E25") : NearlyANumber(random);
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            var column = new SeriesBuilder(ColumnMemory.Heap);
            column.AddText(text.Trim());
            Series cell = column.ToSeries("x", new("file", _ => text));
            Assert.AreEqual(isNumber ? value : double.NaN, cell.Kind == SeriesKind.Times ? double.NaN : cell[0], text);
        }
    }

    /// <summary>The runtime's own complaints about an argument or an index would tell a user nothing.</summary>
    private static bool IsClear(string error, string folder) =>
        ((string[])[folder, "features", "feature ", "shard"])
        .Any(subject => error.Contains(subject, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// JSON has no NaN. It has null for one in a list and leaves out a key that has one, so only the text of the same
    /// command can show the latter.
    /// </summary>
    private static void AssertHasOnlyNumbers(ToolRun run, string[] arguments, string context)
    {
        if (arguments is [.. var withoutJson, "--json"])
        {
            Assert.IsFalse(HasNullInAList(run.Json), context);
            run = ToolRun.OfArguments(withoutJson is ["solve", ..] ? [.. withoutJson, "--theory"] : withoutJson);
            Assert.IsNotEmpty(run.Output, run.Error);
        }

        Assert.DoesNotMatchRegex(NotFinite(), run.Output, context);
    }

    private static bool HasNullInAList(JsonNode? node) => node switch
    {
        JsonArray list => list.Any(item => item is null || HasNullInAList(item)),
        JsonObject members => members.Any(member => HasNullInAList(member.Value)),
        _ => false,
    };

    /// <summary>A number stands by itself, unlike a column's name that the damage has put such letters into.</summary>
    [GeneratedRegex(@"(?<=^|[\s\[(])-?(NaN|Infinity|∞)(?=$|[\s\]),.%])")]
    private static partial Regex NotFinite();

    private static string AnyNumber(Random random, string format) =>
        BitConverter.Int64BitsToDouble(random.NextInt64()).ToString(format, CultureInfo.InvariantCulture);

    private static string NearlyANumber(Random random) =>
        new(random.GetItems("0123456789012345678900000..eE-+_ ".AsSpan(), random.Next(1, 26)));

    private static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            // Headers decide the most, so the start of the file gets more than its share.
            int at = random.Next(random.Next(2) == 0 ? Math.Min(130, bytes.Count) : bytes.Count);
            int length = random.Next(Math.Min(30, bytes.Count - at));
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
