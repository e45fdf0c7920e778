using System.IO.Compression;
using System.Text;

namespace RGtd.Tests;

/// <summary>Most problems here pay 2 and then 10, so that at γ = 0.9 their two states are worth 11 and 10.</summary>
[TestClass]
public sealed class ProblemModelTests
{
    private const string Header = "idstatefrom,idaction,idstateto,probability,reward\n";
    private const string Named = Header + "start,go,mid,1,2\nmid,go,end,1,10\nmid,wait,end,1,0\n";
    private const string Dense = "\"transitions\": [[0, 1, 0], [0, 0, 1], [0, 0, 1]], \"rewards\": [2, 10, 0]";

    [TestMethod]
    [DataRow(Header + "0,0,1,1,2\n1,0,2,1,10\n2,0,2,1,0\n")]
    [DataRow("{" + Dense + "}")]
    [DataRow("{" + Dense + ", \"distribution\": [0.5, 0.5, 0]}")]
    [DataRow("""{"0": {"0": [[1, 1, 2, false]]}, "1": {"0": [[1, 2, 10, true]]}, "2": {"0": [[1, 2, 0, true]]}}""")]
    [DataRow("""{"0": {"0": [[1, "1", 2, "False"]]}, "1": {"0": [[1, "2", 10, "True"]]}}""")]
    [DataRow("[[[[1, 1, 2, false]]], [[[1, 2, 10, true]]], [[[1, 2, 0, false]]]]")]
    [DataRow("""[{"0": [[1, 1, 2, false]]}, {"0": [[1, 2, 10, true]]}, {}]""")]
    [DataRow("""{"transitions": [[[[1, 1, 2]]], [[[1, 2, 10]]], [[[1, 2, 0]]]]}""")]
    [DataRow("""{"transitions": {"0": [[[1, 1, 2, false]]], "1": [[[1, 0, 10, true]]]}, "start": [1, 0]}""")]
    [DataRow("""{"0": {"0": [[1, 1, 2, false]]}, "1": {"0": [[1, null, 10, true]]}}""")]
    public void EveryWayToWriteAnEndGivesATerminalState(string text)
    {
        FiniteProblem problem = Load(text);

        Expect.Close([11, 10, 0], problem.Values, 1e-14);
        Assert.IsTrue(problem.Terminal[2]);
    }

    [TestMethod]
    public void OneStateMayBeEnteredWithAndWithoutEnding()
    {
        // V = 1 + 0.9 × 0.5 × V.
        FiniteProblem problem = Load("""{"0": {"0": [[0.5, 0, 1, false], [0.5, 0, 1, true]]}}""");

        Expect.Close([1 / 0.55, 0], problem.Values, 1e-14);
        Expect.Warning(problem.Warnings.Messages(), "added terminal state");
    }

    [TestMethod]
    [DataRow("{" + Dense + ", \"distribution\": [0.25, 0.25, 0.5]}")]
    [DataRow("""{"transitions": [[0, 1], [0, 1]], "rewards": [0, 0], "features": [[1], [2]]}""")]
    [DataRow("""{"transitions": [[1]], "rewards": [0]}""")]
    public void ALoopThatTheProblemMeansStaysAnOrdinaryState(string text)
    {
        FiniteProblem problem = Load(text);

        Assert.DoesNotContain(true, problem.Terminal);
        Expect.Warning(problem.Warnings.Messages(), "kept as ordinary states");
    }

    [TestMethod]
    [DataRow("0,0,0,0,1,2\n0,0,0,1,1,4\n", true)]
    [DataRow("0,0,0,0,0.5,2\n0,0,0,1,0.5,4\n", false)]
    public void SampledModelsAreAveraged(string rows, bool areModels)
    {
        FiniteProblem problem = Load("idstatefrom,idaction,idstateto,idoutcome,probability,reward\n" + rows);

        Expect.Close([30], problem.Values, 1e-14);
        Assert.AreEqual(areModels, problem.Warnings.Messages().Any(text => text.Contains("'idoutcome'")));
    }

    [TestMethod]
    [DataRow("""{"transitions": [[1, -3e-17], [1, 0]], "rewards": [1, 1], "start": [1, -3e-17]}""")]
    [DataRow(Header + "0,0,0,1,1\n0,0,1,-3e-17,1\n1,0,0,1,1\n")]
    public void AProbabilityThatRoundingMadeNegativeIsZero(string text) =>
        Expect.Close([10, 10], Load(text).Values, 1e-14);

    [TestMethod]
    [DataRow("\"start_date\": \"2020-01-01\"", "'start_date'")]
    [DataRow("\"feature_names\": [\"a\"]", "'feature_names'")]
    public void AKeyThatIsNotUsedIsRefusedUnlessItSaysThatItIsARemark(string member, string phrase)
    {
        Expect.Refusal<InvalidDataException>(() => Load($"{{{Dense}, {member}}}"), phrase, "--accept RGTD111");
        Assert.AreEqual(Load($"{{{Dense}}}").StateCount, Load($"{{{Dense}, {member.Insert(1, "_")}}}").StateCount);
    }

