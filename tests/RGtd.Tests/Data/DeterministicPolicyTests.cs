namespace RGtd.Tests;

/// <summary>
/// In two states that stay as they are, action a pays a + 1 in the first and ten times that in the second.
/// </summary>
[TestClass]
public sealed class DeterministicPolicyTests
{
    private const string Edges = "idstatefrom,idaction,idstateto,probability,reward\n"
        + "x,low,x,1,1\nx,high,x,1,2\ny,low,y,1,10\ny,high,y,1,20\n";

    [TestMethod]
    [DataRow("state,action\ny,low\nx,high\n", 4, 20)]
    [DataRow("place,offer\nx,low\ny,low\n", 2, 20)]
    public void AnEdgeListTakesATableOfActions(string policy, double first, double second)
    {
        ToolRun solved = Solve(policy).Succeeded();
        Expect.Close([first, second], solved.Json["values"].Numbers(), 1e-12);
    }

    [TestMethod]
    [DataRow("\"target\": [1, 0]", 4, 20)]
    [DataRow("\"target\": [1, 1]", 4, 40)]
    public void AProblemFileTakesAListOfActions(string key, double first, double second)
    {
        using var scratch = new Scratch();
        const string Model = """ "transitions": [[[1, 0], [1, 0]], [[0, 1], [0, 1]]], "rewards": [[1, 2], [10, 20]] """;
        string problem = scratch.Write("problem.json", $"{{{Model}, {key}, \"distribution\": [0.5, 0.5]}}");
        ToolRun solved = ToolRun.Of("solve {} --gamma 0.5 --json", problem).Succeeded();
        Expect.Close([first, second], solved.Json["values"].Numbers(), 1e-12);
    }

    [TestMethod]
    public void AnUnknownActionIsRefused() =>
        Assert.Contains("'middle' is not an action", Solve("state,action\nx,low\ny,middle\n").Error);

    private static ToolRun Solve(string policy)
    {
        using var scratch = new Scratch();
        scratch.Write("edges.csv", Edges);
        string problem = scratch.Write("problem.json", """{"transitions": "edges.csv", "distribution": [0.5, 0.5]}""");
        return ToolRun.Of(
            "solve {} --gamma 0.5 --target-policy {} --json", problem, scratch.Write("policy.csv", policy));
    }
}
