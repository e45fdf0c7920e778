namespace RGtd.Analysis;

/// <summary>What ranking finds in a log's columns, and its reasons not to trust a candidate.</summary>
internal static partial class Catalogue
{
    public static Finding CopyOfAction(string column) => Audit(
        FindingKind.OwnAction,
        $"The column '{column}' gives away the row's own action. A state must be known before the action. "
        + LeaveOut(column),
        "it is known beforehand");

    public static Finding LaterOutcome(string column, string outcome) => Audit(
        FindingKind.LaterOutcome,
        $"The column '{column}' gives away {outcome}. A state must be known before the action. {LeaveOut(column)}",
        "it is known beforehand");

    public static Finding IdAsState(string column) => Audit(
        FindingKind.IdAsState,
        $"The column '{column}' looks like an id, which says nothing of the state and only adds noise. "
        + LeaveOut(column),
        "its values mean something");

    public static Finding GoesByMoreThanTheState() => new(
        FindingKind.MoreThanTheState,
        "It acts differently in rows that have the same state, so it would be valued as a random policy. List what "
        + "it goes by, such as the time, in --column phi=NAME,NAME. If it is random, give its probabilities.");

    public static Finding Departs(Departure departure)
    {
        string action = char.IsLetter(departure.Action[0]) ? departure.Action : $"the action {departure.Action}";
        string what = departure.Where.Length == 0
            ? $"{action} was next to never logged"
            : $"{action} where {departure.Where} was never logged";
        return new(
            FindingKind.LeavesTheLog,
            Invariant($"It leaves the log in about {100 * departure.Share:F0}% of its steps. Above all, {what}. ")
            + "Log some such steps, or keep the candidate to what the behavior does there.");
    }

    public static Finding Drifts(Excursion excursion) => new(
        FindingKind.Drift,
        Invariant($"It drifts to states that the log lacks, in about {100 * excursion.Share:F0}% of its steps. ")
        + $"Above all, it passes the log's edge where {excursion.Where}. Log some episodes there, or try a candidate "
        + "nearer the behavior.");

    public static Finding Extrapolates(double negativeShare) => new(
        FindingKind.Extrapolation,
        Invariant($"It goes to states that the log hardly has, so its value is extrapolated: {100 * negativeShare:F0}% ")
        + "of the weight on the logged rewards is negative. Log more exploration, or try a candidate nearer the "
        + "behavior.");

    public static Finding RestsOnFewEpisodes(double effectiveEpisodes) => new(
        FindingKind.TooFewEpisodes,
        Invariant($"Its value rests on what is worth about {effectiveEpisodes:N0} episodes. ")
        + "Log more episodes, or try a candidate nearer the behavior.");

    public static Finding NoActionValues() => new(
        FindingKind.ValuesUndefined,
        "Its equations have no finite solution. With γ = 1, the logged steps of its actions may never lead to an "
        + "end: give a smaller --gamma. Otherwise the rewards may be too large: divide them.");

    public static Finding NoRewardToRankBy() => new(
        FindingKind.NoRewardSeen, "Every reward in the log is 0. Log more episodes, or check the reward column.");

    private static string LeaveOut(string column) => $"Leave it out: give --ignore '{column}'.";

    private static Finding Audit(FindingKind kind, string finding, string otherwise) =>
        new(kind, Invariant($"{finding} If {otherwise}, give --accept RGTD{(int)kind}."));
}
