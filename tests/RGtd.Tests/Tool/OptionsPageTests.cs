using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>Makes docs/options.md from the tool's help, and holds the page to it.</summary>
[TestClass]
public sealed partial class OptionsPageTests
{
    private const string Introduction = """
        # Options

        <!-- OptionsPageTests makes this page from the tool's help. Change the help, and not this file. -->

        This is what `rgtd COMMAND --help` prints. [Command line](command-line.md) explains lists and exit codes, and
        [Python](python.md#options) takes the same options as keywords.

        """;

    [TestMethod]
    public void ThePageIsWhatTheHelpSays()
    {
        string[] commands = [.. Section(Help(), "Commands").Select(line => line.Split(' ')[0])];
        Assert.Contains("run", commands);
        string contents = string.Join(", ", commands.Select(command => $"[{command}](#{command})"));
        string[] lines = [Introduction, $"The commands are {contents}.", .. commands.SelectMany(Chapter), ""];
        string page = string.Join('\n', lines).ReplaceLineEndings("\n");

        string fresh = Path.Combine(AppContext.BaseDirectory, "options.md");
        File.WriteAllText(fresh, page);
        string stored = File.ReadAllText(Path.Combine(ManualPage.Root, "docs/options.md")).ReplaceLineEndings("\n");
        Assert.IsTrue(page == stored, $"The help has changed. Copy {fresh} to docs/options.md.");
    }

    private static string[] Chapter(string command)
    {
        string help = Help(command);
        return
        [
            "",
            $"## {command}",
            "",
            $"`{Section(help, "Usage").Single()}`",
            "",
            Escaped(Section(help, "Description").Single()),
            "",
            "| Give | Meaning |",
            "|---|---|",
            .. Section(help, "Arguments").Concat(Section(help, "Options")).Select(Row),
        ];
    }

    // In a process of its own, the help is not wrapped to the width of a terminal.
    private static string Help(params string[] command) =>
        ChildProcess.Run(AppContext.BaseDirectory, ChildProcess.Tool, [.. command, "--help"]).Succeeded().Output;

    private static IEnumerable<string> Section(string help, string title) => help.ReplaceLineEndings("\n").Split('\n')
        .SkipWhile(line => line != $"{title}:")
        .Skip(1)
        .Select(line => line.Trim())
        .TakeWhile(line => line.Length > 0);

    private static string Row(string line)
    {
        string[] cells = line.Split("  ", 2, StringSplitOptions.TrimEntries);
        return $"| `{cells[0].Replace("|", "\\|", StringComparison.Ordinal)}` | {Escaped(cells[1])} |";
    }

    private static string Escaped(string text) => Markup().Replace(text, @"\$0");

    [GeneratedRegex(@"[|<*\[]")]
    private static partial Regex Markup();
}
