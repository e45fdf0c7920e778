using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>
/// Holds the tool to what release 1.0 accepted and printed. The files in Samples/release-1.0 were written by that
/// release, and are never written again.
/// </summary>
[TestClass]
public sealed class CommandLockTests
{
    public static IEnumerable<string> Verbs => ["learn", "solve", "run", "sample", "reproduce", "merge"];

    public static IEnumerable<string> CommandNames => Commands.Keys;

    private static Dictionary<string, string> Commands => File.ReadLines(Sample.Path("release-1.0/commands.txt"))
        .Select(line => line.Split(": ", 2))
        .ToDictionary(parts => parts[0], parts => parts[1]);

    [TestMethod]
    [DynamicData(nameof(Verbs))]
    public void EveryFlagIsStillThereAndTakesAValueIfItDid(string verb)
    {
        string[] helpLines = ToolRun.Of($"{verb} --help").Succeeded().Output.Split('\n');
        foreach (string released in File.ReadLines(Sample.Path($"release-1.0/help/{verb}.txt")))
        {
            string flag = released.Split(' ')[0];
            string? line = Array.Find(helpLines, line => Synopsis(line).Contains(flag));

            Assert.IsNotNull(line, $"{verb} has lost {flag}.");
            bool takesValue = Synopsis(line).Any(word => word.StartsWith('<'));
            Assert.AreEqual(released.Contains('<', StringComparison.Ordinal), takesValue, $"{verb} {flag}");
        }
    }

    [TestMethod]
    [DynamicData(nameof(CommandNames))]
    public void ASeededCommandKeepsEveryKeyAndNumber(string name)
    {
        using var scratch = new Scratch();
        JsonNode now = Run(name, scratch["output"]).Json;
        ReleasedJson.AssertIsKept(Sample.Json($"release-1.0/outputs/{name}.json"), now);
    }

    [TestMethod]
    public void ASeedStillGivesTheSameLog()
    {
        using var scratch = new Scratch();
        Run("sample", scratch["log.csv"]);
        Assert.AreEqual(File.ReadAllText(Sample.Path("release-1.0/sampled.csv")), File.ReadAllText(scratch["log.csv"]));
    }

    [TestMethod]
    [DataRow("runs.csv")]
    [DataRow("curves.csv")]
    public void AReportsTableKeepsEveryColumn(string file)
    {
        using var scratch = new Scratch();
        ToolRun.Of("merge {} --out {}", Sample.Path("stored"), scratch.Root).Succeeded();
        ILookup<string, string> now = Columns(scratch[file]);
        foreach (IGrouping<string, string> released in Columns(Sample.Path("release-1.0/report/" + file)))
        {
            CollectionAssert.AreEqual(released.ToArray(), now[released.Key].ToArray(), released.Key);
        }
    }

    /// <summary>The words of a line of help that come before its description.</summary>
    private static string[] Synopsis(string line) => line.Trim().Split("  ")[0].Split([' ', ',']);

    private static ToolRun Run(string name, string output)
    {
        string[] words = Commands[name].Split(' ');
        string[] arguments = [.. words.Select(word => word == "{}" ? output : InSamples(word)), "--json"];
        return ToolRun.OfArguments(arguments).Succeeded();
    }

    private static string InSamples(string word) => Path.Exists(Sample.Path(word)) ? Sample.Path(word) : word;

    private static ILookup<string, string> Columns(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return rows.Skip(1).SelectMany(row => rows[0].Zip(row)).ToLookup(cell => cell.First, cell => cell.Second);
    }
}
