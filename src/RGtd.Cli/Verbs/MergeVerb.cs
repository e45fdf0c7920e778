using RGtd.Simulation;

namespace RGtd.Cli;

internal sealed class MergeVerb : Verb
{
    private readonly Argument<string[]> _folders;
    private readonly Flag _out;
    private readonly Option<bool> _json;

    public MergeVerb()
        : base("merge", "Join the shards of run --shard into the result of one unsharded run.")
    {
        _folders = Argument<string[]>("folders", "The folders that hold the shards.", ArgumentArity.OneOrMore);
        (_out, _json) = (ReportFlag(), JsonSwitch());
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string? folder = Destination(_out, parsed, isFolder: true);
        return RunOutput.Deliver(terminal, Shards.Merge(parsed.GetRequiredValue(_folders)), parsed.GetValue(_json), folder);
    }
}
