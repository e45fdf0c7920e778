using System.Text;

namespace RGtd.Tests;

/// <summary>How a file's bytes become a log: once, in view of the user, and without a loss.</summary>
[TestClass]
public sealed class ReadingTests
{
    [TestMethod]
    public void SolvingReadsTheSampleOnce()
    {
        using var input = new WatchedStream(File.ReadAllBytes(Sample.OfTheManual("pumps.csv")));
        using var file = new InputFile("pumps.csv", input, InputFiles.OnDisk);
        Dictionary<string, string> columns = new() { ["phi"] = "wear,load,site", ["target_action"] = "careful" };

        using LogFile log = LogFile.Read(file, new() { Columns = columns, EstimateBehavior = true });
        Solution solution = Solver.SolveLog(log, 0.9);
        Solution withTraces = Solver.SolveLog(log, 0.9, new() { TraceDecay = 0.9 });

        // The start of a file is also looked at to tell its format, so it is the last byte that counts.
        Assert.AreNotEqual(solution.StartValue!.Estimate, withTraces.StartValue!.Estimate);
        Assert.AreEqual(1, input.TimesAtEnd);
    }

    [TestMethod]
    public void ProgressRisesAndCancellingStopsTheReading()
    {
        string rows = string.Concat(Enumerable.Range(0, 600_000).Select(row => Invariant($"{row % 7},1.5,0\n")));
        using var input = new WatchedStream(Encoding.UTF8.GetBytes($"s,r,done\n{rows}"));
        using var stop = new CancellationTokenSource();
        List<double> shares = [];
        void Note(double share)
        {
            shares.Add(share);
            if (share > 0.3)
            {
                stop.Cancel();
            }
        }

        var options = new LogOptions { Progress = new Listener(Note), Cancellation = stop.Token };
        using var file = new InputFile("log.csv", input, InputFiles.OnDisk);
        Assert.Throws<OperationCanceledException>(() => LogFile.Read(file, options));

        Assert.IsGreaterThan(1, shares.Count);
        CollectionAssert.AreEqual(shares.Order().ToList(), shares);
        Assert.AreEqual(0, input.TimesAtEnd);
    }

    [TestMethod]
    public void ColumnsPastTheBudgetKeepTheirValuesApart()
    {
        var memory = new ColumnMemory(budget: 1000);
        LargeArray<double>[] columns = [.. Enumerable.Range(1, 4).Select(n => memory.Array(100, row => row / 4.0 * n))];
        Expect.Identical([1237.5, 2475, 3712.5, 4950], columns.Select(column => column.Span.ToArray().Sum()));
    }

    [TestMethod]
    [DataRow("utf-8", "", new byte[] { 0xE9 })]
    [DataRow("utf-8", "--encoding windows-1252", new byte[] { 0xE9 })]
    [DataRow("utf-16", "", new byte[] { 0x00, 0xD8 })]
    public void BadBytesAfterAByteOrderMarkAreRefused(string name, string options, byte[] bad)
    {
        using var scratch = new Scratch();
        var encoding = Encoding.GetEncoding(name);
        string rows = string.Concat(Enumerable.Repeat("town,1,1\n", 2000));
        byte[] before = [.. encoding.Preamble, .. encoding.GetBytes($"s,r,done\n{rows}caf")];
        string path = scratch.Write("log.csv", [.. before, .. bad, .. encoding.GetBytes(",2,1\n")]);

        ToolRun run = Scribe.Solve(path, options);

        Assert.AreEqual(2, run.Code, run.Output);
        Assert.Contains("this is not UTF-", run.Error);
    }

    [TestMethod]
    public void ALongListOfEdgesIsReadFromItsStart()
    {
        const int States = 100;
        const int Actions = 300;
        using var scratch = new Scratch();
        static string Edge(int i) => Invariant($"{i / Actions},{i % Actions},{i % States},1,2\n");
        string edges = string.Concat(Enumerable.Range(0, States * Actions).Select(Edge));
        string path = scratch.Write("edges.csv", Sample.EdgeHeader + edges);

        ToolRun run = ToolRun.Of("solve {} --gamma 0.5 --json", path).Succeeded();

        Expect.Close(Enumerable.Repeat(2 / (1 - 0.5), States), run.Json["values"].Numbers(), 1e-9);
    }

    [TestMethod]
    public void RowsMayBeLongerThanABlockOfText()
    {
        const int Columns = 3000;
        using var scratch = new Scratch();
        string cell = new('x', 200);
        string header = string.Join(',', Enumerable.Range(0, Columns).Select(column => Invariant($"note{column}")));
        string cells = string.Join(',', Enumerable.Repeat(cell, Columns));
        string path = scratch.Write("log.csv", $"{header},r\n{cells},1\n{cells},2\n{cells},6\n");

        RowsRead.Of(path, "r").Are("1", "2", "6");
    }

    [TestMethod]
    public void ANumberKeepsItsSpelling()
    {
        using var scratch = new Scratch();
        string[] cells = ["1.1", "1.10", "0.000010", "7"];
        RowsRead.Of(scratch.Write("log.csv", $"x\n{string.Join('\n', cells)}\n"), "x").Are(cells);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("--missing-code -999")]
    public void StatesThatDifferInATrailingZeroAreTwo(string options)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("log.csv", "episode,s,r,done\n1,1.1,2,0\n1,1.10,10,1\n");
        Scribe.AssertValue(2 + (History.Gamma * 10), Scribe.Solve(path, options));
    }

    [TestMethod]
    public void QuotesAreUndoubledOnce()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("log.csv", "s,r\n\"a\"\"\"\"b\",1\n\"5\"\"\",2\n");
        RowsRead.Of(path, "s").Are("a\"\"b", "5\"");
    }

    [TestMethod]
    public void APartWithoutFractionsDoesNotForgetTheDecimalMark()
    {
        using var scratch = new Scratch();
        scratch.Write("part-1.csv", "s;r;done\n0;1,250;1\n0;0,5;1\n");
        scratch.Write("part-2.csv", "s;r;done\n0;2;1\n");
        Scribe.AssertValue(1.25, Scribe.Solve(scratch.Root));
    }

    private sealed class Listener(Action<double> note) : IProgress<double>
    {
        public void Report(double value) => note(value);
    }

    /// <summary>Counts how often its last byte is read.</summary>
    private sealed class WatchedStream(byte[] bytes) : MemoryStream(bytes)
    {
        public int TimesAtEnd { get; private set; }

        // In a derived class, the other ways to read a block lead here.
        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = base.Read(buffer, offset, count);
            TimesAtEnd += read > 0 && Position == Length ? 1 : 0;
            return read;
        }
    }
}
