namespace RGtd.Cli;

/// <summary>Reads a job of release 1.2, which is the arguments of <c>run</c> and every file that those read.</summary>
internal static class FirstJobFormat
{
    public static Job Read(StoredValue json)
    {
        var command = new Command("run");
        var flags = new ExperimentFlags(command);
        ParseResult parsed = command.Parse(json["arguments"].Texts, new() { ResponseFileTokenReplacer = null });
        var files = json["files"].Members.ToDictionary(file => file.Key, file => file.Value.Bytes);
        return parsed.Errors is [var error, ..]
            ? throw new ArgumentException(error.Message)
            : PackedFiles.Use(files, () => flags.Read(parsed));
    }
}
