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
        steps = Thinned(steps);
        const string OfLoneRows = ": no row has a next one in its episode. If the rows are whole episodes, say so with --episode-end terminated";
        return steps.Finished.Any(row => steps.WeightOf(row) > 0)
            ? steps
            : throw steps.Source.Error($"there are no transitions{(steps.FollowsRows && steps.Rows.All(steps.IsFirst) ? OfLoneRows : " that count")}.");
    }

    private static Steps Thinned(Steps steps)
    {
        bool IsCut(int row) => steps.Is(row, StepMarks.Unfinished);
        bool IsOpen(int row) => steps.HasReward(row) && !steps.Is(row, StepMarks.Terminated);

        // Where a recording simply stops, too little is lost to matter.
        bool IsCutEarly(int row) => IsCut(row) && IsOpen(row) && (steps.KeepsLane(row + 1) || steps[Role.Lane] == steps.Episode);
        if (steps.IsBandit || !steps.Rows.SkipLast(1).Any(IsCutEarly))
        {
            return steps;
        }

        IEnumerable<int> open = steps.Rows.Where(IsOpen);
        Tally openByAge = steps.Tally(open, row => (ulong)steps.Ages[row]);
        Tally cutByAge = steps.Tally(open.Where(IsCut), row => (ulong)steps.Ages[row]);
        double RateAt(int row) => cutByAge[(ulong)steps.Ages[row]] / Math.Max(1.0, openByAge[(ulong)steps.Ages[row]]);

        Dictionary<ulong, Account> accounts = [];
        Account AccountOf(int row)
        {
            ulong state = steps.IsDiscrete ? steps.StateKey(row) : 0;
            return accounts.GetValueOrDefault(state) ?? (accounts[state] = new());
        }

        foreach (int row in open.Where(row => RateAt(row) is > 0 and < 1))
        {
            AccountOf(row).Expected += RateAt(row);
            AccountOf(row).Cut += IsCut(row) ? 1 : 0;
        }

        int dropped = 0;
        foreach (int row in steps.Finished.Where(row => steps.Is(row, StepMarks.Terminated)))
        {
            if (RateAt(row) == 1 || AccountOf(row).IsDue(RateAt(row)))
            {
                steps.Marks[row] = (steps.Marks[row] & ~StepMarks.Terminated) | StepMarks.Unfinished;
                dropped++;
            }
        }

        string note = Invariant($"last steps dropped that terminate, in the same share as of those that are cut off: {dropped:N0}");
        return (Steps)steps.Note(dropped > 0 ? note : null);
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
