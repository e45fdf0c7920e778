namespace RGtd.Data;

/// <summary>Brings the rows of each lane and each label together, and puts them in the order of their times.</summary>
internal static class RowOrder
{
    public static LogTable ByLane(LogTable log) => log[Role.Lane] is { } lanes ? Gather(log, [lanes]) : log;

    public static LogTable ByEpisode(LogTable log)
    {
        log = log.Episode is null ? log : GatherLabels(log);
        return log.Time is null || log.States.Length == 0 ? log : ByTime(log, log.Time);
    }

    private static LogTable Gather(LogTable log, Series[] labels)
    {
        Groups groups = labels is [var only] ? only.Groups : new(log.Memory, log.Count, labels.Key);
        return groups.AreContiguous ? log : Move(log, groups.Order());
    }

    private static LogTable Move(LogTable log, LargeArray<int> order) =>
        log.With(Role.FileRow, log[Role.FileRow] ?? log.Derive("row", row => row)).Take(order);

    /// <summary>A layout may need to know which episode came next, so a column that has their lanes is used.</summary>
    private static LogTable GatherLabels(LogTable log)
    {
        LogTable gathered = Gather(log, [.. log.All(Role.Lane), .. log.All(Role.Episode)]);
        if (ReferenceEquals(gathered, log) || log.Has(Role.Lane))
        {
            return gathered;
        }

        bool IsLane(Series column) => ColumnNames.SuggestsOwner(column.Name)
            && log.Rows.All(row => column.IsSame(row, log.Episode!.Groups.FirstLike(row)))
            && Gather(log, [column]).Episode!.Groups.AreContiguous;
        return Array.Find(log.Spare, IsLane) is { } lane
            ? Gather(log.Claim(Role.Lane, lane), [lane])
            : gathered.With(Role.Lane, gathered.Episode).Note("the rows of each episode are brought together");
    }

    private static LogTable ByTime(LogTable log, Series time)
    {
        RowSet falls = TimeColumn.Falls(log) & log.SameLabel;
        if (falls.IsEmpty || !time.Extent.IsFinite || OrderOf(log, time) is not { } order)
        {
            return log;
        }

        LogTable sorted = Move(log, order);
        bool isBetter = IsBetter(sorted, log, isReversed: log.SameLabel.IsWithin(falls));
        return isBetter ? sorted.Note($"the rows are sorted by {time.Quoted}") : log;
    }

    /// <summary>Null if a label has some time twice, as it does where it serves several episodes.</summary>
    private static LargeArray<int>? OrderOf(LogTable log, Series time)
    {
        LargeArray<int> order = log.Memory.Array(log.Count, row => row);
        LargeArray<double> times = log.Memory.Array(log.Count, row => time[row]);
        foreach ((int start, int end) in (log.Rows - log.SameLabel).Stretches())
        {
            times.Span[start..end].Sort(order.Span[start..end]);
        }

        return log.SameLabel.Any(row => times[row] == times[row - 1]) ? null : order;
    }

    /// <summary>A column called t may be a temperature, or the steps left. The other columns must agree.</summary>
    private static bool IsBetter(LogTable sorted, LogTable asWritten, bool isReversed)
    {
        static int Joins(LogTable log) => log.FollowingOn(log.SameLabel).Count;
        static int EarlyEnds(LogTable log) => (log.SameLabel & log.AfterEnds).Count;
        int gain = Joins(sorted) - Joins(asWritten);
        if (gain == 0 && sorted.Episode is not null)
        {
            gain = EarlyEnds(asWritten) - EarlyEnds(sorted);
        }

        Series time = sorted.Time!;
        if (sorted.IsMapped(Role.Time) || sorted.Has(Role.Clock) || TimeColumn.IsCalendar(time))
        {
            return gain >= 0;
        }

        bool countsSteps = sorted.SameLabel.All(row => time[row] == time[row - 1] + 1);
        return countsSteps && (gain > 0 || (gain == 0 && !isReversed));
    }
}
