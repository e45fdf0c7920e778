using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>Rankings in which some rows say less than they seem to.</summary>
[TestClass]
public sealed class ThinEvidenceTests
{
    [TestMethod]
    public void RowsWithoutAnActionDoNotCountAsEarningNothing()
    {
        static string Visit(int row) => row % 5 == 0 ? $"{row}.5,,\n" : $"{row}.5,{row % 2},{99 + (row % 3)}\n";
        JsonNode json = Rank("x,action,reward", 1500, Visit, "--gamma 0 --candidate 1 --blank-reward drop");
        Assert.AreEqual(100, (double)json["behavior"]!["estimate"]!, delta: 0.05);
        Assert.IsNull(json["recommended"]);
    }

    [TestMethod]
    public void ACandidateIsNotValuedWithoutWhatFollowsTheLogsCutOff()
    {
        // A step earns 100, and 1 more after action 1. The candidate is the behavior.
        var random = new Random(0);
        int last = 0;
        string Step(int row)
        {
            (int before, last) = (row % 46 == 0 ? 0 : last, random.Next(2));
            return $"{row / 46},{random.Next(3)},{last},{100 + before},0.5,0.5\n";
        }

        const string Words = "--gamma 0.9 --candidate same --episode-end truncated";
        JsonNode json = Rank("episode,x,action,reward,same_0,same_1", 9200, Step, Words);
        Assert.IsNull(json["recommended"]);
        Assert.Contains("RGTD511", json["candidates"]![0]!["reasonCodes"].Texts());
    }

    [TestMethod]
    public void ARareActionIsNotTrustedWhereItWasNeverTaken()
    {
        static string Visit(int row) =>
            $"{row % 101},{(row is > 0 and < 6 ? 2 : row % 2)},{row % 3},{(row % 101 > 50 ? 2 : 0)}\n";
        JsonNode json = Rank("x,action,reward,bold", 2000, Visit, "--gamma 0 --candidate bold");
        Assert.Contains("RGTD504", json["candidates"]![0]!["reasonCodes"].Texts());
    }

    [TestMethod]
    public void AStepOfWeightZeroShowsNothing()
    {
        static string Step(int row) =>
            $"{row / 2},{row % 2},{(row % 4 == 3 ? 1 : 0)},10,{row % 2},{(row % 4 > 1 ? 0 : 1)},{row % 2}\n";
        const string Words = "--gamma 1 --candidate late --column weight=w";
        JsonNode late = Rank("episode,x,action,reward,terminated,w,late", 800, Step, Words)["candidates"]![0]!;
        Assert.Contains("RGTD504", late["reasonCodes"].Texts());
    }

    [TestMethod]
    [DataRow("0,A,a,1,B,0,1,100;1,B,a,20,C,1,0,100", (19 + 20) / 2.0)]
    [DataRow("0,A,a,1,B,0,1,1000;1,B,a,20,C,1,0,100", (190 + 20) / 11.0)]
    [DataRow("0,B,a,10,C,1,0,0;1,B,a,10,C,1,0,100;2,A,a,1,B,0,1,100;3,D,a,0,C,1,0,2000", 20 / 22.0)]
    public void ACountedStepLeadsToARowThatHasItsNextState(string steps, double value)
    {
        string[] rows = steps.Split(';');
        const string Header = "episode,state,action,reward,next_state,terminated,truncated,n";
        const string Words = "--gamma 0.9 --candidate a --column count=n --accept RGTD107,RGTD136";
        JsonNode json = Rank(Header, rows.Length, row => rows[row] + "\n", Words);
        Assert.AreEqual(value, (double)json["candidates"]![0]!["estimate"]!, delta: 1e-6);
    }

    private static JsonNode Rank(string header, int rows, Func<int, string> rowOf, string words)
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.csv", $"{header}\n{string.Concat(Enumerable.Range(0, rows).Select(rowOf))}");
        return ToolRun.Of("rank {} --json " + words, log).Succeeded().Json;
    }
}
