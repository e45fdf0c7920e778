namespace RGtd.Data;

/// <summary>Notices episodes whose rows are not in order, and that nothing could sort.</summary>
internal static class OrderAudit
{
    public static Finding? Find(Steps steps)
    {
        bool needsOrder = !steps.IsBandit && (steps.HasEpisodes || !steps.HasNext);
        return needsOrder ? OfTimes(steps) ?? OfChain(steps) ?? OfMixing(steps) : null;
    }

    private static Finding? OfTimes(Steps steps)
    {
        if (steps.Time is not { } time || !(steps.Times.IsUsed || steps.FollowsRows))
        {
            return null;
        }

        bool GoesBack(int row) => steps.Times.CountsSteps ? time[row] <= time[row - 1] : time[row] < time[row - 1];
        return (steps.Rows - steps.Firsts).Find(GoesBack) is not { } row ? null : Audits.Doubt(
            code: 108,
            $"At {steps.Place(row)}, {time.Quoted} is no later than in the episode's row before. If the two are of "
            + "different episodes or environments, name their label with --column episode=NAME. If one is a copy of "
            + $"the other, give --drop-repeats. If the rows are not sorted by time, give {Role.Time.Option(time)}. If "
            + $"this is not the time, give {Role.Time.Denial()}.");
    }

    /// <summary>Where the time vouches for the order, next states may differ from later ones, as noise does.</summary>
    private static Finding? OfChain(Steps steps) =>
        steps.Times.IsUsed || steps.Count < Audits.FewestRows || Chain.IsUnbroken(steps) ? null : OutOfOrder(
            $"Many rows do not begin where the episode's row before has led, as at {steps.Place(steps.Breaks)}");

    /// <summary>Without times or next states, only the flags can show that mixed rows were not shuffled too.</summary>
    private static Finding? OfMixing(Steps steps)
    {
        bool wereMixed = steps.Has(Role.FileRow) && steps.Source.Environment is null;
        bool showsOrder = steps.Times.IsUsed || steps.HasNext;
        if (!wereMixed || showsOrder || steps.Episode is null || steps.Count < Audits.FewestRows)
        {
            return null;
        }

        bool endLast = !steps.Ends.IsEmpty && (steps.AfterEnds & steps.SameLabel).IsEmpty;
        bool areLanes = steps.Ends.Count >= 2L * steps.Episode.Groups.Count;
        const string Sign = "The rows of some episodes are not together, and nothing shows their order";
        return endLast || areLanes ? null : OutOfOrder(Sign);
    }

    private static Finding OutOfOrder(string sign) => Audits.Doubt(
        code: 108,
        $"{sign}. Rows that are not in order give wrong starts. If a column has the time, give --column time=NAME. If "
        + "the order is lost and the log has next states, give --column episode= for the weights alone.",
        otherwise: "each episode's rows are in order");
}
