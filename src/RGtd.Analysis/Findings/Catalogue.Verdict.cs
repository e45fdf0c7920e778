namespace RGtd.Analysis;

/// <summary>The reasons not to trust a start value that are not warnings of another kind already.</summary>
internal static partial class Catalogue
{
    public static Finding PoorFeatures(Misfit misfit, double meanReturn) => new(
        FindingKind.PoorFeatures,
        $"The features cannot hold this policy's values: {Describe(misfit)} The behavior's mean return is "
        + Invariant($"{meanReturn:G4}. Add a constant feature (--intercept) if there is none, add others, or ")
        + "use one-hot states. Many filled blanks can also be the cause. The doubly robust check does not rest on the "
        + "features.");

    public static Finding PoorStates(Misfit misfit, string withTime) => new(
        FindingKind.PoorFeatures,
        $"The states do not explain the rewards: {Describe(misfit)} They may leave out something that matters, such "
        + $"as the time. Add it to the state: give {withTime}. The doubly robust check does not rest "
        + "on the states.");

    public static Finding TooFewEpisodes(long episodes, int fewest) => new(
        FindingKind.TooFewEpisodes,
        Invariant($"There are too few episodes to test the estimate or to rely on an interval: {episodes}, where it ")
        + Invariant($"takes {fewest}. Log more episodes."));

    public static Finding TooFewEffectiveEpisodes(long episodes, double afterTwoSteps) => new(
        FindingKind.TooFewEpisodes,
        Invariant($"Too few episodes act as the target policy would: within two steps, the {episodes:N0} are worth ")
        + Invariant($"about {afterTwoSteps:N0}. Log more episodes, or evaluate a policy nearer the behavior."));

    public static Finding TooFewEffectiveRows(double effectiveRows) => new(
        FindingKind.TooFewEpisodes,
        "A few rows have such large importance ratios that the whole log is worth about "
        + Invariant($"{effectiveRows:N0} rows. ")
        + "Log more episodes, or evaluate a policy nearer the behavior.");

    public static Finding PerhapsFromTheEstimate(Finding reason) => reason with
    {
        Message = $"{reason.Message} The behavior is estimated, and a poor estimate has the same effect.",
    };

    public static Finding StartValueShrunk(double c, double estimate, double unshrunk) => new(
        FindingKind.StartValueShrunk,
        Invariant($"c = {c:G6} moves the start value from {unshrunk:G5} to {estimate:G5}, which the interval does not ")
        + "allow for. Use a larger c, or auto.");

    public static Finding LeavesTheLog(double unknownSteps, double missingActions)
    {
        string what = unknownSteps >= missingActions
            ? "reaches states in which the log has none of its actions"
            : "takes actions that the log lacks";
        return new(
            FindingKind.LeavesTheLog,
            Invariant($"The log does not cover the target policy: about {unknownSteps + missingActions:G2} ")
            + $"times in an episode, that policy {what}. Log more episodes, or with more exploration, or evaluate a "
            + "policy that keeps to the logged actions.");
    }

    public static Finding StartValueUndetermined() => new(
        FindingKind.StartValueUndetermined,
        "The start value rests on the part of the value that the log does not determine. Change the features.");

    public static Finding NoRewardSeen() => new(
        FindingKind.NoRewardSeen,
        "Every reward in the log is 0, so it cannot tell how large or how rare rewards are. The interval supposes an "
        + "unseen reward of size 1. Log more episodes, or check the reward column.");

    public static Finding StartValueMissesTruth(double estimate, double truth) => new(
        FindingKind.StartValueMissesTruth,
        Invariant($"The start value is {estimate:G5}, but the true one is {truth:G5}. ")
        + "Use richer features or a larger c.");

    private static string Describe(Misfit misfit)
    {
        string steps = misfit.Steps == 1 ? "step" : Invariant($"{misfit.Steps} steps");
        string direction = misfit.Miss > 0 ? "more" : "less";
        return Invariant($"over the first {steps}, episodes earn {Math.Abs(misfit.Miss):G3} {direction} than the ")
            + "fitted values say, which is beyond chance.";
    }
}
