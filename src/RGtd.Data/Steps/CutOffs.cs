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
        if (HidingEnds(steps) is { IsEmpty: false } unclear)
        {
            const string Why = "steps at the time limit dropped, since the flag cannot show which of them terminate";
            steps.Mark(unclear, StepMarks.Unfinished);
            steps = steps.Note(Invariant($"{Why}: {unclear.Count:N0}"));
        }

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
    /// The steps at a time limit whose flag may hide a true end, because earlier steps terminate in their state. Taken
    /// as going on, they would make ends seem rarer. A next state that nothing goes on from shows an end by itself.
    /// </summary>
    private static RowSet HidingEnds(Steps steps)
    {
        if (steps.Options.TimeLimit is not { } limit || steps.IsBandit)
        {
            return steps.NoRows;
        }

        RowSet atLimit = steps.Finished.Where(row => steps.Ages[row] == limit);
        RowSet ends = steps.Marked(StepMarks.Terminated) - atLimit;
        if (ends.IsEmpty)
        {
            return steps.NoRows;
        }

        // Features may hold the time, and then the last step of a horizon is like no other.
        if (!steps.IsDiscrete)
        {
            return steps.Options.Horizon is null ? atLimit : steps.NoRows;
        }

        Tally left = steps.Tally(steps.Rewarded, steps.StateKey);
        RowSet unshown = ends.Where(row => !steps.HasNext || left[steps.NextStates.Key(row)] > 0);
        Tally ending = steps.Tally(unshown, steps.StateKey);
        return atLimit.Where(row => ending[steps.StateKey(row)] > 0);
    }

    /// <summary>The terminating steps that are to be dropped.</summary>
    private static RowSet Thinned(Steps steps, RowSet terminating, RowSet open, RowSet cut)
    {
        ulong AgeOf(int row) => (ulong)steps.Ages[row];
        Tally openByAge = steps.Tally(open, AgeOf);
        Tally cutByAge = steps.Tally(cut, AgeOf);
        double RateAt(int row) => cutByAge[AgeOf(row)] / Math.Max(1.0, openByAge[AgeOf(row)]);

        Dictionary<ulong, Account> accounts = [];
        Account AccountOf(int row)
        {
            ulong state = steps.IsDiscrete ? steps.StateKey(row) : 0;
            return accounts.GetValueOrDefault(state) ?? (accounts[state] = new());
        }

        foreach (int row in open.Where(row => RateAt(row) is > 0 and < 1))
        {
            Account account = AccountOf(row);
            account.Expected += RateAt(row);
            account.Cut += cut[row] ? 1 : 0;
        }

        return terminating.Where(row => RateAt(row) == 1 || AccountOf(row).IsDue(RateAt(row)));
    }

    /// <summary>The steps of one state.</summary>
    private sealed class Account
    {
        private double _owed;

        /// <summary>How many would be cut off, going by their ages.</summary>
        public double Expected { get; set; }

        public double Cut { get; set; }

        /// <summary>Adds a step's chance to be dropped, and says whether it is its turn.</summary>
        public bool IsDue(double rateForAge)
        {
            _owed += Math.Min(1, rateForAge * (Cut + 1) / (Expected + 1));
            bool isDue = _owed > 0.5;
            _owed -= isDue ? 1 : 0;
            return isDue;
        }
    }
}
