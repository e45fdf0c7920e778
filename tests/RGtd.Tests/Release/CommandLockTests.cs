using System.Text.Json.Nodes;

namespace RGtd.Tests;

/// <summary>
/// Holds the tool to what each release accepted and printed. The files in a folder such as Samples/release-1.0 were
/// written by that release, and are never written again. What changes on purpose is an <see cref="Upgrade"/>.
/// </summary>
[TestClass]
public sealed class CommandLockTests
{
    private static readonly string[] Releases = ["1.0", "1.1", "1.2"];

    public static IEnumerable<(string Release, string Verb)> Verbs =>
        from release in Releases
        from help in Directory.GetFiles(Sample.Path($"release-{release}/help"))
        select (release, Path.GetFileNameWithoutExtension(help));

    public static IEnumerable<(string Release, string Name)> CommandNames =>
        from release in Releases
        from name in CommandsOf(release).Keys
        select (release, name);

    [TestMethod]
    [DynamicData(nameof(Verbs))]
    public void EveryFlagIsStillThereAndTakesAValueIfItDid(string release, string verb)
    {
        string[] helpLines = ToolRun.Of($"{verb} --help").Succeeded().Output.Split('\n');
        foreach (string released in File.ReadLines(Sample.Path($"release-{release}/help/{verb}.txt")))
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
    public void ASeededCommandKeepsEveryKeyAndNumber(string release, string name)
    {
        Upgrade upgrade = Upgrade.Of($"{release}/{name}");
        Difference[] differences = Differences(release, name, upgrade.Add);

        IEnumerable<Difference> unlisted = differences.Where(difference => !upgrade.Moved.Any(difference.IsAtOrUnder));
        string[] complaints = [.. unlisted.DistinctBy(difference => difference.Key).Select(first => first.Detail)];
        Assert.IsEmpty(complaints, $"upgrades.json does not list these changes:\n{string.Join('\n', complaints)}");
        foreach (string key in upgrade.Moved)
        {
            Assert.IsTrue(differences.Any(difference => difference.IsAtOrUnder(key)), $"{key} has not moved.");
        }

        foreach (Upgrade step in Upgrade.AllOf($"{release}/{name}").Where(step => step.Add.Length > 0))
        {
            string[] others = [.. Upgrade.AllOf($"{release}/{name}").Except([step]).SelectMany(other => other.Add)];
            bool isNeeded = Differences(release, name, others).Except(differences).Any();
            Assert.IsTrue(isNeeded, $"{string.Join(' ', step.Add)} is not needed.");
        }
    }

    [TestMethod]
    public void EveryUpgradeHasItsHeadingInTheChangelogAndNamesWhatIsLocked()
    {
        string[] changelog = File.ReadAllLines(Path.Combine(ManualPage.Root, "CHANGELOG.md"));
        string[] commands = [.. CommandNames.Select(each => $"{each.Release}/{each.Name}")];
        string[] pages = [.. ManualLockTests.Pages.Select(page => $"1.2/{page}")];
        foreach ((string heading, Dictionary<string, Upgrade> upgrades) in Upgrade.ByHeading)
        {
            Assert.Contains($"### {heading}", changelog);
            foreach ((string name, Upgrade upgrade) in upgrades)
            {
                Assert.Contains(name, upgrade.Replace.Count > 0 ? pages : commands);
            }
        }
    }

    [TestMethod]
    [DataRow("1.0")]
    [DataRow("1.1")]
    [DataRow("1.2")]
    public void ASeedStillGivesTheSameLog(string release)
    {
        using var scratch = new Scratch();
        Run(release, "sample", scratch["log.csv"], Upgrade.Of($"{release}/sample").Add).Succeeded();
        string released = File.ReadAllText(Sample.Path($"release-{release}/sampled.csv"));
        Assert.AreEqual(released, File.ReadAllText(scratch["log.csv"]));
    }

    [TestMethod]
    [DataRow("1.0", "stored", "runs.csv")]
    [DataRow("1.0", "stored", "curves.csv")]
    [DataRow("1.1", "release-1.1/stored/sweep", "runs.csv")]
    [DataRow("1.1", "release-1.1/stored/sweep", "curves.csv")]
    [DataRow("1.2", "release-1.2/stored/targets", "runs.csv")]
    [DataRow("1.2", "release-1.2/stored/targets", "curves.csv")]
    [DataRow("1.2", "release-1.2/stored/targets", "targets.csv")]
    public void AReportsTableKeepsEveryColumn(string release, string shards, string file)
    {
        using var scratch = new Scratch();
        ToolRun.Of("merge {} --out {}", Sample.Path(shards), scratch.Root).Succeeded();
        ILookup<string, string> now = Columns(scratch[file]);
        foreach (IGrouping<string, string> released in Columns(Sample.Path($"release-{release}/report/{file}")))
        {
            CollectionAssert.AreEqual(released.ToArray(), now[released.Key].ToArray(), released.Key);
        }
    }

    /// <summary>The words of a line of help that come before its description.</summary>
    private static string[] Synopsis(string line) => line.Trim().Split("  ")[0].Split([' ', ',']);

    private static Difference[] Differences(string release, string name, string[] added)
    {
        using var scratch = new Scratch();
        ToolRun run = Run(release, name, scratch["output"], added);
        JsonNode released = Sample.Json($"release-{release}/outputs/{name}.json");
        int code = released["error"] is null ? 0 : 2;

        // The estimator of rank is no part of the promise.
        IEnumerable<Difference> differences = name.StartsWith("rank", StringComparison.Ordinal)
            ? ReleasedJson.InShape(released, run.Json)
            : new ReleasedJson(ReleasedJson.ToleranceOf(name)).InValues(released, run.Json);
        return run.Code == code ? [.. differences] : [new("exit code", $"It ends with {run.Code}. {run.Error}")];
    }

    private static Dictionary<string, string> CommandsOf(string release) =>
        File.ReadLines(Sample.Path($"release-{release}/commands.txt"))
            .Select(line => line.Split(": ", 2))
            .ToDictionary(parts => parts[0], parts => parts[1]);

    private static ToolRun Run(string release, string name, string output, string[] added)
    {
        string[] words = [.. CommandsOf(release)[name].Split(' '), .. added];
        string[] arguments = [.. words.Select(word => word == "{}" ? output : Sample.PathIfAny(word)), "--json"];
        return ToolRun.OfArguments(arguments);
    }

    private static ILookup<string, string> Columns(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return rows.Skip(1).SelectMany(row => rows[0].Zip(row)).ToLookup(cell => cell.First, cell => cell.Second);
    }
}
