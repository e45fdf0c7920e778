using System.CommandLine.Parsing;
using RGtd.Data;

namespace RGtd.Cli;

/// <summary>The options that say how to read a log.</summary>
internal sealed class LogFlags
{
    private readonly TableFlags _tables;
    private readonly Option<Dictionary<string, string>?> _columns;
    private readonly Option<bool> _onPolicy;
    private readonly Option<int?> _states;

    public LogFlags(Command command, TableFlags tables)
    {
        _tables = tables;
        _columns = new("--column")
        {
            HelpName = "role=name",
            Description = "Says which column of a log plays a role, as in reward=payoff or phi=x,y. With no name, says "
                + "that there is none. May be repeated.",
            Arity = ArgumentArity.OneOrMore,
            CustomParser = ParseColumns,
        };
        command.Add(_columns);
        _onPolicy = command.AddSwitch("--on-policy", "Takes every importance ratio as 1, whatever columns the log has.");
        _states = command.AddCount("--states", "The number of one-hot states. Default: one more than the largest in the log.");
    }

    public IEnumerable<Option> All => [_columns, _onPolicy, _states];

    /// <param name="path">The file, or - for standard input.</param>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">The standard streams.</param>
    /// <param name="knownStates">The number of one-hot states, where something other than the log has fixed it.</param>
    public LogFile Open(string path, ParseResult parsed, Terminal terminal, int? knownStates = null)
    {
        if (parsed.Has(_onPolicy))
        {
            parsed.Refuse("has no effect with --on-policy.", _tables.Target, _tables.Behavior);
        }

        if (parsed.Has(_tables.Features))
        {
            parsed.Refuse("is for one-hot states, and has no effect with --features.", _states);
        }

        var options = new LogOptions
        {
            FeatureTable = parsed.GetValue(_tables.Features),
            TargetPolicy = parsed.GetValue(_tables.Target),
            BehaviorPolicy = parsed.GetValue(_tables.Behavior),
            StateCount = parsed.GetValue(_states) ?? knownStates,
            OnPolicy = parsed.GetValue(_onPolicy),
            Columns = parsed.GetValue(_columns) ?? [],
        };
        return path == "-" ? LogFile.FromStream(terminal.Input, "standard input", options) : LogFile.Open(path, options);
    }

    private static Dictionary<string, string> ParseColumns(ArgumentResult result)
    {
        Dictionary<string, string> columns = [];
        foreach (string pair in result.Tokens.Select(token => token.Value))
        {
            if (pair.Split('=', 2, StringSplitOptions.TrimEntries) is not [var role, var name] || !columns.TryAdd(role, name))
            {
                result.AddError($"--column: '{pair}' must be ROLE=NAME, as in reward=payoff, with each role given once.");
            }
        }

        return columns;
    }
}
