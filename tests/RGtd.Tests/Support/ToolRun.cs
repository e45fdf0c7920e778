using System.Text;
using System.Text.Json.Nodes;
using RGtd.Cli;

namespace RGtd.Tests;

/// <summary>One run of the tool, in this process.</summary>
internal sealed record ToolRun(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>Runs a command line. Its words are split at spaces, and each {} stands for one of the paths.</summary>
    public static ToolRun Of(string line, params string[] paths) => WithInput([], line, paths);

    public static ToolRun WithInput(byte[] input, string line, params string[] paths)
    {
        var rest = new Queue<string>(paths);
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return OfArguments([.. words.Select(word => word == "{}" ? rest.Dequeue() : word)], input);
    }

    public static ToolRun OfArguments(string[] arguments, byte[]? input = null)
    {
        using var stdin = new MemoryStream(input ?? []);
        using var output = new MemoryStream();
        using var error = new MemoryStream();
        System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
        int code = Tool.RunAsync(arguments, new(stdin, output, error, isInteractive: false)).GetAwaiter().GetResult();
        return new(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    public ToolRun Succeeded()
    {
        Assert.AreEqual(0, Code, Error);
        return this;
    }
}
