namespace RGtd.Data;

/// <summary>Notices the marks of a library's layout in a log that is read as a plain one.</summary>
internal static class LayoutAudit
{
    // New terminal states are unlikely to come if under this share of the ends have one that no other has.
    private const double MostUnseen = 0.05;

    // By this much more often than the rows after them, flagged rows must be in the state of another flagged row.
    private const double LeastElsewhere = 0.25;

    private static readonly Func<Steps, Finding?>[] Signs =
        [OfGroupedFlags, LingeringAudit.Find, OfResetSteps, OfLateFlags, LateRewardAudit.Find, OfFinalRows];

    public static Finding? Find(Steps steps) => steps.Options.Layout is null && steps.Layout == Layout.Plain
        ? Signs.Select(sign => sign(steps)).FirstOrDefault(finding => finding is not null)
        : null;

    public static Finding Suspect(Steps steps, string layout, string sign, int row) => Audits.Doubt(
        code: 124,
        $"{sign}, as at {steps.Place(row)}. If {Layout.Named(layout).Summary}, give --layout {layout}. If each row is "
        + "a whole step, give --layout plain.");

    private static Finding? OfGroupedFlags(Steps steps)
    {
        Series? flag = steps.SpareCalled("next_terminated") ?? steps.SpareCalled("next_done");
        return flag is { Ones.IsEmpty: false } && steps.Flagged(Role.Terminated).IsEmpty
            ? Suspect(steps, "torchrl", $"No row is terminated, but {flag.Quoted} is set", flag.Ones.First)
            : null;
    }

    private static Finding? OfResetSteps(Steps steps)
    {
        RowSet resets = steps.AfterEnds;
        RowSet fitting = steps.FollowingOn(resets - steps.Ends).Where(row => steps.Reward[row] == 0);
        if (resets.Count < Audits.FewestCases || !resets.IsWithin(fitting))
        {
            return null;
        }

        // A start often has no reward either. But a lane's very first row is a true start, and can be compared.
        RowSet starts = steps.Source.HasLostRows ? steps.NoRows : steps.Rows - steps.SameLane;
        bool isFound = (starts.Any(steps.Earns) && 3L * steps.Rows.Where(steps.Earns).Count > steps.Count)
            || ShowTerminalStates(steps, starts)
            || EpisodeBoundaries.LieAt(steps, EpisodeBoundaries.OneRowLater);
        const string Sign = "The row after each end has no reward, and is no start";
        return isFound ? Suspect(steps, "gymnasium-vector", Sign, resets.First) : null;
    }

    /// <summary>Whether the rows after terminations have a few states of their own, in which no lane starts.</summary>
    private static bool ShowTerminalStates(Steps steps, RowSet starts)
    {
        RowSet afterTerminations = steps.AfterEnds & steps.Flagged(Role.Terminated).Next;
        Tally finals = steps.Tally(afterTerminations, steps.StateKey);
        Tally seconds = steps.Tally(steps.AfterEnds.Next & steps.SameLane, steps.StateKey);
        bool IsFinal(int row) => finals[steps.StateKey(row)] > 0;
        return afterTerminations.Count >= Audits.FewestCases
            && finals.Counts.Count(rows => rows == 1) < MostUnseen * afterTerminations.Count
            && !starts.IsEmpty
            && starts.All(row => seconds[steps.StateKey(row)] > 0)
            && !(steps.Rows - steps.AfterEnds).Any(IsFinal);
    }

    private static Finding? OfLateFlags(Steps steps)
    {
        RowSet flagged = steps.Ends & steps.SameLane & steps.SameLane.Previous;
        if (flagged.Count < Audits.FewestCases)
        {
            return null;
        }

        // Labels and step numbers show the boundaries outright. Without them, the lengths or the states must.
        bool Begins(int row) => !steps.SameLabel[row] || steps.Time?[row] < steps.Time?[row - 1];
        double atStarts = flagged.Share(Begins).Value;
        double atEnds = flagged.Next.Share(Begins).Value;
        bool isLate = atStarts + atEnds > 0.5
            ? atStarts >= Audits.NearlyAll && atEnds <= 0.5
            : steps.HasNeighbours && (IsFirstOneLonger(steps, flagged) || StatesShowStarts(steps, flagged));
        const string Sign = "The flags seem to be one row late, unless the newest rows come first, since each flagged "
            + "row is a start and not an end";
        return isLate ? Suspect(steps, "ppo", Sign, flagged.First) : null;
    }

    /// <summary>Whether the flags come at one interval, but for a lane's first, which comes one row later.</summary>
    private static bool IsFirstOneLonger(Steps steps, RowSet flagged)
    {
        int Expected(int end) => steps.Ages[end] - (steps.AfterEnds[end - steps.Ages[end] + 1] ? 0 : 1);
        int length = Expected(flagged.First);
        return !steps.HasNext && length > 1 && flagged.All(end => Expected(end) == length);
    }

    private static bool StatesShowStarts(Steps steps, RowSet flagged)
    {
        // It is a first sign if lanes start in the states of flagged rows, and many rows after flags do not.
        Tally states = steps.Tally(flagged, steps.StateKey);
        bool IsAsFlagged(int row) => states[steps.StateKey(row)] > 0;
        double recurring = flagged.Share(row => states[steps.StateKey(row)] > 1).Value;
        bool isSuspected = (steps.Rows - steps.SameLane).All(IsAsFlagged)
            && recurring - flagged.Next.Share(IsAsFlagged).Value > LeastElsewhere;
        return EpisodeBoundaries.LieAt(steps, EpisodeBoundaries.BeforeTheFlag, isSuspected);
    }

    private static Finding? OfFinalRows(Steps steps)
    {
        const string Sign = "The columns are named as in RLDS, and no row with is_last has a reward";
        bool isFound = !steps.HasNext && LayoutProof.EndsAsRlds(steps);
        return isFound ? Suspect(steps, "rlds", Sign, steps.Ends.First) : null;
    }
}
