namespace RGtd.Data;

/// <summary>Leaves out the rows that a mask rules out, and those that hold nothing but a filler value.</summary>
internal static class FillerRows
{
    public static LogTable Drop(LogTable log)
    {
        Series? mask = log[Role.Valid];
        double? filler = log.Options.Filler ?? log.Layout.Filler;
        if (mask is null && filler is null)
        {
            return log;
        }

        if (mask is not null && log.Rows.FirstOrDefault(row => mask[row] is not (0 or 1), -1) is >= 0 and var bad)
        {
            throw mask.IsNot(bad, "a mask: write 0, 1, true or false");
        }

        LargeArray<bool> isFiller =
            log.Memory.Array(log.Count, row => mask?[row] == 0 || (filler is { } value && Holds(log, row, value)));
        IEnumerable<(int Start, int End)> trueSteps = filler == 0 ? new ZeroRuns(log).OfSteps() : [];
        foreach ((int start, int end) in trueSteps.Where(run => mask?[run.Start] != 0))
        {
            isFiller.Span[start..end].Clear();
        }

        Series gaps = log.Derive("gap", row => log.KeepsLane(row) && isFiller[row - 1] ? 1 : 0);
        return log.With(Role.Gap, gaps).Drop(row => isFiller[row], "rows of filler");
    }

    /// <summary>Whether a row has a value for its state, and that value or nothing for all else.</summary>
    public static bool Holds(LogTable log, int row, double value)
    {
        bool IsValue(Series column) => double.IsNaN(value) ? column.IsBlank(row) : column[row] == value;
        bool IsIdle(Series? column) => column is null || IsValue(column) || column[row] == 0 || column.IsBlank(row);
        foreach (Series column in log.States.Length > 0 ? log.States : log.All(Role.Reward))
        {
            if (!IsValue(column))
            {
                return false;
            }
        }

        if (value != 0 || !IsIdle(log.Reward))
        {
            return IsIdle(log.Reward);
        }

        bool wasChosen = log[Role.BehaviorProb]?[row] is > 0 and < 1;
        bool isIdle = !wasChosen && !log.Ends(row) && IsIdle(log.Action);
        foreach (Series column in log.NextStates)
        {
            isIdle &= IsIdle(column);
        }

        return isIdle;
    }
}
