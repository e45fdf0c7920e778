using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>
/// Runs the examples of the README and the manual, each page in a fresh folder: every C# block as a whole program, and
/// every line of a shell block that starts with rgtd. An output block after one must be what it prints.
/// </summary>
[TestClass]
public sealed partial class ManualTests
{
    private static readonly string Root = Path.Combine(AppContext.BaseDirectory, "Manual");

    public static IEnumerable<string> Pages => Directory.GetFiles(Root, "*.md", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Root, path)).Order();

    public static IEnumerable<string> PagesWithExamples => Pages.Where(page => Blocks(page).Any(block => block.Language == "csharp" || Commands(block).Any()));

    [TestMethod]
    [DynamicData(nameof(PagesWithExamples))]
    public void TheExamplesRunAndPrintWhatThePageSays(string page)
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["samples/rules"]);
        foreach (string file in Directory.GetFiles(Path.Combine(Root, "samples"), "*", SearchOption.AllDirectories))
        {
            File.Copy(file, scratch[Path.GetRelativePath(Root, file)]);
        }

        string printed = "";
        foreach ((string language, string text) in Blocks(page))
        {
            if (language == "output")
            {
                Assert.Contains(Steady(text), Steady(printed));
            }

            IEnumerable<ToolRun> runs = language == "csharp"
                ? [ChildProcess.RunProgram(scratch, new Compiled(text).Emit())]
                : Commands((language, text)).Select(words => ChildProcess.Run(scratch.Root, ChildProcess.Tool, words));
            printed = string.Concat(runs.Select(run => run.Succeeded().Output + run.Error));
        }
    }

    [TestMethod]
    [DynamicData(nameof(Pages))]
    public void LinksWithinTheManualLeadSomewhere(string page)
    {
        string folder = Path.GetDirectoryName(Path.Combine(Root, page))!;
        Assert.IsEmpty(Link().Matches(File.ReadAllText(Path.Combine(Root, page))).Select(link => link.Groups[1].Value).Where(target => !Path.Exists(Path.Combine(folder, target))));
    }

    private static (string Language, string Text)[] Blocks(string page) =>
        [.. Fence().Matches(File.ReadAllText(Path.Combine(Root, page)).ReplaceLineEndings("\n")).Select(block => (block.Groups[1].Value, block.Groups[2].Value))];

    private static IEnumerable<string[]> Commands((string Language, string Text) block) =>
        from line in block.Text.Replace("\\\n", " ", StringComparison.Ordinal).Replace("dotnet run --project src/RGtd.Cli --", "rgtd", StringComparison.Ordinal).Split('\n')
        where block.Language == "sh" && line.StartsWith("rgtd ", StringComparison.Ordinal)
        select line.Split(" #")[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..].Select(word => word.Trim('\'')).ToArray();

    // The vector width is the one thing in these outputs that depends on the machine.
    private static string Steady(string text) => Width().Replace(text.ReplaceLineEndings("\n"), "n-bit").Trim();

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\(([^)#:]+)(?:#[^)]*)?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\d{3}-bit")]
    private static partial Regex Width();
}
