using RGtd.Analysis;
using RGtd.Data;
using RGtd.Simulation;

namespace RGtd.Cli;

internal sealed class RankVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Option<double?> _gamma;
    private readonly Option<string[]> _candidates;
    private readonly Option<long> _seed;
    private readonly Option<string?> _out;
    private readonly LayoutFlags _reading;
    private readonly Option<int?> _threads;
    private readonly Option<bool> _json;

    public RankVerb()
        : base("rank", "Rank candidate policies from a log's raw columns, and say which to choose.")
    {
        const string Input = "A log in any format that solve reads, or - for standard input.";
        _input = AddArgument<string>("log", Input, ArgumentArity.ExactlyOne);
        _gamma = Command.AddNumber("--gamma", "The discount, from 0 to 1. It is required.");
        _candidates = Command.AddValue(
            "--candidate",
            "list",
            "The policies to rank. NAME is the columns NAME_ACTION with each action's probability, or the column NAME "
            + "with an action. NAME=FILE is a policy table.",
            text => NameList.Items(text, ','));
        _seed = Command.AddSeed("--seed", "The seed of the features. Default: 0.");
        _out = Command.AddText(
            "--out", "folder", "Where to write report.html, a page for whoever decides, and results.json.");
        _reading = new(Command);
        _threads = AddThreads();
        _json = AddJson();
    }

    public override int Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        string input = parsed.GetRequiredValue(_input);
        string? folder = Destination.Report(_out, parsed);
        double discount = Guard.Discount(parsed.GetValue(_gamma)
            ?? throw new ArgumentException("--gamma is required: a log does not say how to discount."));
        string[] candidates = parsed.GetList(_candidates) is [_, ..] given
            ? given
            : throw new ArgumentException("--candidate is required: name the policies, as in --candidate old,new.");

                LogOptions reading = _reading.Read(parsed, discount);
        using InputFile file = LogFlags.OpenInput(input, terminal, reading.Files);
        CandidateFile log = CandidateFile.Read(file, candidates, reading, cancellation);
        var settings = new RankOptions { Seed = parsed.GetValue(_seed), Threads = parsed.GetValue(_threads) };
        PolicyRanking ranking = Ranker.Rank(log, discount, settings, terminal, cancellation);

        var json = new RankJson(ranking, log.Reading);
        if (parsed.GetValue(_json))
        {
            terminal.Json(json);
        }
        else
        {
            RankText.Print(terminal, ranking, log.Reading);
        }

        terminal.Warn(ranking.Warnings);
        void Save(string path)
        {
            var page = new RankingPage(ranking, LogFlags.NameOf(input), discount);
            Page built = page.Build(log.Reading.Columns, log.Reading.Notes, Spelling.AsGiven(parsed));
            ReportFolder.Save(path, stream => ToolJsonContext.Codec.Write(stream, json), experiments: null, built);
        }

        RunOutput.Save(terminal, folder, Save);
        return Tool.Done;
    }
}
