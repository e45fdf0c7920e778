namespace RGtd.Data;

/// <summary>Refuses a label, flag, reward, count or weight that makes no sense. One that is not used may be anything.</summary>
internal static class CellChecks
{
    /// <summary>The most decisions that the counts of a log may stand for. Each takes the time of a row.</summary>
    private const long MostCounted = 1_000_000_000;

    public static void Run(Steps steps)
    {
        void Check(Series? column, Func<int, bool> isSound, Func<int, InvalidDataException> fault)
        {
            if (column is not null && steps.Rows.FirstOrDefault(row => !isSound(row), -1) is >= 0 and var bad)
            {
                throw fault(bad);
            }
        }

        Check(steps.Episode, row => !steps.Episode!.IsBlank(row), row => steps.Episode!.Error(row, "the value is missing"));
        foreach (Series flag in Roles.EndFlags.Append(Role.EpisodeStart).SelectMany(steps.All))
        {
            bool mayBeBlank = ColumnNames.IsSparseFlag(flag.Name);
            bool IsFlag(int row) => flag[row] is 0 or 1 || (flag.IsBlank(row) && (mayBeBlank || !steps.HasReward(row)));
            Check(flag, IsFlag, row => flag.IsNot(row, "a flag: write 0, 1, true or false"));
        }

        // A blank may only show the last state of an episode. If that is terminal, every terminal state must be shown so.
        bool hasRewardedEnd = steps.Finished.Any(row => steps.Is(row, StepMarks.Terminated) && steps.IsLast(row));
        bool ShowsState(int row) =>
            steps.FollowsRows && steps.IsLast(row) && !(hasRewardedEnd && !steps.IsFirst(row) && steps.Is(row - 1, StepMarks.Terminated));
        const string Advice = ". If a blank means 0, give --blank-reward zero. To leave such steps out, give --blank-reward drop";
        Check(
            steps.Reward,
            row => double.IsFinite(steps.Reward[row]) || (!steps.HasReward(row) && (steps.Options.BlankReward is not null || ShowsState(row))),
            row => steps.Reward.IsNoNumber(row, Advice));

        Series? weights = steps[Role.Weight];
        Series? counts = steps[Role.Count];
        double total = 0;
        Check(weights, row => weights![row] is >= 0 and < 1e100, row => weights!.IsNot(row, "a weight: a number from 0 up"));
        Check(counts, row => counts![row] >= 0 && double.IsInteger(counts[row]), row => counts!.IsNot(row, "a count: a whole number from 0 up"));
        Check(counts, row => (total += counts![row]) <= MostCounted, row => counts!.Error(row, Invariant($"the total passes the limit of {MostCounted:N0}")));
        Check(
            counts,
            row => !steps.HasEpisodes || steps.IsFirst(row) || counts![row] == counts[row - 1],
            row => counts!.Error(row, "the count changes within an episode. Give each episode one count throughout"));
    }
}