    [TestMethod]
    [DataRow("1,1,2,1,2\n2,1,3,1,10\n", null, new[] { 0.0, 11, 10, 0 })]
    [DataRow("70025,0,9,1,2\n9,0,100000,1,10\n", "9 70025 100000", new[] { 10.0, 11, 0 })]
    [DataRow("0,0,1,1,2\n1,0,-1,1,10\n", "-1 0 1", new[] { 0.0, 11, 10 })]
    [DataRow("b,go,B,1,2\nB,go,a,1,10\n", "B a b", new[] { 10.0, 0, 11 })]
    public void StatesAreRenumberedOnlyWhereTheirNumbersCannotServe(string rows, string? labels, double[] values)
    {
        FiniteProblem problem = Load(Header + rows);

        Expect.Close(values, problem.Values, 1e-14);
        Assert.AreEqual(labels, problem.StateLabels is null ? null : string.Join(' ', problem.StateLabels));
    }

    [TestMethod]
    [DataRow(Named, "state,Wait,GO\nstart,0,1\nmid,0.25,0.75\n", new[] { 0, 7.5, 8.75 })]
    [DataRow(Named, "state,go,wait\nend,,\nmid,0.75,0.25\nstart,1,0\n", new[] { 0, 7.5, 8.75 })]
    [DataRow(Header + "1,1,2,1,2\n2,1,3,1,10\n2,2,3,1,0\n", "1,0\n0.75,0.25\n0,0\n", new[] { 8.75, 7.5, 0 })]
    [DataRow(Header + "1,1,2,1,2\n2,1,3,1,10\n2,2,3,1,0\n", "state,2,1\n2,0.25,0.75\n1,0,1\n", new[] { 8.75, 7.5, 0 })]
    [DataRow(
        Header + "0,0,1,1,2\n1,0,2,1,10\n1,1,2,1,0\n", "s,a0,a1\n2,.75,.25\n1,1,0\n3,0,0\n", new[] { 8.75, 7.5, 0 })]
    public void APolicyIsMatchedToStatesAndActionsByItsLabels(string edges, string policy, double[] values) =>
        Expect.Close(values, Load(edges, policy).Values, 1e-14);

    [TestMethod]
    [DataRow(Named, "state,go,wait\nstart,1,0\n", "no row for these states: 'mid'")]
    [DataRow(Named, "state,go,stay\nstart,1,0\nmid,1,0\n", "are not the actions 'go', 'wait'")]
    [DataRow(Header + "a,go,b,0.5,1\n", null, "state a, action go: the probabilities sum to 0.5")]
    [DataRow("""{"0": {"0": [[1, 0, 1, null]]}}""", null, "P[0][0][0], terminated: the value is missing")]
    [DataRow("""{"0": {"0": [[1, 7, 1, false]]}}""", null, "the state '7', which has no entry")]
    [DataRow("""{"transitions": [[1]], "rewrads": [1]}""", null, "Did you mean rewards?")]
    public void AMismatchIsRefusedInTheFilesOwnWords(string text, string? policy, string phrase) =>
        Expect.Refusal<InvalidDataException>(() => Load(text, policy), phrase);

    [TestMethod]
    public void BatchesAndFoldersAreNotProblems()
    {
        using var scratch = new Scratch();
        string longBatch = $"{{\"rewards\": [{string.Join(',', new int[100_000])}], \"obs\": []}}";

        Assert.IsFalse(ProblemFile.IsProblem(Sample.Path("cases/batch-per-line/b.json")));
        Assert.IsFalse(ProblemFile.IsProblem(Sample.Path("cases/batch-per-line/one.json")));
        Assert.IsFalse(ProblemFile.IsProblem(scratch.Write("long.json", longBatch)));
        Assert.IsFalse(ProblemFile.IsProblem(scratch.Root));
    }

    [TestMethod]
    public void TooManyEdgesAreRefused()
    {
        using var scratch = new Scratch();
        using InputFile file = InputFiles.OnDisk.Open(scratch.Write("edges.csv", Named));

        Assert.AreEqual(3, EdgeList.Read(file, mostEdges: 3).From.Length);
        Expect.Refusal<InvalidDataException>(() => EdgeList.Read(file, mostEdges: 2), "limit of 2 rows");
    }

    [TestMethod]
    public void OversizedJsonIsRefusedBeforeItIsKept()
    {
        const int Limit = 16 << 20;
        using var scratch = new Scratch();
        using (var packed = new GZipStream(File.Create(scratch["big.json.gz"]), CompressionLevel.Fastest))
        {
            packed.Write(Encoding.UTF8.GetBytes("{" + new string(' ', Limit) + "}"));
        }

        using InputFile file = InputFiles.OnDisk.Open(scratch["big.json.gz"]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Expect.Refusal<InvalidDataException>(() => JsonInput.ParseWhole(file, Limit), "16 MiB");
        Assert.IsLessThan(Limit / 8, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static FiniteProblem Load(string text, string? policy = null)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("problem", text);
        string? target = policy is null ? null : scratch.Write("target.csv", policy);

        Assert.IsTrue(ProblemFile.IsProblem(path));
        return ProblemFile.Load(path, new() { Discount = 0.9, TargetPolicy = target });
    }
}
