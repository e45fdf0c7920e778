using System.Text.Json.Nodes;

namespace RGtd.Tests;

[TestClass]
public sealed class RefusalTests
{
    private static readonly string Machines = Sample.OfTheManual("machines/log.csv");

    [TestMethod]
    [DataRow("solve toy --nothing", "RGTD901")]
    [DataRow("run toy --runs 0", "RGTD901")]
    [DataRow("solve {}", "RGTD902")]
    [DataRow("learn absent.csv --gamma 1", "RGTD903")]
    public void WithJsonARefusalIsPrintedWithItsCode(string line, string code)
    {
        using var scratch = new Scratch();
        string problem = scratch.Write("problem.json", """{"gamma": 0.9, "transitions": [[2]], "rewards": [1]}""");
        ToolRun plain = ToolRun.Of(line, problem);
        ToolRun asJson = ToolRun.Of(line + " --json", problem);

        Assert.AreEqual((2, "", plain.Error), (asJson.Code, plain.Output, asJson.Error));
        Assert.AreEqual(code, (string?)asJson.Json["error"]!["code"]);
        Assert.StartsWith($"error: {asJson.Json["error"]!["message"]}", plain.Error);
    }

    [TestMethod]
    public void AMissingColumnIsNamedWithAMappingThatWorks()
    {
        const string Mapping = "--column episode=machine --column time=week --column terminated=broke --column "
            + "action=decision --column behavior_prob=chance --column reward=profit --column state=condition";
        ToolRun refused = ToolRun.Of("solve {} --gamma 0.95 --json", Machines);
        Assert.Contains("there is no reward column", refused.Error);
        Assert.EndsWith(Mapping, refused.Error.TrimEnd());
        Assert.AreEqual("RGTD904", (string?)refused.Json["error"]!["code"]);
        Assert.AreEqual("profit", (string?)refused.Json["error"]!["columns"]!["reward"]![0]);

        string policy = Sample.OfTheManual("machines/new-policy.csv");
        ToolRun.Of($"solve {{}} --gamma 0.95 --target-policy {{}} {Mapping}", Machines, policy).Succeeded();
    }

    [TestMethod]
    [DataRow("solve", """{"episode":["who"],"cost":["net cost"],"phi":["a,b","load"]}""")]
    [DataRow("solve --column reward=load", """{"episode":["who"],"phi":["a,b","net cost"]}""")]
    [DataRow("rank --candidate pi", """{"episode":["who"],"cost":["net cost"]}""")]
    public void OnlyWhatIsLackingIsSuggested(string words, string expected)
    {
        using var scratch = new Scratch();
        Row Step(int row) => new Row()
            .With("who", row / 5).With("a,b", Math.Sin(row)).With("load", Math.Cos(row))
            .With("action", row % 2).With("net cost", row % 7).With("pi", 1);
        string log = TableWriter.Write(scratch["log.npz"], [.. Enumerable.Range(0, 50).Select(Step)]);
        JsonNode error = ToolRun.Of(words + " {} --gamma 0.9 --json", log).Json["error"]!;
        Assert.AreEqual(expected, error["columns"]!.ToJsonString());
    }
}
