namespace RGtd.Cli;

/// <summary>Reads a job of release 1.2, which is the arguments of <c>run</c> and every file that those read.</summary>
internal static class FirstJobFormat
{
    public static Job Read(StoredValue json)
    {
        var command = new Command("run");
        var files = json["files"].Members.ToDictionary(file => file.Key, file => file.Value.Bytes);
        var flags = new ExperimentFlags(command, new() { Packed = files });

        ParseResult parsed = command.Parse(json["arguments"].Texts, new() { ResponseFileTokenReplacer = null });
        return parsed.Errors is [var error, ..]
            ? throw new ArgumentException(error.Message)
            : flags.Read(parsed);
    }
}
