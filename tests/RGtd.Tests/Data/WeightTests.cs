using System.Text.Json.Nodes;

namespace RGtd.Tests;

[TestClass]
public sealed class WeightTests
{
    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void AWeightMovesTheEstimateAsCopiesWouldButAddsNoCertainty(int seed)
    {
        var scribe = new Scribe(seed);
        List<Step> steps = scribe.Play();
        ILookup<int, Step> episodes = steps.ToLookup(step => step.Episode);
        int WeightOf(Step step) => episodes[step.Episode].Count() > 6 ? 4 : 1;
        JsonNode Solve(Func<Step, double> weightOf, string option = "--column weight=n")
        {
            using var scratch = new Scratch();
            string path = scribe.Write(scratch, steps.Select(step => scribe.Labelled(step).With("n", weightOf(step))));
            return Scribe.StartValue(Scribe.Solve(path, option));
        }

        double copied = History.Value([.. steps.SelectMany(step => Enumerable.Repeat(step, WeightOf(step)))]);
        Assert.IsGreaterThan(0.05, Math.Abs(copied - History.Value(steps)));
        JsonNode weighted = Solve(step => WeightOf(step));
        Assert.AreEqual(copied, (double)weighted["estimate"]!, 1e-6);

        Assert.AreEqual(Width(weighted), Width(Solve(step => 1000 * WeightOf(step))), 1e-6);
        Assert.AreEqual(Width(Solve(_ => 25, "--ignore n")), Width(Solve(_ => 25)), 1e-6);
    }

    [TestMethod]
    public void TheIntervalOfAWeightedMeanHasItsTextbookWidth()
    {
        using var scratch = new Scratch();
        var random = new Random(4);
        (double Reward, double Weight)[] draws =
            [.. Enumerable.Range(0, 4000).Select(i => (random.NextDouble(), i % 10 == 0 ? 30.0 : 1))];
        Row[] rows = [.. draws.Select(draw => new Row().With("r", draw.Reward).With("w", draw.Weight))];
        string path = TableWriter.Write(scratch["log.csv"], rows);

        JsonNode value = Scribe.StartValue(Scribe.Solve(path, "--column weight=w", gamma: 0));

        double total = draws.Sum(draw => draw.Weight);
        double mean = draws.Sum(draw => draw.Weight * draw.Reward) / total;
        double error = Math.Sqrt(draws.Sum(draw => Math.Pow(draw.Weight * (draw.Reward - mean), 2))) / total;
        Assert.AreEqual(mean, (double)value["estimate"]!, 1e-9);
        Assert.AreEqual(2 * 1.96, Width(value) / error, delta: 0.8);
    }

    [TestMethod]
    [DataRow("weight")]
    [DataRow("count")]
    public void ARowThatCountsForNothingNeedsNoProbability(string role)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("log.csv", "r,target_prob,behavior_prob,n\n2,0.5,0.5,3\n9,0.5,0,0\n6,0.5,0.5,1\n");
        Scribe.AssertValue(3, Scribe.Solve(path, $"--column {role}=n", gamma: 0));
    }

    private static double Width(JsonNode value) => (double)value["high"]! - (double)value["low"]!;
}
