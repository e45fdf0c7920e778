namespace RGtd.Cli;

internal sealed class RankVerb(FlagSet flags, Terminal terminal)
{
    public const string Purpose = "Rank candidate policies from a log's raw columns, and say which to choose.";

    private readonly Flag<string> _input =
        flags.Argument<string>("log", "A log in any format that solve reads, or - for standard input.");
    private readonly Flag<double?> _gamma = flags.Number("--gamma", "The discount, from 0 to 1. It is required.");
    private readonly Flag<int?> _horizon = flags.Horizon();
    private readonly Flag<string[]> _candidates = flags.Value(
        "--candidate",
        "list",
        "The policies to rank. NAME is the columns NAME_ACTION with each action's probability, or the column NAME "
            + "with an action. ACTION or NAME=ACTION always takes that action. NAME=FILE is a policy table.",
        text => NameList.Items(text, ','));
    private readonly Flag<long> _seed = flags.Seed("--seed", "The seed of the features.");
    private readonly LayoutFlags _reading = new(flags, new(flags));
    private readonly Flag<int?> _threads = flags.Threads();
    private readonly OutputFlags _output =
        new(flags, terminal, "report.html, a page for whoever decides, and results.json");

    public int Run(CancellationToken cancellation)
    {
        _output.Check();
        double discount = Guard.Discount(
            _gamma.Value ?? throw new ArgumentException("--gamma is required: a log does not say how to discount."));
        string[] candidates = _candidates.Value is [_, ..] given
            ? given
            : throw new ArgumentException("--candidate is required: name the policies, as in --candidate old,new.");

        using InputFile file = _reading.Input.Open(_input.Value, terminal);
        LogOptions reading = _reading.Read(discount) with { Horizon = _horizon.Value };
        CandidateFile log = CandidateFile.Read(file, candidates, reading, cancellation);
        var settings = new RankOptions { Seed = _seed.Value, Threads = _threads.Value };
        PolicyRanking ranking = Ranker.Rank(log, discount, settings, terminal, cancellation);
        var output = new RankOutput(ranking, log.Reading);
        Document document = output.ToDocument(LogFlags.NameOf(_input.Value));
        document.Question(flags.Parsed);
        return _output.Deliver(output.ToJson, document);
    }
}
