namespace RGtd.Tests;

/// <summary>The key targets of a problem file.</summary>
[TestClass]
public sealed class TargetFileTests
{
    // Two states. Action 0 stays, and action 1 changes over.
    private const string Model = """
        "gamma": 0.5, "transitions": [[[1, 0], [0, 1]], [[0, 1], [1, 0]]], "rewards": [1, 3], "behavior": "uniform"
        """;

    private const string Stay = "[[1, 0], [1, 0]]";

    [TestMethod]
    public void TheStoredSampleOfVersionTwoOpens()
    {
        FiniteProblem corridor = ProblemFile.Load(Sample.Path("stored/problem-v2.json"));
        Expect.Close([0, 1, 2, 3, 4], corridor.TargetNamed("steps-to-left").Values, 1e-12);
        Expect.Close([0.729, 0.81, 0.9, 1, 0], corridor.TargetNamed("reach-right").Values, 1e-12);
    }

    [TestMethod]
    [DataRow("\"target\": STAY", 2, 6)]
    [DataRow("\"target\": STAY, \"gamma\": 0", 1, 3)]
    [DataRow("\"target\": STAY, \"rewards\": [5, 0]", 10, 0)]
    [DataRow("\"target\": STAY, \"rewards\": [[2, 9], [4, 9]]", 4, 8)]
    [DataRow("\"target\": STAY, \"rewards\": [[[1, 9], [9, 9]], [[9, 2], [9, 9]]]", 2, 4)]
    [DataRow("\"target\": [[0, 1], [null, null]], \"terminal\": [1]", 1, 0)]
    [DataRow("\"target\": \"uniform\"", 3, 5)]
    public void ATargetsKeysTakeThePlaceOfTheProblems(string keys, double first, double second)
    {
        string own = keys.Replace("STAY", Stay, StringComparison.Ordinal);
        string common = "\"formatVersion\": 2, \"target\": [[0, 1], [0, 1]]";
        FiniteProblem problem = Load($$"""{{Model}}, {{common}}, "targets": [{"name": "a", {{own}}}, {"name": "b"}]""");
        Expect.Close([first, second], problem.TargetNamed("a").Values, 1e-12);
        Expect.Close([10 / 3.0, 14 / 3.0], problem.TargetNamed("b").Values, 1e-12);
    }

    [TestMethod]
    public void TheProblemNeedsNoDiscountOrRewardsWhereEveryTargetHasThem()
    {
        const string Targets = """ "targets": [{"name": "a", "gamma": 0.5, "rewards": [0, 1]}] """;

        // The last state only loops, but it pays this target, so it does not end the episodes.
        FiniteProblem problem = Load($"\"transitions\": [[0, 1], [0, 1]], {Targets}");
        Expect.Close([1, 2], problem.Targets[0].Values, 1e-12);
    }

    [TestMethod]
    public void ATargetsTablesAreMatchedToNamedStatesAndActions()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "edges.csv", Sample.EdgeHeader + "far,go,near,1,0\nfar,wait,far,1,0\nnear,go,home,1,0\nhome,go,far,1,0\n");
        scratch.Write("policy.csv", "state,wait,go\nnear,0,1\nfar,0,1\n");
        scratch.Write("rewards.csv", "state,wait,go\nnear,0,8\nfar,5,1\n");
        string path = scratch.Write("problem.json", """
            {"gamma": 0.5, "transitions": "edges.csv", "behavior": "uniform",
             "targets": [{"name": "home", "target": "policy.csv", "rewards": "rewards.csv", "terminal": ["home"]}]}
            """);

        // The states are sorted: far, home, near.
        Expect.Close([5, 0, 8], ProblemFile.Load(path).Targets[0].Values, 1e-12);
    }

    [TestMethod]
    [DataRow("""[{"target": "uniform"}]""", "targets[0]: it has no name")]
    [DataRow("""[{"name": "a", "gamma": 0.5}, 3]""", "targets[1]: a target is a JSON object")]
    [DataRow("""[{"name": "a", "gamma": 0.5, "policy": "uniform"}]""", "target 'a': 'policy' is not a key")]
    [DataRow("""[{"name": "a", "gamma": 0.5, "features": "tabular"}]""", "target 'a': 'features' is not a key")]
    [DataRow("""[{"name": "a", "gamma": "high"}]""", "target 'a': gamma")]
    [DataRow("""[{"name": "a", "gamma": 1}]""", "target 'a': gamma is 1")]
    [DataRow("""[{"name": "a", "terminal": [2]}]""", "target 'a': terminal has '2'")]
    [DataRow("""[{"name": "a", "terminal": [0, 1]}]""", "target 'a': every state is terminal")]
    [DataRow("""[{"name": "a", "rewards": [1, 2, 3]}]""", "target 'a': rewards has the shape [3]")]
    [DataRow("""[{"name": "a", "rewards": [[1, 2, 3], [1, 2, 3]]}]""", "target 'a': rewards has the shape [2][3]")]
    [DataRow("""[{"name": "a", "target": [[1, 1], [1, 0]]}]""", "target 'a': target[0] sums to 2")]
    [DataRow("""[{"name": "a", "gamma": 0.5}, {"name": "a"}]""", "target 'a': another target has that name")]
    [DataRow("""[], "formatVersion": 2""", "targets must be a list")]
    [DataRow(Stay, "Did you mean target?")]
    public void BadTargetsAreRefusedByName(string targets, string message) =>
        Expect.Refusal<InvalidDataException>(() => Load($"{Model}, \"targets\": {targets}"), message);

    [TestMethod]
    public void AFileThatTheLastReleaseWouldMisreadMustStateItsVersion()
    {
        const string Both = $$"""{{Model}}, "target": {{Stay}}, "targets": [{"name": "a", "gamma": 0}]""";
        Expect.Refusal<InvalidDataException>(() => Load(Both), "\"formatVersion\": 2");
        Assert.HasCount(1, Load($"{Both}, \"formatVersion\": 2").Targets);
        Expect.Close([2, 6], Load($"{Both}, \"formatVersion\": 1").Values, 1e-12);
    }

    [TestMethod]
    [DataRow("""["speed", "cost"]""")]
    [DataRow("""[{"name": "speed", "goal": 3}]""")]
    public void ARemarkThatIsCalledTargetsStaysOne(string remark)
    {
        string keys = $"{Model}, \"target\": {Stay}, \"targets\": {remark}";
        Expect.Refusal<InvalidDataException>(() => Load(keys), "'targets' is not a key");
        Expect.Close([2, 6], Load($"{keys}, \"formatVersion\": 1").Values, 1e-12);
    }

    private static FiniteProblem Load(string keys)
    {
        using var scratch = new Scratch();
        return ProblemFile.Load(scratch.Write("problem.json", $"{{{keys}}}"));
    }
}
