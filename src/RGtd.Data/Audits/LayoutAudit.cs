namespace RGtd.Data;

/// <summary>Notices the marks of a library's layout in a log that is read as a plain one.</summary>
internal static class LayoutAudit
{
    public static Finding? Find(Steps steps) => steps.Options.Layout is not null || steps.Layout != Layout.Plain
        ? null
        : OfGroupedFlags(steps) ?? LingeringAudit.Find(steps) ?? OfResetSteps(steps) ?? OfLateFlags(steps)
            ?? LateRewardAudit.Find(steps) ?? OfFinalRows(steps);

    public static Finding Suspect(Steps steps, Layout layout, string sign, int row) => Audits.Doubt(
        code: 124,
        $"{sign}, as at {steps.Place(row)}. If {layout.Summary}, give --layout {layout.Name}. If each row is a whole step, "
        + "give --layout plain.");

    private static Finding? OfGroupedFlags(Steps steps)
    {
        Series? inGroup = steps.SpareCalled("next_terminated") ?? steps.SpareCalled("next_done");
        return inGroup is null || steps.Rows.Any(steps.Terminated.IsSet) || !steps.Rows.Any(inGroup.IsSet)
            ? null
            : Suspect(steps, Layout.TorchRL, $"No row is terminated, but {inGroup.Quoted} is set", steps.Rows.First(inGroup.IsSet));
    }

    private static Finding? OfResetSteps(Steps steps)
    {
        IEnumerable<int> resets = steps.Rows.Where(steps.FollowsEnd);
        bool Fits(int row) => steps.Reward[row] == 0 && !steps.Ends(row) && (!steps.HasNext || steps.Leads(row - 1, row));
        if (!resets.All(Fits) || resets.Count() < Audits.FewestCases)
        {
            return null;
        }

        // A start often has no reward either. But a lane's very first row is a true start, and can be compared.
        IEnumerable<int> starts = steps.Source.HasLostRows ? [] : steps.Rows.Where(row => !steps.KeepsLane(row));
        bool paysMostly = 3L * steps.Rows.Count(row => steps.Reward[row] != 0) > steps.Count;
        bool startsPay = paysMostly && starts.Any(row => Math.Abs(steps.Reward[row]) > 0);
        const string Sign = "The row after each end has no reward, and is no start";
        return startsPay || ShowTerminalStates(steps, resets, starts) || EpisodeBoundaries.LieAt(steps, EpisodeBoundaries.OneRowLater)
            ? Suspect(steps, Layout.GymnasiumVector, Sign, resets.First())
            : null;
    }

    /// <summary>Whether the rows after terminations have a few states of their own, in which no lane starts.</summary>
    private static bool ShowTerminalStates(Steps steps, IEnumerable<int> resets, IEnumerable<int> starts)
    {
        Tally finals = steps.Tally(resets.Where(row => steps.Terminated.IsSet(row - 1)), steps.StateKey);
        Tally seconds = steps.Tally(resets.Where(row => steps.KeepsLane(row + 1)), row => steps.StateKey(row + 1));
        int count = finals.Counts.Sum();
        bool areAllSeen = count >= Audits.FewestCases && 20 * finals.Counts.Count(rows => rows == 1) < count;
        return areAllSeen && starts.Any()
            && starts.All(row => finals[steps.StateKey(row)] == 0 && seconds[steps.StateKey(row)] > 0)
            && steps.Rows.All(row => finals[steps.StateKey(row)] == 0 || steps.FollowsEnd(row));
    }

    private static Finding? OfLateFlags(Steps steps)
    {
        IEnumerable<int> flagged = steps.Rows.Where(row => steps.Ends(row) && steps.KeepsLane(row) && steps.KeepsLane(row + 1));
        bool Begins(int row) => !steps.KeepsLabel(row) || steps.Time?[row] < steps.Time?[row - 1];
        Proportion atStarts = Proportion.Of(flagged, Begins);
        Proportion atEnds = Proportion.Of(flagged, row => Begins(row + 1));

        // Labels and step numbers show the boundaries outright.
        bool isLate = atStarts.Trials >= Audits.FewestCases && (atStarts.Value + atEnds.Value > 0.5
            ? atStarts.Value >= 0.9 && atEnds.Value <= 0.5
            : steps.HasNeighbours && ((!steps.HasNext && IsFirstOneLonger(steps, flagged))
                || EpisodeBoundaries.LieAt(steps, EpisodeBoundaries.BeforeTheFlag, StartAsFlaggedRowsDo(steps, flagged))));
        const string Sign = "The flags seem to be one row late, since each flagged row is a start and not an end";
        return isLate ? Suspect(steps, Layout.Ppo, Sign, flagged.First()) : null;
    }

    /// <summary>Whether the flags come at one interval, but for a lane's first, which comes one row later.</summary>
    private static bool IsFirstOneLonger(Steps steps, IEnumerable<int> flagged)
    {
        int Expected(int end) => steps.Ages[end] - (steps.FollowsEnd(end - steps.Ages[end] + 1) ? 0 : 1);
        int length = Expected(flagged.First());
        return length > 1 && flagged.All(end => Expected(end) == length);
    }

    /// <summary>Whether lanes start in the states of flagged rows, and many rows after flags do not.</summary>
    private static bool StartAsFlaggedRowsDo(Steps steps, IEnumerable<int> flagged)
    {
        Tally states = steps.Tally(flagged, steps.States.Key);
        return steps.Rows.All(row => steps.KeepsLane(row) || states[steps.States.Key(row)] > 0)
            && Proportion.Of(flagged, row => states[steps.States.Key(row + 1)] == 0).Value > 0.25;
    }

    private static Finding? OfFinalRows(Steps steps) => !steps.HasNext && LayoutProof.EndsAsRlds(steps)
        ? Suspect(steps, Layout.Rlds, "The columns are named as in RLDS, and no row with is_last has a reward", steps.Rows.First(steps.Ends))
        : null;
}
