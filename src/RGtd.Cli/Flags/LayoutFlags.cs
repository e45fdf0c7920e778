namespace RGtd.Cli;

/// <summary>The options that say how a log's rows become steps.</summary>
internal sealed class LayoutFlags(FlagSet flags, FileFlags files)
{
    private readonly Flag<string[]> _columns = flags.Repeated(
        "--column",
        "role=name",
        "Says which column of a log plays a role, as in reward=payoff or phi=x,y. With no name, says that there is "
            + "none.");
    private readonly Flag<MissingValues?> _missing = flags.Choice<MissingValues>(
        "--missing", "Fills blank features with the episode's last value (else the mean), or with the mean.");
    private readonly Flag<EpisodeEnd?> _episodeEnd = flags.Choice<EpisodeEnd>(
        "--episode-end", "What an episode's last row means where no flag is set on it. Default: truncated.");
    private readonly Flag<int?> _timeLimit = flags.Count(
        "--time-limit", "An episode's row of this number is truncated, even if it is flagged as terminated.");
    private readonly Flag<string?> _layout = flags.Text(
        "--layout", "name", $"The library that wrote the log: {Layouts}. Default: the one that the file proves.");
    private readonly Flag<double?> _filler =
        flags.Value("--filler", "number|blank", "Drops the rows of padding, whose state is this.", ParseFiller);
    private readonly Flag<double?> _missingCode =
        flags.Number("--missing-code", "A number that stands for a blank reward or feature.");
    private readonly Flag<BlankReward?> _blankReward =
        flags.Choice<BlankReward>("--blank-reward", "Takes a blank reward as 0, or drops its step.");
    private readonly Flag<bool> _dropRepeats =
        flags.Switch("--drop-repeats", "Drops the rows that were logged or exported twice.");
    private readonly Flag<string[]> _ignored = flags.Value(
        "--ignore",
        "list",
        "Columns that mean nothing. In rank, all others without a role are the state.",
        NameList.Split);

    public FileFlags Input => files;

    private static string Layouts => string.Join(", ", Layout.All.Select(layout => layout.Name));

    public LogOptions Read(double gamma) => new()
    {
        Missing = _missing.Value,
        EpisodeEnd = _episodeEnd.Value,
        TimeLimit = _timeLimit.Value,
        Layout = _layout.Value,
        Filler = _filler.Value,
        MissingCode = _missingCode.Value,
        BlankReward = _blankReward.Value,
        DropRepeats = _dropRepeats.Value,
        Accepted = files.Accepted,
        Ignored = _ignored.Value,
        Encoding = files.Files.Encoding,
        DecimalMark = files.Files.Mark,
        IsBandit = gamma == 0,
        Discount = gamma,
        Columns = ReadColumns(),
    };

    private static double? ParseFiller(string text) => text == "blank" ? double.NaN : Values.Number(text);

    private Dictionary<string, string> ReadColumns()
    {
        Dictionary<string, string> columns = [];
        foreach (string pair in _columns.Value)
        {
            string[] parts = pair.Split('=', 2, StringSplitOptions.TrimEntries);
            if (parts is not [var role, var name] || !columns.TryAdd(role, name))
            {
                throw new ArgumentException(
                    $"--column: '{pair}' must be ROLE=NAME, as in reward=payoff, with each role given once.");
            }
        }

        return columns;
    }
}
