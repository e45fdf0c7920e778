namespace RGtd.Data;

/// <summary>
/// Leaves out the rows that keep the label of an episode which has ended, if none of them does anything. If some do,
/// the label is that of a worker or a user, and each end starts a new episode.
/// </summary>
internal static class Padding
{
    public static LogTable Drop(LogTable log)
    {
        if (log.Episode is null)
        {
            return log;
        }

        bool isAfterEnd = false;
        bool IsTail(int row) => isAfterEnd = row > 0 && (isAfterEnd || log.Ends(row - 1)) && log.KeepsLabel(row);
        LargeArray<bool> isTail = log.Memory.Array(log.Count, IsTail);
        Proportion idle = Proportion.Of(log.Rows.Where(row => isTail[row]), row => IsIdle(log, row, isTail[row - 1]));
        log = log with { WasPadded = HasOneLength(log.Episode.Groups), PaddedRows = idle.Hits == idle.Trials ? idle.Hits : 0 };
        if (idle.Hits == idle.Trials)
        {
            return log.Drop(row => isTail[row], "rows of padding");
        }

        bool isMostlyPadding = idle is { Hits: >= Audits.FewestCases, Value: > 0.9 } && log.WasPadded
            && log.Rows.Any(row => !isTail[row] && !log.Ends(row));
        int step = log.Rows.First(row => isTail[row] && !IsIdle(log, row, isTail[row - 1]));
        return log.Note("rows after an end that keep its label are a new episode").Doubt(!isMostlyPadding ? null : Audits.Doubt(
            code: 119,
            $"Most rows after an episode's end look like padding, but some have a reward or move on, as at {log.Place(step)}. "
            + "If all are padding, mark the others in a column and give --column valid=NAME.",
            otherwise: "each end starts a new episode"));
    }

    /// <summary>Padding has no reward and stays in one state, or else repeats the last row.</summary>
    private static bool IsIdle(LogTable log, int row, bool followsPadding)
    {
        bool isSameState = log.States.Key(row) == log.States.Key(row - 1);
        bool goesNowhere = log.Ends(row) || !log.HasNext || log.Leads(row, row);
        bool isRepeat = log.Ends(row) && isSameState && log.Reward[row] == log.Reward[row - 1];
        return !log.HasReward(row) || isRepeat || (log.Reward[row] == 0 && goesNowhere && (isSameState || !followsPadding));
    }

    private static bool HasOneLength(Groups episodes)
    {
        int longest = System.Numerics.Tensors.TensorPrimitives.Max<int>(episodes.Sizes.Span);
        return episodes.Count > 2 && episodes.Sizes.Span.Count(longest) >= 0.9 * (episodes.Count - 1);
    }
}
