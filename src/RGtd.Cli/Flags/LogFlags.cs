using RGtd.Data;

namespace RGtd.Cli;

/// <summary>The options that say how to read a log.</summary>
internal sealed class LogFlags
{
    private readonly TableFlags _tables;
    private readonly Option<string[]> _columns = new("--column")
    {
        HelpName = "role=name",
        Description = "Says which column of a log plays a role, as in reward=payoff or phi=x,y. With no name, says that there is none. May be repeated.",
    };

    private readonly Option<bool> _onPolicy;
    private readonly Flag _states;

    public LogFlags(Command command, TableFlags tables)
    {
        _tables = tables;
        command.Add(_columns);
        _onPolicy = Flag.Switch(command, "--on-policy", "Takes every importance ratio as 1, whatever columns the log has.");
        _states = new(command, "--states", "count", "The number of one-hot states. Default: one more than the largest in the log.");
    }

    public IEnumerable<Option> All => [_columns, _onPolicy, _states];

    /// <param name="path">The file, or - for standard input.</param>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">The standard streams.</param>
    /// <param name="knownStates">The number of one-hot states, where something other than the log has fixed it.</param>
    public LogFile Open(string path, ParseResult parsed, Terminal terminal, int? knownStates = null)
    {
        Dictionary<string, string> columns = [];
        foreach (string pair in parsed.GetValue(_columns) ?? [])
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var role, var name] || !columns.TryAdd(role, name))
            {
                throw new ArgumentException($"--column: '{pair}' must be ROLE=NAME, as in reward=payoff, with each role given once.");
            }
        }

        Flag.Refuse(parsed, "has no effect with --on-policy.", parsed.GetValue(_onPolicy) ? [_tables.Target, _tables.Behavior] : []);
        Flag.Refuse(parsed, "is for one-hot states, and has no effect with --features.", _tables.Features.Text(parsed) is null ? [] : [_states]);
        var options = new LogOptions
        {
            FeatureTable = _tables.Features.Text(parsed),
            TargetPolicy = _tables.Target.Text(parsed),
            BehaviorPolicy = _tables.Behavior.Text(parsed),
            StateCount = _states.Count(parsed) ?? knownStates,
            OnPolicy = parsed.GetValue(_onPolicy),
            Columns = columns,
        };
        return path == "-" ? LogFile.FromStream(terminal.Input, "standard input", options) : LogFile.Open(path, options);
    }
}
