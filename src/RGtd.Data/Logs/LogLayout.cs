using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>Which column of a log holds what; −1 for a role that no column has or that is not needed.</summary>
internal sealed class LogLayout
{
    private readonly InputFile _file;
    private readonly ColumnFinder _finder;

    public LogLayout(InputFile file, IReadOnlyList<string> names, LogOptions options)
    {
        (_file, _finder) = (file, new(file, names, options.Columns));
        bool wantsStates = options.FeatureTable is not null || (_finder.IsMapped("next_state") && !_finder.IsMapped("phi"));
        (Features, NextFeatures) = wantsStates ? ([], []) : _finder.Features();
        bool hasTables = !options.OnPolicy && (options.TargetPolicy ?? options.BehaviorPolicy) is not null;
        string alternative = wantsStates ? "" : " A log needs phi_0… and next_phi_0…, or state and next_state.";
        State = Features.Length == 0 || hasTables ? Required("state", Features.Length == 0 ? alternative : " Policy tables need it.") : -1;
        NextState = Features.Length == 0 ? Required("next_state", alternative) : -1;
        Action = hasTables ? Required("action", " Policy tables need it.") : -1;
        Reward = Required("reward", names.Any(name => Names.Numbered(name)?.Stem is "reward" or "rewards") ? " The rewards are lists, but each row must be one transition, not a batch." : "");
        (Terminated, Truncated, Episode) = (_finder.Single("terminated"), _finder.Single("truncated"), _finder.Single("episode"));
        DoneIncludesTruncation = Terminated >= 0 && Names.Key(names[Terminated]).Contains("done", StringComparison.Ordinal);
        if (!options.OnPolicy)
        {
            FindRatio(options);
        }

        if (Terminated < 0 && NearMiss("terminated") is { } name)
        {
            throw file.Error($"the column {name} looks like terminated. Use it with --column terminated=NAME, or say that there is none with --column terminated=.");
        }

        string? end = _finder.Unclaimed.FirstOrDefault(ColumnNames.SuggestsEnd);
        if (Terminated < 0 && !_finder.IsMapped("terminated") && (end is not null || (Episode >= 0 && Truncated < 0)))
        {
            Warnings.Add(Catalogue.NoTerminatedColumn(end is null ? null : TextInput.Quote(end)));
        }

        HashSet<string> unclaimed = [.. _finder.Unclaimed.Select(Names.Key)];
        if (Features.Length > 0 && !_finder.IsMapped("phi")
            && _finder.Unclaimed.FirstOrDefault(column => !ColumnNames.IsKnown(column) && ColumnNames.NextStems(Names.Key(column)).Any(unclaimed.Contains)) is { } paired)
        {
            Warnings.Add(Catalogue.IgnoredFeaturePair(TextInput.Quote(paired)));
        }

        if (Episode < 0 && NearMiss("episode") is { } ignored)
        {
            Warnings.Add(Catalogue.IgnoredEpisodeColumn(ignored));
        }
    }

    public int[] Features { get; }

    public int[] NextFeatures { get; }

    public int State { get; }

    public int NextState { get; }

    public int Action { get; }

    public int Reward { get; }

    public int Ratio { get; private set; } = -1;

    public int Target { get; private set; } = -1;

    public int Behavior { get; private set; } = -1;

    public int Terminated { get; }

    public int Truncated { get; }

    public int Episode { get; }

    /// <summary>Whether the flag is Gym's old <c>done</c>, which is also set at a time limit.</summary>
    public bool DoneIncludesTruncation { get; }

    public List<Warning> Warnings { get; } = [];

    public IEnumerable<int> Used =>
        ((int[])[.. Features, .. NextFeatures, State, NextState, Action, Reward, Ratio, Target, Behavior, Terminated, Truncated, Episode]).Where(column => column >= 0);

    private void FindRatio(LogOptions options)
    {
        bool hasTarget = options.TargetPolicy is not null, hasBehavior = options.BehaviorPolicy is not null;
        bool prefersProbabilities = hasTarget || hasBehavior || ((_finder.IsMapped("target_prob") || _finder.IsMapped("behavior_prob")) && !_finder.IsMapped("rho"));
        Ratio = prefersProbabilities ? -1 : _finder.Single("rho");
        Target = hasTarget ? -1 : _finder.Single("target_prob");
        Behavior = hasBehavior ? -1 : _finder.Single("behavior_prob");
        (hasTarget, hasBehavior) = (hasTarget || Target >= 0, hasBehavior || Behavior >= 0);
        if (Ratio >= 0 || (hasTarget && hasBehavior))
        {
            // With all three columns, the probabilities are read to check the ratio.
            (Target, Behavior) = hasTarget && hasBehavior ? (Target, Behavior) : (-1, -1);
            return;
        }

        const string Otherwise = "If the log is on-policy, say so with --on-policy.";
        if (hasTarget != hasBehavior)
        {
            (string found, string missing) = hasTarget ? ("target", "behavior") : ("behavior", "target");
            throw _file.Error($"there are {found} probabilities, but no {missing} probabilities. Give them with --column {missing}_prob=NAME or --{missing}-policy TABLE. {Otherwise} {_finder.Listing}");
        }

        if (_finder.Unclaimed.FirstOrDefault(ColumnNames.SuggestsRatio) is { } name)
        {
            throw _file.Error($"the column {TextInput.Quote(name)} looks like rho, target_prob or behavior_prob, but is none of them. Map it, as with --column rho=NAME; log-probabilities need their exponential first. {Otherwise}");
        }

        IEnumerable<string> ignored = _finder.Unclaimed.Where(column => column.Length > 0 && !ColumnNames.IsKnown(column));
        Warnings.Add(Catalogue.TakenAsOnPolicy([.. ignored.Take(10).Select(column => TextInput.Quote(column))]));
    }

    private string? NearMiss(string role) =>
        !_finder.IsMapped(role) && _finder.Unclaimed.FirstOrDefault(name => ColumnNames.Suggests(name, role)) is { } found ? TextInput.Quote(found) : null;

    private int Required(string role, string why) =>
        _finder.Single(role) is >= 0 and var column ? column : throw _file.Error($"there is no {role} column.{why} Map one with --column {role}=NAME. {_finder.Listing}");
}
