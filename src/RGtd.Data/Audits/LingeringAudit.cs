namespace RGtd.Data;

/// <summary>
/// Notices a flag that stays set at the goal, so that each further row there becomes an episode. True episodes of one step
/// come by chance, and as often after a time limit as after a termination.
/// </summary>
internal static class LingeringAudit
{
    private const double StandardErrors = 4;

    public static Finding? Find(Steps steps)
    {
        Func<int, bool> isFlagged = steps.Terminated.IsSet;
        IEnumerable<int> afterEnds = steps.Rows.Where(steps.FollowsEnd);
        IEnumerable<int> afterGoals = afterEnds.Where(row => isFlagged(row - 1) && !steps.Truncated.IsSet(row - 1));
        Proportion lingering = Proportion.Of(afterGoals, isFlagged);
        if (lingering.Hits < Audits.FewestCases || steps.Rows.All(isFlagged))
        {
            return null;
        }

        Proportion afterLimits = Proportion.Of(afterEnds.Where(row => steps.Truncated.IsSet(row - 1)), isFlagged);
        bool isEvident = steps.Episode is null
            ? RunsAreNoChance(steps, isFlagged, lingering.Value)
            : Proportion.Of(afterGoals.Where(steps.KeepsLabel), isFlagged) is { Hits: >= Audits.FewestCases, Value: 1 };
        const string Sign = "The flag of termination stays set for several rows, and each is read as an episode";
        return isEvident || (steps.HasNeighbours && lingering.ErrorsAbove(afterLimits) > StandardErrors)
            ? LayoutAudit.Suspect(steps, Layout.Antmaze, Sign, afterGoals.First(isFlagged))
            : null;
    }

    /// <summary>By chance, a run would go on after its first row as often as after any, and end anywhere.</summary>
    private static bool RunsAreNoChance(Steps steps, Func<int, bool> isFlagged, double goesOn)
    {
        IEnumerable<int> flagged = steps.Rows.Where(row => isFlagged(row) && steps.KeepsLane(row + 1));
        IEnumerable<int> ends = flagged.Where(row => !isFlagged(row + 1));
        IEnumerable<int> periods = ends.Zip(ends.Skip(1), (end, next) => next - end);
        if (periods.Count() < Audits.FewestCases)
        {
            return false;
        }

        int shortest = periods.Min();
        Proportion afterFirst = Proportion.Of(flagged.Where(row => row > 0 && !isFlagged(row - 1)), row => isFlagged(row + 1));
        return (shortest > 3 && periods.All(period => period % shortest == 0)) || afterFirst.ErrorsAbove(goesOn) > StandardErrors;
    }
}
