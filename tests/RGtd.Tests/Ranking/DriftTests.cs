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
        Assert.MatchesRegex("edge where (east|north) is about -?[0-9]", (string)Named("away")["reasons"]![0]!);
    }

    [TestMethod]
    [DataRow(0f, 0)]
    [DataRow(3f, 3)]
    public void ErrorsOnTheCandidatesWayThatAFitGivesNoWeightWidenItsInterval(float error, double expected)
    {
        // Each episode is one step. The fit weights only action 0, and the candidate takes action 1.
        const int Steps = 100;
        int[] all = [.. Enumerable.Range(0, Steps)];
        var candidate = new Candidate("one", new([.. all.SelectMany(_ => (double[])[0, 1])], Steps, 2));
        var table = new DecisionTable
        {
            Columns = [],
            States = MatrixView.Zeros(Steps, 0),
            Actions = ["0", "1"],
            Steps = Array.ConvertAll(all, step => new Choice(step, step % 2, Reward: 0, Next: -1, step)),
            Starts = all,
            Taken = Array.ConvertAll(all, step => step % 2),
            Candidates = [candidate],
        };
        float[] weights = Array.ConvertAll(all, step => step % 2 == 0 ? 2f / Steps : 0);
        var fit = new ActionFit(new double[Steps], Array.ConvertAll(all, step => error * (step % 2)), weights);

        double excess = OnwardErrors.Excess(table, candidate, new(fit, new(0, new double[Steps], 0)), discount: 0.9);

        // The sum is the error, and its standard error a tenth of that.
        Assert.AreEqual(expected * Math.Sqrt(1 - (0.15 * 0.15)), excess, delta: 1e-6);
    }

    [TestMethod]
    [DataRow(1, 5)]
    [DataRow(2, 300)]
    [DataRow(6, 2000)]
    public void TheTreeFindsWhatALookAtEveryPointFinds(int dimensions, int count)
    {
        var random = new Random(count);
        double[] Draw(int length) => [.. Enumerable.Range(0, length).Select(_ => Math.Round(random.NextDouble(), 2))];
        var points = new MatrixView(Draw(count * dimensions), count, dimensions);
        int[] rows = [.. Enumerable.Range(0, count).Where(row => row % 3 > 0)];
        var tree = new NearestPoints(points, rows);
        foreach (double[] point in Draw(100 * dimensions).Chunk(dimensions))
        {
            double Away(int row) => point.Select((value, axis) => Math.Pow(value - points[row, axis], 2)).Sum();
            (int found, double distance) = tree.To(point);
            Assert.Contains(found, rows);
            Assert.AreEqual(rows.Min(Away), Away(found), delta: 1e-12);
            Assert.AreEqual(rows.Min(Away), distance, delta: 1e-12);
        }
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
