using System.Text.Json;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

[TestClass]
public sealed class QuotedNameTests
{
    [TestMethod]
    [DataRow("a, b", new[] { "a", "b" })]
    [DataRow("\"a,b\",c", new[] { "a,b", "c" })]
    [DataRow("5\",x,7\"", new[] { "5\"", "x", "7\"" })]
    [DataRow("\" \\\",\\n\", \"\"", new[] { " \",\n", "" })]
    public void AListIsSplitOutsideQuotes(string list, string[] names)
    {
        CollectionAssert.AreEqual(names, NameList.Split(list));
        CollectionAssert.AreEqual(names, NameList.Split(NameList.Join(names)));
    }

    [TestMethod]
    [DataRow("a,b", "a=b", "1..3")]
    [DataRow("%", "€", " -- ")]
    [DataRow("x", "X", "\"x\" 2")]
    public void AnyNameServesAsStateRewardOrCandidate(string state, string reward, string candidate)
    {
        using var scratch = new Scratch();
        Row Visit(int user) => new Row()
            .With(state, user % 3).With("action", user % 2).With(reward, (user % 2) * (user % 3)).With(candidate, 1);
        string log = TableWriter.Write(scratch["log.npz"], [.. Enumerable.Range(0, 600).Select(Visit)]);
        string[] words = ["rank", log, "--gamma=0", "--json", "--column=reward=" + Quoted(reward),
            "--candidate=" + Quoted(candidate)];

        JsonNode json = ToolRun.OfArguments(words).Succeeded().Json;

        Assert.AreEqual(state, (string?)json["reading"]!["columns"]!["phi"]);
        Assert.AreEqual(candidate, (string?)json["recommended"]);

        // The folds' fits differ a little, even where the rewards have no noise.
        Assert.AreEqual(1, (double)json["candidates"]![0]!["estimate"]!, delta: 1e-5);
    }

    private static string Quoted(string name) => JsonSerializer.Serialize(name);
}
