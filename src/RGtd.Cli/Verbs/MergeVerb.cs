using RGtd.Simulation;

namespace RGtd.Cli;

internal sealed class MergeVerb : Verb
{
    private readonly Argument<string[]> _folders;
    private readonly Option<string?> _out;
    private readonly Option<bool> _json;

    public MergeVerb()
        : base("merge", "Join the shards of run --shard into the result of one unsharded run.")
    {
        _folders = AddArgument<string[]>("folders", "The folders that hold the shards.", ArgumentArity.OneOrMore);
        _out = AddReportFolder();
        _json = AddJson();
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string? folder = Destination.Report(_out, parsed);
        ExperimentResult result = Shards.Merge(parsed.GetRequiredValue(_folders));
        return RunOutput.Deliver(terminal, result, parsed.GetValue(_json), folder);
    }
}
