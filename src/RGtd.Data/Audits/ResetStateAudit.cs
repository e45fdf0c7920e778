namespace RGtd.Data;

/// <summary>
/// Notices that the last row of an episode that is cut off has the state after the reset as its next state, as
/// Gymnasium's same-step autoreset and Stable-Baselines3 give it.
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
        RowSet cutOff = steps.Lasts - steps.Marked(StepMarks.Terminated);
        bool maySplit = steps.Options.TimeLimit is not null && steps.Episode is not null;
        RowSet split = maySplit ? steps.SameLabel - steps.AfterEnds : steps.NoRows;
        RowSet starts = (cutOff.Next & steps.SameLane & steps.Marked(StepMarks.Start)) - split;
        RowSet reached = steps.FollowingOn(starts);
        Proportion leaks = starts.Share(reached);

        // An episode that stays where it started shows nothing.
        if (!(leaks.Value > 0.5) || starts.All(row => steps.StateKey(row) == steps.StateKey(row - 1)))
        {
            return null;
        }

        // Other steps from those states show how often they would lead there anyway.
        ulong Move(int row, ulong to) => Tally.Join(steps.StateKey(row), to);
        Tally visits = steps.Tally(steps.Rows - cutOff, steps.StateKey);
        Tally moves = steps.Tally(steps.NeedingNext - cutOff, row => Move(row, steps.NextStates.Key(row)));
        double ChanceOf(int start) =>
            moves[Move(start - 1, steps.StateKey(start))] / Math.Max(1.0, visits[steps.StateKey(start - 1)]);
        double chance = starts.Average(ChanceOf);
        bool isFound = leaks.Value > (1 + chance) / 2 && leaks.ErrorsAbove(chance) > Audits.Unlikely;
        return !isFound ? null : Audits.Doubt(
            code: 107,
            Invariant($"In {leaks.Hits:N0} of {leaks.Trials:N0} episodes that end without termination, the last row ")
            + $"points into the next episode, as at {steps.Place(reached.Previous)}: its next state is that episode's "
            + "first. If that is the state after a reset, give --layout gymnasium-same-step.",
            otherwise: "the process does go on from there");
    }
}
