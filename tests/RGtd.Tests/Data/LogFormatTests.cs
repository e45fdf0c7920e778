using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace RGtd.Tests;

[TestClass]
public sealed class LogFormatTests
{
    private static readonly string Log = File.ReadAllText(Sample.Log).ReplaceLineEndings("\n");

    private static readonly Dictionary<string, Func<string, string>> Spellings = new()
    {
        ["plain"] = text => text,
        ["CRLF"] = text => text.ReplaceLineEndings("\r\n"),
        ["CR"] = text => text.Replace('\n', '\r'),
        ["no last line break"] = text => text.TrimEnd(),
        ["semicolons and decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["tabs and decimal commas"] = text => text.Replace(',', '\t').Replace('.', ','),
        ["quoted decimal commas"] = text => Edit(text, "[^,\n]+", "\"$0\"").Replace('.', ','),
        ["spaces"] = text => text.Replace(",", " , ", StringComparison.Ordinal),
        ["numpy.savetxt"] = text => "# " + text.Replace(',', ' '),
        ["capitals and words"] = text => text.ToUpperInvariant().Replace('_', ' '),
        ["empty rows"] = text => "\n" + text.Replace("\n", "\n,,,\n  \n", StringComparison.Ordinal),
        ["title"] = text => "Größe; export of März, 2026\n\n" + text,
        ["pandas index"] = text => Prefixed(text, header: ",", row => $"{row - 1},"),
        ["R's row names"] = text => Prefixed(text, header: "", row => $"\"{row}\","),
        ["tuples"] = text => Edit(
            Edit(text, "^((?:[^,]+,){2}[^,]+),((?:[^,]+,){2}[^,]+),", "\"($1)\",\"($2)\","),
            "^\"\\(phi_0.*next_phi_2\\)\"",
            "phi,next_phi"),
        ["words as flags"] = text => Edit(Edit(text, ",0$", ",FALSE"), ",1$", ",True"),
        ["1.0 as a flag"] = text => Edit(text, ",([01])$", ",$1.0"),
        ["other names"] = text =>
            Edit(Edit(Edit(text, "next_phi", "new_obs"), "phi", "obs"), "reward,rho,terminated", "r,rho,done"),
        ["a note over two lines"] = text => Edit(text, "(?<=.)$", ",\"a \"\"note\"\", é\nand more\""),
        ["nothing after termination"] = text => Edit(text, "^((?:[^,]+,){3})(?:[^,\n]+,){3}(.*,1)$", "$1,NaN,,$2"),
    };

    public static IEnumerable<string> SpellingNames => Spellings.Keys;

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    [TestMethod]
    [DynamicData(nameof(SpellingNames))]
    public void ALogReadsTheSameHoweverItWasSaved(string spelling)
    {
        using var scratch = new Scratch();
        string text = Spellings[spelling](Log);
        Assert.IsTrue(spelling == "plain" || text != Log);
        Encoding[] marked = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        (Encoding, string?)[] unmarked =
            [(new UTF8Encoding(false), null), (new UnicodeEncoding(false, false), "utf-16"),
                (Encoding.Latin1, "windows-1252")];
        foreach ((Encoding encoding, string? name) in marked.Select(each => (each, (string?)null)).Concat(unmarked))
        {
            byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
            byte[] packed = [.. Gzip(bytes[..100]), .. Gzip(bytes[100..])];
            Sample.AssertIsReferenceLog(scratch.Write("log.csv", bytes), new() { Encoding = name });
            Sample.AssertIsReferenceLog(scratch.Write("log.csv.gz", packed), new() { Encoding = name });
        }
    }

    /// <summary>These were written by NumPy, h5py, pandas, DuckDB and Apache Arrow.</summary>
    [TestMethod]
    [DataRow("log.npz")]
    [DataRow("log-fortran-big-endian.npz")]
    [DataRow("log.jsonl")]
    [DataRow("log-pandas-lists.csv")]
    [DataRow("log-flat.parquet")]
    [DataRow("log-lists.parquet")]
    [DataRow("log-row-groups.parquet")]
    [DataRow("../layouts/d4rl.hdf5")]
    [DataRow("../layouts/latest.hdf5")]
    public void EachFormatReadsTheSameFromAFileAndFromStandardInput(string name)
    {
        string path = Sample.Path("formats/" + name);
        Sample.AssertIsReferenceLog(path);
        ToolRun ofFile = ToolRun.Of("solve {} --gamma 0.9 --c 2", path).Succeeded();
        ToolRun ofPipe = ToolRun.WithInput(File.ReadAllBytes(path), "solve - --gamma 0.9 --c 2");
        Assert.AreEqual(ofFile.Output, ofPipe.Output);
    }

    [TestMethod]
    public void AnyColumnCanBeMapped()
    {
        using var scratch = new Scratch();
        const string Header = "höhe,breite,tiefe,n1,n2,n3,ertrag,gewicht,ende";
        string text = Header + Log[Log.IndexOf('\n', StringComparison.Ordinal)..];
        string path = scratch.Write("log.csv", Encoding.Latin1.GetBytes(text));
        var columns = new Dictionary<string, string>
        {
            ["phi"] = "höhe,breite,tiefe",
            ["next_phi"] = "n",
            ["reward"] = "ertrag",
            ["rho"] = "Gewicht",
            ["terminated"] = "ende",
        };
        Sample.AssertIsReferenceLog(path, new() { Columns = columns, Encoding = "latin1" });
        Expect.Refusal<InvalidDataException>(() => LogFile.Open(path), "line 1: this is not UTF-8", "--encoding");
    }

    [TestMethod]
    public void ARatioInsideAParquetStructIsNoticedAndCanBeMapped()
    {
        string path = Sample.Path("formats/log-struct.parquet");
        Expect.Refusal<InvalidDataException>(() => LogFile.Open(path), "'info.rho' looks like rho");
        Sample.AssertIsReferenceLog(path, new() { Columns = new Dictionary<string, string> { ["rho"] = "info.rho" } });
    }

    [TestMethod]
    public void ALargeLogIsReadWholeAndInOrderAndItsErrorsKeepTheirLine()
    {
        // Several threads parse it.
        using var scratch = new Scratch();
        string body = Log[(Log.IndexOf('\n', StringComparison.Ordinal) + 1)..];
        string text = Log + string.Concat(Enumerable.Repeat(body, 4999));
        const string Flags = "--gamma 0.9 --algorithm td --step-size 1/(k+30) --accept RGTD115 --no-intercept --json";
        var large = ToolRun.Of($"learn {{}} {Flags}", scratch.Write("log.csv", text)).Succeeded().Json;
        var repeated = ToolRun.Of($"learn {{}} {Flags} --epochs 5000", Sample.Log).Succeeded().Json;

        Assert.AreEqual(100_000, (int)large["transitions"]!);
        Expect.Identical(repeated["results"]![0]!["theta"].Numbers(), large["results"]![0]!["theta"].Numbers());
        string withBadEnd = scratch.Write("log.csv", text + "1,1,1,1,1,1,x,1,0\n");
        Assert.Contains("line 100002, reward: 'x'", ToolRun.Of($"learn {{}} {Flags}", withBadEnd).Error);
    }

    [TestMethod]
    public void NumPyArraysAreReadInEveryTypeAndOrder()
    {
        IEnumerable<string> names =
            from type in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1".Split(' ')
            from bytes in (string[])["little", "big"]
            from order in "CF"
            select $"{type}-{bytes}-{order}";
        foreach (string name in names)
        {
            NumberArray array = Arrays.Load(Sample.Path("formats/types.npz#" + name));
            Assert.AreEqual("[2][3][4]", array.ShapeText);
            double Stored(int i) => name[0] switch { 'u' => i, 'b' => i > 5 ? 1 : 0, _ => i - 5 };
            Expect.Identical(Enumerable.Range(0, 24).Select(Stored), array.Values, name);
        }

        static NumberArray Load(string array) => Arrays.Load(Sample.Path($"formats/types.npz#{array}"));
        Expect.Refusal<InvalidDataException>(() => Load("objects"), "pickled");
        Expect.Refusal<InvalidDataException>(() => Load("complex"), "its type");
        Expect.Refusal<InvalidDataException>(() => Load("other"), "no array 'other'");
    }

    [TestMethod]
    [DataRow("1,0.5\n2,3\n")]
    [DataRow("a,b\n1,0.5\n2,3\n")]
    [DataRow("My features\n\nphi_1;phi_0;name\n0,5;1;low\n3;2;high\n")]
    [DataRow(",0,1\n0,1,0.5\n1,2,3\n")]
    [DataRow("s,1,0\n1,3,2\n0,0.5,1\n")]
    [DataRow("state,x,y\n1,2,3\n0,1,0.5\n")]
    [DataRow("1.0e+00 5.0e-01\n2.0e+00 3.0e+00\n")]
    [DataRow("0,1\n1,0.5\n2,3\n")]
    public void ATableReadsTheSameHoweverItWasSaved(string text)
    {
        using var scratch = new Scratch();
        Expect.Identical([1, 0.5, 2, 3], Arrays.Load(scratch.Write("table.csv", text), expectedRows: 2).Values);
    }

    [TestMethod]
    public void PolicyTablesLetOneLogEvaluateSeveralPolicies()
    {
        // One state and one step: the value is the target's mean reward, as the log follows the behavior exactly.
        using var scratch = new Scratch();
        const string Rows = "0,0,10,1,1,0.25\n0,1,2,1,1,0.75\n0,1,2,1,1,0.75\n0,1,2,1,1,0.75\n";
        string log = scratch.Write("log.csv", "s,a,r,sp,done,action_prob\n" + Rows);
        double Value(string target, string? behavior = null)
        {
            string? behaviorTable = behavior is null ? null : scratch.Write("mu.csv", behavior);
            string targetTable = scratch.Write("pi.csv", target);
            var options = new LogOptions { TargetPolicy = targetTable, BehaviorPolicy = behaviorTable };
            using LogFile file = LogFile.Open(log, options);
            return Solver.SolveLog(file, 1).ClosedForm.Limit[0];
        }

        Expect.Close([6, 9.2, 4], [Value("0.5,0.5\n"), Value("0.9,0.1\n"), Value("0.5,0.5\n", "0.5,0.5\n")], 1e-12);
    }

    private static string Edit(string text, string pattern, string replacement) =>
        Regex.Replace(text, pattern, replacement, RegexOptions.Multiline);

    private static string Prefixed(string text, string header, Func<int, string> ofRow)
    {
        string WithPrefix(string line, int row) => $"{(row == 0 ? header : ofRow(row))}{line}\n";
        return string.Concat(text.TrimEnd().Split('\n').Select(WithPrefix));
    }
}
