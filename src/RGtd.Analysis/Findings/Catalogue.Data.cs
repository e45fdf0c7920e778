namespace RGtd.Analysis;

/// <summary>The warnings about what a log or a problem cannot tell.</summary>
internal static partial class Catalogue
{
    public static Finding MeanRatioFarFromOne(double mean) => new(
        FindingKind.MeanRatioFarFromOne,
        Invariant($"The mean importance ratio is {mean:G3}, but it should be near 1. Either the probabilities are ")
        + "wrong or swapped, or the target policy takes actions that the log lacks, and the logged ones are "
        + "renormalized in their place. Check the probabilities.");

    public static Finding SmallEffectiveSample(long rows, double effectiveRows) => new(
        FindingKind.SmallEffectiveSample,
        Invariant($"The effective sample size is small: the {rows:N0} transitions are worth about ")
        + Invariant($"{effectiveRows:N0}, so estimates are noisy."));

    public const string NeverTerminates = "With γ = 1, episodes must end, but no step of this log terminates. Give a "
        + "smaller --gamma, or --horizon N for the sum over the first N steps. If nothing follows an episode's last "
        + "row, give --episode-end terminated.";

    public static Finding StatesNeverEnd() => new(
        FindingKind.ValuesUndefined,
        "Gamma is 1, but in this log some states never lead to an end, so their values are not defined. Use a gamma "
        + "below 1, or log more.");

    public static Finding TargetNeverTerminates(int state) => new(
        FindingKind.ValuesUndefined,
        Invariant($"Gamma is 1, but from state {state} the target policy never terminates, so the true values are ")
        + "not defined. Use a gamma below 1, or list the terminal states.");

    public static Finding UncoveredInProblem(PolicyGaps gaps) => new(
        FindingKind.UncoveredActions,
        $"{Describe(gaps)} The closed form counts those actions, but no sample can, so learners converge to "
        + "something else.");

    public static Finding LowRatioWhereActive(int feature, int others, double meanRatio)
    {
        string more = others > 0 ? Invariant($" (and {others} more)") : "";
        return new(
            FindingKind.LowRatioWhereActive,
            Invariant($"Where feature or state {feature} is active{more}, the mean importance ratio is {meanRatio:G2} ")
            + "and not near 1. The target policy takes actions there that the log lacks, and the logged actions are "
            + "renormalized in their place.");
    }

    public static Finding UnweightedStates(int count, int example) => new(
        FindingKind.UnvisitedStates,
        Invariant($"The target policy reaches {count} state(s) that have no weight, such as state {example}. ")
        + "Their values are extrapolated, and others rest on them.");

    public static Finding UnvisitedNextStates() => new(
        FindingKind.UnvisitedStates,
        "Some next states are not terminal, yet no row starts from them or from states like them. The log says "
        + "nothing of their values, which count as 0, and the other values rest on them.");

    public static Finding StatesWithoutTargetActions(int count, int example) => new(
        FindingKind.UnvisitedStates,
        Invariant($"In {count:N0} state(s), such as state {example}, the log has only actions that the target policy ")
        + "never takes. They count as never visited, so their values are 0, and the other values rest on them.");

    public static Finding EstimatedClosedForm(int transitions) => new(
        FindingKind.EstimatedClosedForm,
        Invariant($"A simulator has no model: the closed form is estimated from {transitions:N0} further ")
        + "transitions, and has sampling error of its own.");

    public static Finding NoTrueValues(string simulator, string why) =>
        new(FindingKind.ValuesUndefined, $"{simulator} has no value error, since {why}.");

    public static Finding TrajectoriesIgnoreWeights() => new(
        FindingKind.TrajectoriesIgnoreWeights,
        "Trajectories do not follow the problem's state weights. The errors are weighted by those, but the runs tend "
        + "to another fixed point, so none is shown and no distance from it is measured.");

    private static string Describe(PolicyGaps gaps) =>
        Invariant($"The target policy takes {gaps.Count} action(s) that the behavior policy never takes, ")
        + Invariant($"such as action {gaps.FirstAction} in state {gaps.FirstState}.");
}
