namespace RGtd.Cli;

internal sealed class RankVerb : IVerb
{
    public const string Purpose = "Rank candidate policies from a log's raw columns, and say which to choose.";

    private readonly Argument<string> _input;
    private readonly Option<double?> _gamma;
    private readonly Option<string[]> _candidates;
    private readonly Option<long> _seed;
    private readonly Option<int?> _horizon;
    private readonly FileFlags _files;
    private readonly LayoutFlags _reading;
    private readonly Option<int?> _threads;
    private readonly OutputFlags _output;

    public RankVerb(Command command)
    {
        const string Input = "A log in any format that solve reads, or - for standard input.";
        _input = command.AddArgument<string>("log", Input, ArgumentArity.ExactlyOne);
        _gamma = command.AddNumber("--gamma", "The discount, from 0 to 1. It is required.");
        _horizon = command.AddHorizon();
        _candidates = command.AddValue(
            "--candidate",
            "list",
            "The policies to rank. NAME is the columns NAME_ACTION with each action's probability, or the column NAME "
            + "with an action. ACTION or NAME=ACTION always takes that action. NAME=FILE is a policy table.",
            text => NameList.Items(text, ','));
        _seed = command.AddSeed("--seed", "The seed of the features. Default: 0.");
        _files = new(command);
        _reading = new(command, _files);
        _threads = command.AddThreads();
        _output = new(command, "report.html, a page for whoever decides, and results.json");
    }

    public int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string input = parsed.GetRequiredValue(_input);
        _output.Check(parsed);
        double discount = Guard.Discount(parsed.GetValue(_gamma)
            ?? throw new ArgumentException("--gamma is required: a log does not say how to discount."));
        string[] candidates = parsed.GetList(_candidates) is [_, ..] given
            ? given
            : throw new ArgumentException("--candidate is required: name the policies, as in --candidate old,new.");

        using InputFile file = _files.Open(input, parsed, terminal);
        LogOptions reading = _reading.Read(parsed, discount) with { Horizon = parsed.GetValue(_horizon) };
        CandidateFile log = CandidateFile.Read(file, candidates, reading, cancellation);
        var settings = new RankOptions { Seed = parsed.GetValue(_seed), Threads = parsed.GetValue(_threads) };
        PolicyRanking ranking = Ranker.Rank(log, discount, settings, terminal, cancellation);

        var output = new RankOutput(ranking, log.Reading);
        Document document = output.ToDocument(LogFlags.NameOf(input));
        document.Question(parsed);
        _output.Deliver(parsed, terminal, output.ToJson, document);
        return Tool.Done;
    }
}
