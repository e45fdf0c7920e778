namespace RGtd.Data;

/// <summary>
/// Notices that the last row of an episode that is cut off has the state after the reset as its next state, as Gymnasium's
/// same-step autoreset and Stable-Baselines3 give it.
/// </summary>
internal static class ResetStateAudit
{
    public static Finding? Find(Steps steps)
    {
        if (!steps.HasNext || !steps.HasEpisodes || steps.IsBandit || steps.Layout.ResetsAtOnce)
        {
            return null;
        }

        // Where only --time-limit cuts an episode, it does go on.
        bool IsSplit(int row) => steps.Options.TimeLimit is not null && !steps.Ends(row) && steps.Episode is not null && steps.KeepsLabel(row + 1);
        bool IsCutOff(int row) => steps.IsLast(row) && steps.KeepsLane(row + 1) && !steps.Is(row, StepMarks.Terminated) && !IsSplit(row);
        bool Leaks(int row) => steps.Leads(row, row + 1);
        IEnumerable<int> cutOffs = steps.Rows.Where(row => IsCutOff(row) && steps.Is(row + 1, StepMarks.Start));
        Proportion leaks = Proportion.Of(cutOffs, Leaks);
        if (!(leaks.Value > 0.5))
        {
            return null;
        }

        // Other steps from those states show how often they would lead there anyway.
        IEnumerable<int> others = steps.Rows.Where(row => !steps.IsLast(row) || steps.Is(row, StepMarks.Terminated));
        Tally visits = steps.Tally(others, steps.StateKey);
        Tally moves = steps.Tally(others.Where(steps.NeedsNext), row => Tally.Join(steps.StateKey(row), steps.NextStates.Key(row)));
        double ChanceAt(int row) =>
            moves[Tally.Join(steps.StateKey(row), steps.StateKey(row + 1))] / Math.Max(1.0, visits[steps.StateKey(row)]);
        double chance = cutOffs.Average(ChanceAt);

        // One long run that is cut into pieces does go on, and then its pieces start in every state.
        Proportion startsAlike = Proportion.Of(cutOffs, row => steps.StateKey(row + 1) == steps.StateKey(row));
        return 2 * leaks.Value <= 1 + chance || leaks.ErrorsAbove(chance) <= 3 || startsAlike.Value == 1 ? null : Audits.Doubt(
            code: 107,
            Invariant($"In {leaks.Hits:N0} of {leaks.Trials:N0} episodes that end without termination, the last row points into ")
            + $"the next episode, as at {steps.Place(cutOffs.First(Leaks))}: its next state is that episode's first. If that "
            + $"is the state after a reset, give --layout {Layout.SameStep.Name}.",
            otherwise: "the process does go on from there");
    }
}
