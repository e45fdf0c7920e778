namespace RGtd.Analysis;

/// <summary>The reasons not to trust a candidate.</summary>
internal static partial class Catalogue
{
    public static Finding GoesByMoreThanTheState() => new(
        FindingKind.MoreThanTheState,
        "It acts differently in rows that have the same state, so it would be valued as a random policy. List what "
        + "it goes by, such as the time, in --column phi=NAME,NAME. If it is random, give its probabilities.");

    public static Finding LacksHistory() => new(
        FindingKind.LacksHistory,
        "What a step earns depends on the earlier steps in a way that the state does not show. Add columns that sum up "
        + "the past, such as the last action, a recent dose or the step's number.");

    /// <param name="share">Of the candidate's discounted steps.</param>
    /// <param name="worst">The action that is missed most, and where, if single columns can say that.</param>
    public static Finding Departs(double share, (string Action, string Place)? worst)
    {
        string what = worst is var (action, place)
            ? $"Above all, {(char.IsLetter(action[0]) ? "" : "the action ")}{action} where {place} was never logged."
            : "It takes actions that the behavior never took in such states.";
        return new(
            FindingKind.LeavesTheLog,
            Invariant($"It leaves the log in about {100 * share:F0}% of its steps. {what} ")
            + "Log some such steps, or keep the candidate to what the behavior does there.");
    }

    public static Finding Drifts(double share, string place) => new(
        FindingKind.Drift,
        Invariant($"It drifts to states that the log lacks: {100 * share:F0}% of its steps are at the log's edge")
        + $"{(place.Length > 0 ? $", as where {place}" : "")}. Log some episodes there, or try a candidate nearer the "
        + "behavior.");

    public static Finding Extrapolates(double negativeShare) => new(
        FindingKind.Extrapolation,
        "It goes to states that the log hardly has, so its value is extrapolated: "
        + Invariant($"{100 * negativeShare:F0}% of the weight on the logged rewards is negative. ")
        + "Log more exploration, or try a candidate nearer the behavior.");

    public static Finding RestsOnFewEpisodes(double effectiveEpisodes) => new(
        FindingKind.TooFewEpisodes,
        Invariant($"Its value rests on what is worth about {double.MaxNumber(0, effectiveEpisodes):N0} episodes. ")
        + "Log more episodes, or try a candidate nearer the behavior.");

    public static Finding NoActionValues() => new(
        FindingKind.ValuesUndefined,
        "Its equations have no finite solution. With γ = 1, the logged steps of its actions may never lead to an "
        + "end: give --horizon or a smaller --gamma. Otherwise the rewards may be too large: divide them.");

    public static Finding NoRewardToRankBy() => new(
        FindingKind.NoRewardSeen,
        "Every reward in the log is the same. Log more episodes, or check the reward column.");
}
