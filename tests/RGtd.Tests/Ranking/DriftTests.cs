using System.Text;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>A ship that either of two rudders moves a little, with a fair coin at the helm.</summary>
[TestClass]
public sealed class DriftTests
{
    [TestMethod]
    public void ACandidateThatLeavesTheLoggedStatesByLoggedActionsIsToldWhere()
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.csv", Log());
        JsonNode json = ToolRun.Of("rank {} --gamma 0.97 --candidate home,away --json", log).Succeeded().Json;
        JsonNode Named(string name) => json["candidates"]!.AsArray().Single(each => (string)each!["name"]! == name)!;

        Assert.IsTrue((bool)Named("home")["trusted"]!);
        Assert.AreEqual("RGTD510", (string?)Named("away")["reasonCodes"]!.AsArray().SingleOrDefault());
        Assert.MatchesRegex("edge, as where (east|north) is about -?[0-9]", (string)Named("away")["reasons"]![0]!);
    }

    /// <summary>It starts anywhere on a diagonal, and the rudders move it off that. The log is a band around it.</summary>
    private static string Log()
    {
        var random = new Random(0);
        var text = new StringBuilder("episode,east,north,action,reward,terminated,home,away\n");
        for (int episode = 0; episode < 1000; episode++)
        {
            double along = 100 * random.NextDouble();
            double across = random.NextDouble() - 0.5;
            for (int step = 0; step < 12; step++)
            {
                int action = random.Next(2);
                double reward = Math.Sin(along / 20) - (Math.Abs(across) / 10);
                text.Append(Invariant($"{episode},{along + across},{along - across},{action},{reward},0,"));
                text.Append(across < 0 ? "1,1\n" : "0,1\n");
                across += action - 0.5 + (0.2 * (random.NextDouble() - 0.5));
            }
        }

        return text.ToString();
    }
}
