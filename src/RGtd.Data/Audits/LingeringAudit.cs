namespace RGtd.Data;

/// <summary>
/// Notices a flag that stays set at the goal, so that each further row there becomes an episode. True episodes of one
/// step come by chance, and as often after a time limit as after a termination.
/// </summary>
internal static class LingeringAudit
{
    // Lengths are all multiples of a shorter period than this by chance, or as a walk on a grid has them.
    private const int ShortestPeriod = 4;

    public static Finding? Find(Steps steps)
    {
        RowSet flagged = steps.Flagged(Role.Terminated);
        RowSet afterLimits = steps.AfterEnds & steps.Flagged(Role.Truncated).Next;
        RowSet afterGoals = (steps.AfterEnds & flagged.Next) - afterLimits;
        Proportion lingering = afterGoals.Share(flagged);
        if (lingering.Hits < Audits.FewestCases || steps.Rows.IsWithin(flagged))
        {
            return null;
        }

        bool isEvident = steps.Episode is null
            ? RunsAreNoChance(steps, flagged, lingering.Value)
            : (afterGoals & steps.SameLabel).Share(flagged) is { Hits: >= Audits.FewestCases, Value: 1 };
        bool exceedsLimits = steps.HasNeighbours && lingering.ErrorsAbove(afterLimits.Share(flagged)) > Audits.Refuted;
        const string Sign = "The flag of termination stays set for several rows, and each is read as an episode";
        int example = (afterGoals & flagged).First;
        return isEvident || exceedsLimits ? LayoutAudit.Suspect(steps, "d4rl-antmaze", Sign, example) : null;
    }

    /// <summary>By chance, a run would go on after its first row as often as after any, and end anywhere.</summary>
    private static bool RunsAreNoChance(Steps steps, RowSet flagged, double goesOn)
    {
        RowSet followed = flagged & steps.SameLane.Previous;
        RowSet runEnds = followed - flagged.Previous;
        int[] periods = [.. runEnds.Stretches().SkipLast(1).Select(period => period.End - period.Start)];
        if (periods.Length < Audits.FewestCases)
        {
            return false;
        }

        int shortest = periods.Min();
        bool arePeriodic = shortest >= ShortestPeriod && periods.All(period => period % shortest == 0);
        RowSet runStarts = followed & (steps.Rows - flagged).Next;
        return arePeriodic || runStarts.Share(flagged.Previous).ErrorsAbove(goesOn) > Audits.Refuted;
    }
}
