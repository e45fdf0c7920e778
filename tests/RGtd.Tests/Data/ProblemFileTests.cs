using System.Text;

namespace RGtd.Tests;

[TestClass]
public sealed class ProblemFileTests
{
    private const string Chain = "\"gamma\": 0.5, \"transitions\": [[0, 1], [1, 0]], \"rewards\": [3, 0]";
    private const string Edges = "idstatefrom,idaction,idstateto,probability,reward\n"
        + "0,0,1,0.25,4\n0,0,1,0.25,0\n0,0,2,0.5,2\n1,0,2,1,6\n1,1,2,1,10\n";

    [TestMethod]
    public void AProblemReadsTheSameHoweverItWasSaved()
    {
        using var scratch = new Scratch();
        scratch.Write("p.csv", "0;1\r\n1,0;0,0\r\n");
        scratch.Write("r.csv", "reward\n3\n0\n");
        string[] texts =
        [
            $"{{{Chain}}}",
            $"// A chain.\r\n{{{Chain.ToUpperInvariant()}, \"features\": \"Tabular\",}}",
            """
            {"discount": "0.5", "transitions": [[[0, 1]], [[1, 0]]], "rewards": [[[9, 3]], [[0, 9]]],
             "behaviour": "uniform", "formatVersion": 1}
            """,
            "{\"gamma\": 0.5, \"transitions\": [[0, 1], [1, 0]], \"rewards\": \"r.csv\", \"features\": \"p.csv\"}",
        ];
        IEnumerable<string> paths =
            from text in texts
            from encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode]
            select scratch.Write("problem.json", [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
        foreach (string path in paths)
        {
            Assert.IsTrue(ProblemFile.IsProblem(path));
            Expect.Close([4, 2], ProblemFile.Load(path).Values, 1e-14);
        }
    }

    [TestMethod]
    public void AKeyThatIsCommentedOutIsNotUsed()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("problem.json", $"{{{Chain}, \"_terminal\": [1], \"_gamma\": 0.9}}");
        Expect.Close([4, 2], ProblemFile.Load(path).Values, 1e-14);
    }

    [TestMethod]
    public void ArraysCanBeNumPyFilesAndTerminalRowsAreIgnored()
    {
        using var scratch = new Scratch();
        File.Copy(Sample.Path("formats/table.npy"), scratch["table.npy"]);
        const string Text = """
            {"gamma": 1, "transitions": [[0, 1, 0], [0, 0, 1], [null, NaN, 7]], "rewards": [1, 2, NaN],
             "features": "table.npy", "intercept": true, "terminal": [2]}
            """;
        FiniteProblem problem = ProblemFile.Load(scratch.Write("problem.json", Text));
        Expect.Identical([3, 2, 0], problem.Values);
        Expect.Identical([1, 0, 1, 0, 1, 1, 0, 0, 0], problem.FeatureRows.SelectMany(row => row));
    }

    [TestMethod]
    public void RepeatedEdgesAddUpAndStatesWithoutEdgesAreTerminal()
    {
        using var scratch = new Scratch();
        string list = scratch.Write("edges.csv", Edges);
        Expect.Close([6, 8, 0], ProblemFile.Load(list, new() { Discount = 1 }).Values, 1e-14);
        const string WithTarget = """{"gamma": 1, "transitions": "edges.csv", "target": [[1, 0], [0, 1], [0, 0]]}""";
        Expect.Close([7, 10, 0], ProblemFile.Load(scratch.Write("problem.json", WithTarget)).Values, 1e-14);
        Expect.Refusal<InvalidDataException>(() => ProblemFile.Load(list), "--gamma");
        const string WithDone = "idstatefrom,idaction,idstateto,probability,reward,done\n0,0,0,1,1,True\n";
        void Load(string name, string text) => ProblemFile.Load(scratch.Write(name, text), new() { Discount = 1 });
        Expect.Refusal<InvalidDataException>(() => Load("gym.csv", WithDone), "'done'");
        string negative = Edges + "1,1,0,-0.1,0\n";
        Expect.Refusal<InvalidDataException>(() => Load("bad.csv", negative), "bad.csv, line 7, probability");
    }

    [TestMethod]
    [DataRow(
        "\"gamma\": 0.9, \"rewards\": [0,0,0], \"transitions\": [[[1,0,0],[1,0,0],[1,0,0]],[[1,0,0],[1,0,0],[1,0,0]]]",
        "looks like [action][state][next state]")]
    [DataRow(
        "\"gamma\": 0.9, \"transitions\": [[0, 1], [1]], \"rewards\": [0, 0]",
        "transitions[1] must be a list of 2")]
    [DataRow("\"gamma\": 0.9, \"transitions\": [[0, 1], [1, 0]], \"rewards\": [0, Infinity]", "rewards[1]: 'Infinity'")]
    [DataRow("\"gamma\": 0.9, \"transitions\": [[0, 1], [1, 0]], \"rewards\": [0, 0, 0]", "rewards has the shape [3]")]
    [DataRow(
        "\"gamma\": 0.9, \"transitions\": [[0, 1], [0.5, 0.4]], \"rewards\": [0, 0]",
        "state 1, action 0: the probabilities sum to 0.9")]
    [DataRow("\"transitions\": [[1]], \"rewards\": [0]", "gamma is missing")]
    [DataRow(Chain + ", \"behavoir\": \"uniform\"", "Did you mean behavior?")]
    [DataRow(Chain + ", \"target_policy\": \"uniform\"", "Did you mean target?")]
    [DataRow(Chain + ", \"Gamma\": 0.1", "given twice")]
    [DataRow(Chain + ", \"terminal\": [0, 0]", "not a flag for each state")]
    [DataRow(Chain + ", \"formatVersion\": 3", "Update RGtd")]
    [DataRow(Chain + ",\n\"start\": [1, ", "line 2")]
    public void AMistakeIsRefusedWithItsPlace(string members, string phrase)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("problem.json", $"{{{members}}}");
        Expect.Refusal<InvalidDataException>(() => ProblemFile.Load(path), "problem.json", phrase);
    }

    [TestMethod]
    [DataRow("reference/log.csv")]
    [DataRow("formats/log.jsonl")]
    [DataRow("formats/log.npz")]
    [DataRow("formats/log-flat.parquet")]
    public void LogsAreNotTakenForProblems(string name) => Assert.IsFalse(ProblemFile.IsProblem(Sample.Path(name)));
}
