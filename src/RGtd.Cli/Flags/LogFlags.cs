namespace RGtd.Cli;

/// <summary>The options that say how to read a log, with those of its features and its two policies.</summary>
internal sealed class LogFlags
{
    private readonly TableFlags _tables;
    private readonly LayoutFlags _layout;
    private readonly Option<bool> _onPolicy;
    private readonly Option<int?> _states;
    private readonly Option<bool> _compact;
    private readonly Option<bool> _intercept;
    private readonly Option<bool> _noIntercept;
    private readonly Option<string?> _behaviorOf;
    private readonly Option<string?> _targetOf;

    public LogFlags(Command command, TableFlags tables)
    {
        _tables = tables;
        _layout = new(command, tables.Input);
        _onPolicy = command.AddSwitch(
            "--on-policy", "Takes every importance ratio as 1, whatever columns the log has.");
        _states = command.AddCount(
            "--states", "The number of one-hot states. Default: one more than the largest in the log.");
        _compact = command.AddSwitch(
            "--compact-states",
            "Renumbers one-hot states whose numbers are far apart. It is on by default, except in learn with "
            + "--step-size.");
        _intercept = command.AddSwitch(
            "--intercept",
            "Appends a constant feature. Default: if the log has episodes and its features lack one, except in learn "
            + "with --step-size.");
        _noIntercept = command.AddSwitch("--no-intercept", "Takes a log's features exactly as they are given.");
        _behaviorOf = command.AddText(
            "--behavior-prob-of", "action", "Says that behavior_prob is that of this one of two actions in every row.");
        _targetOf = command.AddText("--target-prob-of", "action", "The same for target_prob.");
    }

    public IEnumerable<Option> All =>
        [.. _layout.All, _onPolicy, _states, _compact, _intercept, _noIntercept, _behaviorOf, _targetOf];

    /// <summary>What a page calls a log.</summary>
    public static string NameOf(string path) =>
        path == "-" ? "standard input" : Path.GetFileName(Path.TrimEndingDirectorySeparator(path));

    /// <param name="parsed">The command line.</param>
    /// <param name="gamma">The discount.</param>
    /// <param name="adjusts">Whether, unasked, far-apart states are renumbered and a constant is added.</param>
    public LogOptions Read(ParseResult parsed, double? gamma, bool adjusts)
    {
        if (parsed.Has(_onPolicy))
        {
            parsed.Refuse("has no effect with --on-policy.", _tables.Target, _tables.Behavior, _behaviorOf, _targetOf);
        }

        if (parsed.Has(_tables.Features))
        {
            parsed.Refuse("is for one-hot states, and has no effect with --features.", _states, _compact);
        }

        if (parsed.Has(_states))
        {
            parsed.Refuse("has no effect with --states, which keeps the log's own numbers.", _compact);
        }

        string? behavior = parsed.GetValue(_tables.Behavior);
        bool estimates = behavior == "estimate" && !File.Exists(behavior);
        return _layout.Read(parsed, gamma) with
        {
            FeatureTable = parsed.GetValue(_tables.Features),
            TargetPolicy = parsed.GetValue(_tables.Target),
            BehaviorPolicy = estimates ? null : behavior,
            EstimateBehavior = estimates,
            StateCount = parsed.GetValue(_states),
            CompactStates = adjusts || parsed.GetValue(_compact),
            Intercept = parsed.GetValue(_intercept),
            NoIntercept = parsed.GetValue(_noIntercept) || !(adjusts || parsed.GetValue(_intercept)),
            BehaviorProbabilityOf = parsed.GetValue(_behaviorOf),
            TargetProbabilityOf = parsed.GetValue(_targetOf),
            OnPolicy = parsed.GetValue(_onPolicy),
        };
    }
}
