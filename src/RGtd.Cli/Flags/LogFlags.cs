namespace RGtd.Cli;

/// <summary>The options that say how to read a log, with those of its features and its two policies.</summary>
internal sealed class LogFlags(FlagSet flags, TableFlags tables)
{
    private readonly LayoutFlags _layout = new(flags, tables.Input);
    private readonly Flag<bool> _onPolicy =
        flags.Switch("--on-policy", "Takes every importance ratio as 1, whatever columns the log has.");
    private readonly Flag<int?> _states =
        flags.Count("--states", "The number of one-hot states. Default: one more than the largest in the log.");
    private readonly Flag<bool> _compact = flags.Switch(
        "--compact-states",
        "Renumbers one-hot states whose numbers are far apart. It is on by default, except in learn with --step-size.");
    private readonly Flag<bool> _intercept = flags.Switch(
        "--intercept",
        "Appends a constant feature. Default: if the log has episodes and its features lack one, except in learn "
            + "with --step-size.");
    private readonly Flag<bool> _noIntercept =
        flags.Switch("--no-intercept", "Takes a log's features exactly as they are given.");
    private readonly Flag<string?> _behaviorOf = flags.Text(
        "--behavior-prob-of", "action", "Says that behavior_prob is that of this one of two actions in every row.");
    private readonly Flag<string?> _targetOf = flags.Text("--target-prob-of", "action", "The same for target_prob.");

    public IEnumerable<Flag> All => flags.All;

    /// <summary>What a page calls a log.</summary>
    public static string NameOf(string path) =>
        path == "-" ? "standard input" : Path.GetFileName(Path.TrimEndingDirectorySeparator(path));

    /// <param name="adjusts">Whether, unasked, far-apart states are renumbered and a constant is added.</param>
    public LogOptions Read(double gamma, bool adjusts, Terminal terminal, CancellationToken cancellation)
    {
        _onPolicy.Excludes("has no effect with --on-policy.", tables.Target, tables.Behavior, _behaviorOf, _targetOf);
        tables.Features.Excludes("is for one-hot states, and has no effect with --features.", _states, _compact);
        _states.Excludes("has no effect with --states, which keeps the log's own numbers.", _compact);

        string? behavior = tables.Behavior.Value;
        bool estimates = behavior == "estimate" && !File.Exists(behavior);
        return _layout.Read(gamma) with
        {
            FeatureTable = tables.Features.Value,
            TargetPolicy = tables.Target.Value,
            BehaviorPolicy = estimates ? null : behavior,
            EstimateBehavior = estimates,
            StateCount = _states.Value,
            CompactStates = adjusts || _compact.Value,
            Intercept = _intercept.Value,
            NoIntercept = _noIntercept.Value || !(adjusts || _intercept.Value),
            BehaviorProbabilityOf = _behaviorOf.Value,
            TargetProbabilityOf = _targetOf.Value,
            OnPolicy = _onPolicy.Value,
            Progress = terminal.WhileReading,
            Cancellation = cancellation,
        };
    }
}
