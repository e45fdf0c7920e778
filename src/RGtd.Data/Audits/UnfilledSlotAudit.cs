namespace RGtd.Data;

/// <summary>
/// Notices the slots of a buffer that were never filled: at its end, or between its environments. They are runs of zeros
/// that are far longer than the log's true stays in state 0, or that nothing leads to.
/// </summary>
internal static class UnfilledSlotAudit
{
    private const double StandardErrors = 5;

    // Stays may be longer than chance for other reasons, such as a user who has lost interest, but not this much.
    private const double TimesLonger = 4;

    public static Finding? Find(Steps steps)
    {
        if (steps.States.Length == 0 || (steps.Options.Filler ?? steps.Layout.Filler) == 0 || steps.Options.Layout is not null)
        {
            return null;
        }

        var zeros = new ZeroRuns(steps);
        if (zeros.All.DefaultIfEmpty().MaxBy(run => run.End - run.Start) is not { End: > 0 } longest)
        {
            return null;
        }

        bool AreTooLong(Proportion stays, double errors) =>
            stays.ErrorsAbove(zeros.OnArrival) > errors && TimesLonger * (1 - stays.Value) < 1 - zeros.OnArrival.Value;
        Proportion all = ZeroRuns.Stays(zeros.All);
        Proportion unreached = ZeroRuns.Stays(steps.HasNeighbours ? zeros.All.Where(run => !zeros.IsReached(run.Start)) : []);

        // The longest of many runs is long by chance. With labels, it may also be one user's habit.
        double errorsOfLongest = Math.Sqrt((StandardErrors * StandardErrors) + (2 * Math.Log(all.Trials - all.Hits)));
        bool isOnlyZeros = zeros.OnArrival.Hits == zeros.OnArrival.Trials && all.Hits >= Audits.FewestCases && all.Trials < steps.Count
            && (unreached.Hits > 0 || steps.All(Role.Phi).Length > 1 || (steps.Episode is null && steps.Action is not null && !steps.HasNext));
        bool isFound = isOnlyZeros || AreTooLong(unreached, StandardErrors)
            || (steps.Episode is null && (AreTooLong(all, StandardErrors) || AreTooLong(ZeroRuns.Stays([longest]), errorsOfLongest)));
        return !isFound ? null : LayoutAudit.Suspect(
            steps,
            Layout.Tianshou,
            Invariant($"Up to {longest.End - longest.Start:N0} rows of zeros on end count as steps"),
            longest.Start);
    }
}
