using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>A block of code, with the parts of its output that the page shows after it.</summary>
internal sealed record Example(string Language, string Code, string[] Outputs)
{
    /// <summary>The excerpts that the page shows of what the generator writes for this code.</summary>
    public string[] Generated { get; init; } = [];

    public bool IsProgram => Language == "csharp";

    /// <summary>The arguments of each line of a shell block that starts with rgtd.</summary>
    public IEnumerable<string[]> Commands =>
        from joined in Code.Replace("\\\n", " ", StringComparison.Ordinal).Split('\n')
        let line = joined.Replace("dotnet run --project src/RGtd.Cli --", "rgtd", StringComparison.Ordinal)
        where Language == "sh" && line.StartsWith("rgtd ", StringComparison.Ordinal)
        let words = line.Split(" #")[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)
        select Array.ConvertAll(words[1..], word => word.Trim('\''));

    public bool ShowsAnError => Outputs is [var first, ..] && first.StartsWith("error:", StringComparison.Ordinal);
}

/// <summary>
/// Runs the examples of a page in a fresh folder: a block marked csharp as a whole program, one marked cs as a file of
/// rules or a problem, and a shell block as commands. A file that begins with its name is saved under that. A block
/// marked output is a part of what the last example prints, and one marked generated of what the generator writes.
/// </summary>
internal sealed partial class ManualPage(string text)
{
    /// <summary>Today's README, changelog, docs and samples.</summary>
    public static string Root { get; } = Path.Combine(AppContext.BaseDirectory, "Manual");

    public static IEnumerable<string> Names => Directory.GetFiles(Root, "*.md", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Root, path))
        .Order();

    public Example[] Examples { get; } = ExamplesIn(text);

    public static ManualPage Named(string name) => new(File.ReadAllText(Path.Combine(Root, name)));

    /// <summary>Asserts that every example works, and writes the files of reports that the page names.</summary>
    /// <param name="root">The folder that holds the folder of samples.</param>
    /// <param name="mustPrintItsOutputs">Whether an example is held to the outputs that the page shows.</param>
    public void Run(string root, Func<Example, bool> mustPrintItsOutputs)
    {
        using var scratch = new Scratch();
        foreach (string file in Directory.GetFiles(Path.Combine(root, "samples"), "*", SearchOption.AllDirectories))
        {
            string copy = scratch[Path.GetRelativePath(root, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        foreach (Example example in Examples)
        {
            ToolRun[] runs = Run(example, scratch);
            Assert.AreEqual(example.ShowsAnError, runs.Any(run => run.Code != 0), $"{example.Code}\n{runs[^1].Error}");
            string printed = Steady(string.Concat(runs.Select(run => run.Output + run.Error)));
            foreach (string output in mustPrintItsOutputs(example) ? example.Outputs : [])
            {
                Assert.Contains(Steady(output), printed);
            }
        }

        IEnumerable<string> named = ReportFile().Matches(text).Select(file => file.Groups[1].Value);
        Assert.IsEmpty(named.Where(file => !File.Exists(scratch[file])));
    }

    private static ToolRun[] Run(Example example, Scratch scratch)
    {
        if (example.IsProgram)
        {
            var program = new Compiled(example.Code);
            string generated = string.Concat(program.Result.GeneratedSources.Select(source => source.SourceText));
            Array.ForEach(example.Generated, excerpt => Assert.Contains(Bare(excerpt), Bare(generated)));
            return [ChildProcess.RunProgram(scratch, program.Emit())];
        }

        if (example.Language == "cs")
        {
            string name = FileName().Match(example.Code) is { Success: true } first ? first.Groups[1].Value : "Rule.cs";
            string subject = example.Code.Contains("[GtdProblem", StringComparison.Ordinal) ? "{}" : "toy --rule {}";
            return [ToolRun.Of($"run {subject} --runs 1 --steps 10", scratch.Write(name, example.Code))];
        }

        return [.. example.Commands.Select(words => ChildProcess.Run(scratch.Root, ChildProcess.Tool, words))];
    }

    private static Example[] ExamplesIn(string text)
    {
        List<Example> blocks = [];
        foreach (Match fence in Fence().Matches(text.ReplaceLineEndings("\n")))
        {
            (string language, string content) = (fence.Groups[1].Value, fence.Groups[2].Value);
            if (language == "output")
            {
                blocks[^1] = blocks[^1] with { Outputs = [.. blocks[^1].Outputs, content] };
            }
            else if (language == "generated")
            {
                Assert.IsTrue(blocks[^1].IsProgram, "An excerpt has no program.");
                blocks[^1] = blocks[^1] with { Generated = [.. blocks[^1].Generated, content] };
            }
            else
            {
                blocks.Add(new(language, content, []));
            }
        }

        static bool IsRun(Example block) => block.Language is "cs" or "csharp" || block.Commands.Any();
        Assert.IsEmpty(blocks.Where(block => !IsRun(block) && block.Outputs.Length > 0), "An output has no example.");
        return [.. blocks.Where(IsRun)];
    }

    // The vector width is the one thing in these outputs that depends on the machine.
    private static string Steady(string text) => Width().Replace(text.ReplaceLineEndings("\n"), "n-bit").Trim();

    // The generator numbers its fields by their place in a graph, which any new pass may change.
    private static string Bare(string code) => SpaceOrFieldNumber().Replace(code, "");

    [GeneratedRegex(@"\s|(?<=\b_[a-z]+)\d+")]
    private static partial Regex SpaceOrFieldNumber();

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\A// (\w+\.cs)\n")]
    private static partial Regex FileName();

    [GeneratedRegex(@"`(\w+/(?:report\.html|runs\.csv|curves\.csv|figures/[\w-]+\.svg))`")]
    private static partial Regex ReportFile();

    [GeneratedRegex(@"\d{3}-bit")]
    private static partial Regex Width();
}
