using System.CommandLine.Parsing;
using System.Text.Json.Serialization;
using RGtd.Storage;

namespace RGtd.Cli;

/// <summary>An experiment as a value: the words of <c>run</c> that define it, and every file that those read.</summary>
internal sealed record JobFile(string[] Arguments, Dictionary<string, byte[]> Files)
{
    private static readonly SealedJson Format = new("rgtd-job", 1, "job", new(JobJsonContext.Default));

    /// <summary>A job with no files yet.</summary>
    /// <param name="input">The problem.</param>
    /// <param name="options">The options that were given. Each value is joined to its option, and so stays a value.</param>
    public static JobFile Of(string input, IEnumerable<OptionResult> options)
    {
        static IEnumerable<string> WordsOf(OptionResult given) => given.Tokens.Count == 0
            ? [given.Option.Name]
            : given.Tokens.Select(token => $"{given.Option.Name}={token.Value}");
        return new([input, .. options.SelectMany(WordsOf)], []);
    }

    public static JobFile Load(string path) => Format.Read<JobFile, JobFile>(path, Checked);

    public void Save(string path) => Format.Write(path, this);

    private static JobFile Checked(JobFile job) =>
        job.Arguments.Any(word => word is null) || job.Files.Values.Any(content => content is null)
            ? throw new ArgumentException("An argument or a file is null.")
            : job;
}

[JsonSerializable(typeof(JobFile))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class JobJsonContext : JsonSerializerContext;
