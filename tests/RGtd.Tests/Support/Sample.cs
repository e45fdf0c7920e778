using System.Globalization;
using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>
/// The files under Samples. The expected values in Samples/reference come from an independent NumPy implementation.
/// </summary>
internal static class Sample
{
    public const string EdgeHeader = "idstatefrom,idaction,idstateto,probability,reward\n";

    public static string Log => Path("reference/log.csv");

    public static double[][] LogRows => Rows("reference/log.csv");

    /// <summary>A table of numbers under a header, parsed without the product's readers.</summary>
    public static double[][] Rows(string name)
    {
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        return [.. File.ReadLines(Path(name)).Skip(1).Select(line => Array.ConvertAll(line.Split(','), Number))];
    }

    /// <summary>One of the files under samples, which the manual uses.</summary>
    public static string OfTheManual(string name) =>
        System.IO.Path.Combine(AppContext.BaseDirectory, "Manual", "samples", name);

    public static string Path(string name) => System.IO.Path.Combine(AppContext.BaseDirectory, "Samples", name);

    /// <summary>A word of a command line, as a path if it names a sample.</summary>
    public static string PathIfAny(string word) => System.IO.Path.Exists(Path(word)) ? Path(word) : word;

    public static JsonNode Json(string name) => JsonNode.Parse(File.ReadAllText(Path(name)))!;

    public static FiniteProblem Problem(string name) => StandardProblems.Names.Contains(name)
        ? StandardProblems.Create(name)
        : ProblemFile.Load(Path($"reference/{name}"));

    public static double[] Numbers(this JsonNode? node) => [.. node!.AsArray().Select(item => (double)item!)];

    public static string[] Texts(this JsonNode? node) => [.. node!.AsArray().Select(item => (string)item!)];

    /// <summary>Asserts that a log holds the reference transitions, by what R-GTD learns from it.</summary>
    public static void AssertIsReferenceLog(string path, LogOptions? options = null)
    {
        using LogFile log = LogFile.Open(path, (options ?? new()) with { NoIntercept = true });
        var grid = new SettingGrid { Algorithms = ["rgtd"], C = [2], StepSizes = [StepSize.Decaying(1, 30)] };
        LearnReport report = LogLearner.Learn(log, 0.9, new() { Grid = grid });
        double[] expected = Json("reference/log.expected.json")["rgtd next"]!["theta"].Numbers();
        Assert.AreEqual(20, report.Transitions);
        Expect.Close(expected, report.Results[0].State.Weights, 1e-12, path);
    }
}
