namespace RGtd.Analysis;

/// <summary>The wording of every warning. This part is about how a file was read; names arrive in quotes.</summary>
internal static partial class Catalogue
{
    public static Warning TakenAsOnPolicy(IReadOnlyList<string> ignoredColumns)
    {
        string ignored = ignoredColumns.Count == 0
            ? ""
            : $" Columns that are ignored: {string.Join(", ", ignoredColumns)}.";
        return new(
            WarningKind.TakenAsOnPolicy,
            "The log has no rho, and no target_prob and behavior_prob, so it is taken as on-policy: "
            + $"the values are those of the policy that made it.{ignored}");
    }

    public static Warning NoTerminatedColumn(string? ignoredColumn)
    {
        string ignored = ignoredColumn is null ? "" : $" ({ignoredColumn} is ignored)";
        return new(
            WarningKind.NoTerminatedColumn,
            $"The log has no terminated column{ignored}, so every episode counts as cut off by a time limit, and its "
            + "last state keeps a value. If episodes do end, name the flag with --column terminated=NAME.");
    }

    public static Warning IgnoredFeaturePair(string column) => new(
        WarningKind.IgnoredFeaturePair,
        $"The column {column} and its next-state twin are ignored. If it is a feature, number it like the others, "
        + "or list them all with --column phi=… and --column next_phi=….");

    public static Warning IgnoredEpisodeColumn(string column) => new(
        WarningKind.IgnoredEpisodeColumn,
        $"The column {column} is ignored. If it is the episode, say so with --column episode=NAME to get a start "
        + "value.");

    public static Warning RatioContradictsProbabilities(long rows) => new(
        WarningKind.RatioContradictsProbabilities,
        Invariant($"In {rows:N0} rows, rho is not target_prob over behavior_prob. ")
        + "rho was used; --column rho= uses the probabilities.");

    public static Warning UnfinishedLastLine(string file) => new(
        WarningKind.UnfinishedLastLine,
        $"{file} does not end with a line break. If it was cut off, its last number may be incomplete.");

    public static Warning EpisodesRunTogether(long leaking, long cutOff) => new(
        WarningKind.EpisodesRunTogether,
        Invariant($"In {leaking:N0} of {cutOff:N0} episodes that end without termination, the last row points into ")
        + "the next episode: its next state is that episode's first. Log the true last state, or mark the row "
        + "terminated.");

    public static Warning EpisodesOutOfOrder() => new(
        WarningKind.EpisodesOutOfOrder,
        "The rows of some episodes are not together, or not in order. The start value takes the first row of each "
        + "episode in the file as its start, which is wrong if the rows were shuffled or reversed.");

    public static Warning NoTargetPolicy() => new(
        WarningKind.NoTargetPolicy,
        "No target policy is given, so the uniform one is evaluated.");

    public static Warning AmbiguousAxes() => new(
        WarningKind.AmbiguousAxes,
        "There are as many actions as states, so the order of the axes cannot be checked. transitions is read as "
        + "[state][action][next state].");

    public static Warning IgnoredKey(string file, string key) => new(
        WarningKind.IgnoredKey,
        $"{file} has the key {key}, which is ignored.");
}
