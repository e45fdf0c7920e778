using System.Globalization;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>The files under Samples. The expected values in Samples/reference come from an independent NumPy implementation.</summary>
internal static class Sample
{
    public static string Log => Path("reference/log.csv");

    /// <summary>The reference log, parsed without the product's readers.</summary>
    public static double[][] LogRows => [.. File.ReadLines(Log).Skip(1).Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];

    public static string Path(string name) => System.IO.Path.Combine(AppContext.BaseDirectory, "Samples", name);

    public static JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(Path(name)))!;

    public static FiniteProblem Problem(string name) => StandardProblems.Names.Contains(name) ? StandardProblems.Create(name) : ProblemFile.Load(Path($"reference/{name}"));

    public static double[] Numbers(this JsonNode? node) => [.. node!.AsArray().Select(item => (double)item!)];

    public static string[] Texts(this JsonNode? node) => [.. node!.AsArray().Select(item => (string)item!)];

    /// <summary>Asserts that a log holds the reference transitions, by what R-GTD learns from it.</summary>
    public static void AssertIsReferenceLog(string path, LogOptions? options = null)
    {
        using LogFile log = LogFile.Open(path, options);
        LearnReport report = LogLearner.Learn(log, 0.9, new() { Grid = new() { Algorithms = ["rgtd"], C = [2], StepSizes = [StepSize.Decaying(1, 30)] } });
        Assert.AreEqual(20, report.Transitions);
        Expect.Close(Json("reference/log.expected.json")["rgtd next"]!["theta"].Numbers(), report.Results[0].State.Weights, 1e-12, path);
    }
}
