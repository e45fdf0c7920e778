namespace RGtd.Analysis;

/// <summary>The wording of every warning. This part is about how a file was read. Names arrive in quotes.</summary>
internal static partial class Catalogue
{
    public static Finding TakenAsOnPolicy() => new(
        FindingKind.TakenAsOnPolicy,
        "The log has no rho, and no target_prob and behavior_prob, so it is taken as on-policy: the values are those "
        + "of the policy that made it.");

    public static Finding IgnoredOption(string option, string why) => new(
        FindingKind.IgnoredOption,
        $"{option} has no effect: {why}.");

    public static Finding CountedFromOne(string noun, int count) => new(
        FindingKind.NumberedFromOne,
        Invariant($"The log has no {noun} 0 and has the {noun} {count}, and a table has {count} {noun}s. So they ")
        + $"count from 1: the table's first is {noun} 1.");

    public static Finding EstimatedBehavior(string fit) => new(
        FindingKind.EstimatedBehavior,
        $"The behavior policy is estimated by {fit}. "
        + "The value rests on the state holding all that the behavior went by.");

    public static Finding NoTargetPolicy() => new(
        FindingKind.NoTargetPolicy,
        "No target policy is given, so the uniform one is evaluated.");

    public static Finding AmbiguousAxes() => new(
        FindingKind.AmbiguousAxes,
        "There are as many actions as states, so the order of the axes cannot be checked. transitions is read as "
        + "[state][action][next state].");
}
