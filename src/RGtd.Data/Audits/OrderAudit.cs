namespace RGtd.Data;

/// <summary>Notices episodes whose rows are not in order, and that nothing could sort. Their first rows are no starts.</summary>
internal static class OrderAudit
{
    public static Finding? Find(Steps steps) =>
        steps.IsBandit || (steps.HasNext && !steps.HasEpisodes) ? null : OfTimes(steps) ?? OfChain(steps) ?? OfMixing(steps);

    private static Finding? OfTimes(Steps steps)
    {
        if (steps.Time is not { } time || !(steps.Times.IsUsed || steps.FollowsRows))
        {
            return null;
        }

        bool GoesBack(int row) =>
            !steps.IsFirst(row) && (time[row] < time[row - 1] || (steps.Times.CountsSteps && time[row] == time[row - 1]));
        return steps.Rows.FirstOrDefault(GoesBack, -1) is not (>= 0 and var row) ? null : Audits.Doubt(
            code: 108,
            $"At {steps.Place(row)}, {time.Quoted} is no later than in the episode's row before. If the two are of different "
            + "episodes or environments, name their label with --column episode=NAME. If one is a copy of the other, give "
            + $"--drop-repeats. If the rows are not sorted by time, give {Role.Time.Option(time)}. If this is not the time, "
            + $"give {Role.Time.Denial()}.");
    }

    private static Finding? OfChain(Steps steps)
    {
        // Where the time vouches for the order, next states may differ from later states, as noisy readings do.
        if (steps.Times.IsUsed || Chain.IsUnbroken(steps) || steps.Count < Audits.FewestRows)
        {
            return null;
        }

        int row = steps.Rows.First(row => steps.Is(row, StepMarks.Successor) && !steps.Is(row, StepMarks.Joined));
        return OutOfOrder($"Many rows do not begin where the episode's row before has led, as at {steps.Place(row)}");
    }

    /// <summary>Without times or next states, only the flags can show that mixed rows were not shuffled too.</summary>
    private static Finding? OfMixing(Steps steps)
    {
        if (steps.Times.IsUsed || steps.HasNext || steps[Role.FileRow] is null || steps.Source.Environment is not null || steps.Episode is null)
        {
            return null;
        }

        Proportion last = Proportion.Of(steps.Rows.Where(steps.Ends), row => !steps.KeepsLabel(row + 1));
        bool areLanes = last.Trials >= 2L * steps.Episode.Groups.Count;
        return last.Value == 1 || areLanes || steps.Count < Audits.FewestRows ? null : OutOfOrder("The rows of some episodes are not together, and nothing shows their order");
    }

    private static Finding OutOfOrder(string sign) => Audits.Doubt(
        code: 108,
        $"{sign}. Rows that are not in order give wrong starts. If a column has the time, give --column time=NAME. If the "
        + "order is lost and the log has next states, give --column episode= for the weights alone.",
        otherwise: "each episode's rows are in order");
}
