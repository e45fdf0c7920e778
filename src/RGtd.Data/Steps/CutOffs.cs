namespace RGtd.Data;

/// <summary>
/// The last step of an episode that is cut off is dropped, for want of its next state. Had it terminated, it would be
/// kept, and so ends would seem likelier than they are. To undo that, steps that terminate are dropped at the same rate
/// as those that do not, for their age and their state.
/// </summary>
internal static class CutOffs
{
    /// <exception cref="InvalidDataException">No transition is left.</exception>
    public static Steps Balance(Steps steps)
    {
        steps = steps.Options.TimeLimit is { } limit && !steps.IsBandit ? WithEndsAt(limit, steps) : steps;

        RowSet terminating = steps.Finished & steps.Marked(StepMarks.Terminated);
        RowSet open = steps.Rewarded - steps.Marked(StepMarks.Terminated);
        RowSet cut = open - steps.Finished;

        // Where a recording simply stops, too little is lost to matter.
        RowSet cutEarly = cut & (steps.LabelsAreLanes ? steps.Rows : steps.SameLane).Previous;
        if (!cutEarly.IsEmpty && Thinned(steps, terminating, open, cut) is { IsEmpty: false } dropped)
        {
            const string What = "last steps dropped that terminate, in the same share as of those that are cut off";
            steps.Mark(dropped, StepMarks.Unfinished, cleared: StepMarks.Terminated);
            steps = steps.Note(Invariant($"{What}: {dropped.Count:N0}"));
        }

        if (steps.Finished.Any(row => steps.WeightOf(row) > 0))
        {
            return steps;
        }

        throw steps.Source.Error(steps.FollowsRows && steps.Rows.IsWithin(steps.Firsts)
            ? "there are no transitions: no row has a next one in its episode. If the rows are whole episodes, say so "
                + "with --episode-end terminated."
            : "there are no transitions that count.");
    }

    /// <summary>
    /// The flag at a time limit hides any true end there, which would make ends seem rarer. A terminal next state shows
    /// one all the same. Without that, the steps at the limit are dropped in the states where earlier ones terminate.
    /// </summary>
    private static Steps WithEndsAt(int limit, Steps steps)
    {
        RowSet unclear = steps.Finished.Where(row => steps.Ages[row] == limit);
        RowSet ends = steps.Marked(StepMarks.Terminated) - unclear;
        if (steps is { IsDiscrete: true, HasNext: true })
        {
            Tally left = steps.Tally(steps.Rewarded, steps.StateKey);
            RowSet shown = ends.Where(row => left[steps.NextStates.Key(row)] == 0);
            Tally terminal = steps.Tally(shown, steps.NextStates.Key);
            RowSet hidden = unclear.Where(row => terminal[steps.NextStates.Key(row)] > 0);
            steps.Mark(hidden, StepMarks.Terminated, cleared: StepMarks.Truncated);
            ends -= shown;
        }

        if (steps.IsDiscrete)
        {
            Tally ending = steps.Tally(ends, steps.StateKey);
            unclear = unclear.Where(row => ending[steps.StateKey(row)] > 0);
        }

        // Features may hold the time, and then the last step of a horizon is like no other.
        if (ends.IsEmpty || unclear.IsEmpty || steps is { IsDiscrete: false, Options.Horizon: not null })
        {
            return steps;
        }

        const string What = "steps at the time limit dropped, since the flag cannot show which of them terminate";
        steps.Mark(unclear, StepMarks.Unfinished, cleared: StepMarks.Terminated);
        return steps.Note(Invariant($"{What}: {unclear.Count:N0}"));
    }

    /// <summary>The terminating steps that are to be dropped.</summary>
    private static RowSet Thinned(Steps steps, RowSet terminating, RowSet open, RowSet cut)
    {
        ulong AgeOf(int row) => (ulong)steps.Ages[row];
        Tally openByAge = steps.Tally(open, AgeOf);
        Tally cutByAge = steps.Tally(cut, AgeOf);
        double RateAt(int row) => cutByAge[AgeOf(row)] / Math.Max(1.0, openByAge[AgeOf(row)]);

        // For each state: how many steps are cut off, and how many would be, going by their ages.
        ulong StateOf(int row) => steps.IsDiscrete ? steps.StateKey(row) : 0;
        RowSet telling = open.Where(row => RateAt(row) is > 0 and < 1);
        Tally observed = steps.Tally(telling & cut, StateOf);
        var expected = telling.AggregateBy(StateOf, 0.0, (sum, row) => sum + RateAt(row)).ToDictionary();

        // A state's chances add up, and a step is dropped whenever their sum rounds to one more.
        Dictionary<ulong, double> owed = [];
        bool IsDue(int row)
        {
            ulong state = StateOf(row);
            double chance = RateAt(row) * (observed[state] + 1) / (expected.GetValueOrDefault(state) + 1);
            double sum = owed.GetValueOrDefault(state) + Math.Min(1, chance);
            owed[state] = sum > 0.5 ? sum - 1 : sum;
            return sum > 0.5;
        }

        return terminating.Where(row => RateAt(row) == 1 || IsDue(row));
    }
}
