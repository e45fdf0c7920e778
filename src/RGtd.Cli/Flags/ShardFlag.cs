namespace RGtd.Cli;

/// <summary>The option that runs one share of an experiment, and what is said of that share.</summary>
internal sealed class ShardFlag(Command command, OutputFlags output, string joiner)
{
    public Option<Share?> Option { get; } = command.AddValue<Share?>(
        "--shard",
        "I/N",
        $"Does only share I of N, from 1, and writes it to --out for {joiner}. A finished shard is skipped.",
        Parse);

    /// <summary>Checks --out: as the folder of a shard if one is asked for, and else as that of a report.</summary>
    public void CheckFolder(ParseResult parsed)
    {
        if (!parsed.Has(Option))
        {
            output.Check(parsed);
        }
        else if (OutputPaths.Folder(output.Out, parsed) is null)
        {
            throw new ArgumentException("--shard needs --out, the folder to write the shard to.");
        }
    }

    /// <summary>Runs the share that is asked for, unless the folder has it already.</summary>
    /// <returns>The exit code.</returns>
    public int Run(Experiment experiment, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        (Share share, string folder) = (parsed.GetValue(Option)!, parsed.GetValue(output.Out)!);
        bool ran = Shards.Run(experiment, share.Index, share.Count, folder, terminal, cancellation);
        string outcome = ran ? "was written to" : "was skipped: it is already finished in";
        var json = new JsonMap(JsonMap.Result("rgtd-shard-status"))
        {
            ["shard"] = share.Index,
            ["shards"] = share.Count,
            ["skipped"] = !ran,
        };
        return output.Status(parsed, terminal, $"Shard {share.Index} of {share.Count} {outcome} {folder}.", json);
    }

    private static Share Parse(string text)
    {
        if (text.Split('/') is [var left, var right]
            && int.TryParse(left, out int index)
            && int.TryParse(right, out int count)
            && index >= 1
            && index <= count)
        {
            return new(index, count);
        }

        throw new FormatException($"'{text}' is not I/N with I from 1 to N, as in 1/8.");
    }
}
