namespace RGtd.Data;

/// <summary>
/// Notices the slots of a buffer that were never filled: at its end, or between its environments. They are runs of
/// zeros that are far longer than the log's true stays in state 0, or that nothing leads to.
/// </summary>
internal static class UnfilledSlotAudit
{
    private const double StandardErrors = 5;

    // Stays may be longer than chance for other reasons, such as a user who has lost interest, but not this much.
    private const double TimesLonger = 4;

    public static Finding? Find(Steps steps)
    {
        bool isSettled = (steps.Options.Filler ?? steps.Layout.Filler) == 0 || steps.Options.Layout is not null;
        if (isSettled || steps.States.Length == 0 || new ZeroRuns(steps) is not { Rows.IsEmpty: false } zeros)
        {
            return null;
        }

        bool AreTooLong(Proportion stays, double errors = StandardErrors) =>
            stays.ErrorsAbove(zeros.OnArrival) > errors && TimesLonger * (1 - stays.Value) < 1 - zeros.OnArrival.Value;
        RowSet starts = zeros.Starts;
        Proportion all = zeros.Stays(starts);
        Proportion unreached = zeros.Stays(starts.Where(start => steps.HasNeighbours && !zeros.IsReached(start)));

        // State 0 has nothing but rows of zeros, and something says that it is no true state in which nothing happens.
        bool isNoState = unreached.Hits > 0
            || steps.All(Role.Phi).Length > 1
            || steps is { Episode: null, Action: not null, HasNext: false };
        bool hasOnlyZeros = zeros.OnArrival.Hits == zeros.OnArrival.Trials && all.Hits >= Audits.FewestCases;

        // The longest of many runs is long by chance. With labels, it may also be one user's habit.
        int longest = starts.MaxBy(start => zeros.EndOf(start) - start);
        bool isOneTooLong = AreTooLong(zeros.Stays(longest), Audits.AmongMany(StandardErrors, starts.Count));
        bool isFound = (hasOnlyZeros && isNoState && all.Trials < steps.Count)
            || AreTooLong(unreached)
            || (steps.Episode is null && (AreTooLong(all) || isOneTooLong));
        string sign = Invariant($"Up to {zeros.EndOf(longest) - longest:N0} rows of zeros on end count as steps");
        return isFound ? LayoutAudit.Suspect(steps, "tianshou", sign, longest) : null;
    }
}
