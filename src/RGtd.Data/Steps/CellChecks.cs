namespace RGtd.Data;

/// <summary>Refuses a label, flag, reward, count or weight that makes no sense, unless it is not used.</summary>
internal static class CellChecks
{
    /// <summary>The most decisions that the counts of a log may stand for. Each takes the time of a row.</summary>
    private const long MostCounted = 1_000_000_000;

    // Its square is still finite.
    private const double LargestWeight = 1e100;

    public static void Run(Steps steps)
    {
        steps.Episode?.PresentIn(steps.Rows);
        foreach (Series flag in Roles.EndFlags.Append(Role.EpisodeStart).SelectMany(steps.All))
        {
            RowSet blanks = ColumnNames.IsSparseFlag(flag.Name) ? flag.Blanks : flag.Blanks - steps.Rewarded;
            RowSet rows = flag.Extent.IsFlag ? steps.NoRows : steps.Rows - blanks;
            Check(flag, rows, value => value is 0 or 1, "a flag: write 0, 1, true or false");
        }

        CheckRewards(steps);
        if (steps[Role.Weight] is { } weights)
        {
            Check(weights, steps.Rows, weight => weight is >= 0 and < LargestWeight, "a weight: a number from 0 up");
        }

        if (steps[Role.Count] is { } counts)
        {
            CheckCounts(steps, counts);
        }
    }

    /// <exception cref="InvalidDataException">The number in one of the rows is not what is wanted.</exception>
    public static void Check(Series column, RowSet rows, Func<double, bool> isSound, string wanted)
    {
        if (rows.Find(row => !isSound(column[row])) is { } bad)
        {
            throw column.IsNot(bad, wanted);
        }
    }

    private static void CheckRewards(Steps steps)
    {
        // A blank may only show an episode's last state. If that is terminal, every terminal state must be shown so.
        RowSet terminated = steps.Marked(StepMarks.Terminated);
        bool hasRewardedEnd = !(terminated & steps.Finished & steps.Lasts).IsEmpty;
        RowSet lastStates = hasRewardedEnd ? steps.Lasts - (terminated.Next - steps.Firsts) : steps.Lasts;
        RowSet mayBeBlank = steps.FollowsRows ? lastStates : steps.NoRows;
        RowSet rows = steps.Options.BlankReward is null ? steps.Rewarded | (steps.Rows - mayBeBlank) : steps.Rewarded;
        if (!steps.Reward.Extent.IsFinite && rows.Find(row => !double.IsFinite(steps.Reward[row])) is { } bad)
        {
            throw steps.Reward.IsNoNumber(bad, ". If a blank means 0, give --blank-reward zero. To leave such steps "
                + "out, give --blank-reward drop");
        }
    }

    private static void CheckCounts(Steps steps, Series counts)
    {
        Check(counts, steps.Rows, count => count >= 0 && double.IsInteger(count), "a count: a whole number from 0 up");
        if (steps.Rows.Sum(steps.CountOf) > MostCounted)
        {
            throw steps.Source.Error(Invariant($"the total of {counts.Quoted} passes the limit of {MostCounted:N0}."));
        }

        if (steps.HasEpisodes && (steps.Rows - steps.Firsts - counts.Repeats) is { IsEmpty: false } changes)
        {
            throw counts.Error(
                changes.First, "the count changes within an episode. Give each episode one count throughout");
        }
    }
}
