using System.CommandLine.Parsing;

namespace RGtd.Cli;

/// <summary>The options that say how a log's rows become steps.</summary>
internal sealed class LayoutFlags
{
    private readonly FileFlags _files;
    private readonly Option<Dictionary<string, string>?> _columns;
    private readonly Option<MissingValues?> _missing;
    private readonly Option<EpisodeEnd?> _episodeEnd;
    private readonly Option<int?> _timeLimit;
    private readonly Option<string?> _layout;
    private readonly Option<double?> _filler;
    private readonly Option<double?> _missingCode;
    private readonly Option<BlankReward?> _blankReward;
    private readonly Option<bool> _dropRepeats;
    private readonly Option<string[]> _ignored;

    public LayoutFlags(Command command, FileFlags files)
    {
        _files = files;
        _columns = new("--column")
        {
            HelpName = "role=name",
            Description = "Says which column of a log plays a role, as in reward=payoff or phi=x,y. With no name, says "
                + "that there is none. May be repeated.",
            Arity = ArgumentArity.OneOrMore,
            CustomParser = ParseColumns,
        };
        command.Add(_columns);
        _missing = command.AddChoice<MissingValues>(
            "--missing", "Fills blank features with the episode's last value (else the mean), or with the mean.");
        _episodeEnd = command.AddChoice<EpisodeEnd>(
            "--episode-end", "What an episode's last row means where no flag is set on it. Default: truncated.");
        _timeLimit = command.AddCount(
            "--time-limit", "An episode's row of this number is truncated, even if it is flagged as terminated.");
        string layouts = string.Join(", ", Layout.All.Select(layout => layout.Name));
        _layout = command.AddText(
            "--layout", "name", $"The library that wrote the log: {layouts}. Default: the one that the file proves.");
        _filler = command.AddValue<double?>(
            "--filler",
            "number|blank",
            "Drops the rows of padding, whose state is this.",
            text => text == "blank" ? double.NaN : Values.Number(text));
        _missingCode = command.AddNumber("--missing-code", "A number that stands for a blank reward or feature.");
        _blankReward = command.AddChoice<BlankReward>(
            "--blank-reward", "Takes a blank reward as 0, or drops its step.");
        _dropRepeats = command.AddSwitch("--drop-repeats", "Drops the rows that were logged or exported twice.");
        _ignored = command.AddValue(
            "--ignore",
            "list",
            "Columns that mean nothing. In rank, all others without a role are the state.",
            NameList.Split);
    }

    public IEnumerable<Option> All =>
    [
        _columns, _missing, _episodeEnd, _timeLimit, _layout, _filler, _missingCode, _blankReward, _dropRepeats,
        _ignored,
    ];

    public LogOptions Read(ParseResult parsed, double? gamma) => new()
    {
        Missing = parsed.GetValue(_missing),
        EpisodeEnd = parsed.GetValue(_episodeEnd),
        TimeLimit = parsed.GetValue(_timeLimit),
        Layout = parsed.GetValue(_layout),
        Filler = parsed.GetValue(_filler),
        MissingCode = parsed.GetValue(_missingCode),
        BlankReward = parsed.GetValue(_blankReward),
        DropRepeats = parsed.GetValue(_dropRepeats),
        Accepted = _files.Accepted(parsed),
        Ignored = parsed.GetList(_ignored),
        Encoding = _files.Files(parsed).Encoding,
        DecimalMark = _files.Files(parsed).Mark,
        IsBandit = gamma == 0,
        Columns = parsed.GetValue(_columns) ?? [],
    };

    private static Dictionary<string, string> ParseColumns(ArgumentResult result)
    {
        Dictionary<string, string> columns = [];
        foreach (string pair in result.Tokens.Select(token => token.Value))
        {
            string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
            if (parts is not [var role, var name] || !columns.TryAdd(role, name))
            {
                result.AddError(
                    $"--column: '{pair}' must be ROLE=NAME, as in reward=payoff, with each role given once.");
            }
        }

        return columns;
    }
}
