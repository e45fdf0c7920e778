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

    private static Series[] LabelsOf(LogTable log) => [.. log.All(Role.Lane), .. log.All(Role.Episode)];

    private static LogTable Gather(LogTable log, Series[] labels)
    {
        Groups groups = labels is [var only] ? only.Groups : new(log.Memory, log.Count, labels.Key);
        return groups.AreContiguous() ? log : Move(log, groups.Order());
    }

    private static LogTable Move(LogTable log, LargeArray<int> order) =>
        log.With(Role.FileRow, log[Role.FileRow] ?? log.Derive("row", row => row)).Take(order);

    /// <summary>A layout may need to know which episode came next, so a column that has their lanes is used.</summary>
    private static LogTable GatherLabels(LogTable log)
    {
        LogTable gathered = Gather(log, LabelsOf(log));
        if (ReferenceEquals(gathered, log) || log.Has(Role.Lane))
        {
            return gathered;
        }

        Groups episodes = log.Episode!.Groups;
        bool IsLane(Series column) => ColumnNames.SuggestsOwner(column.Name)
            && log.Rows.All(row => column.IsSame(row, episodes.Firsts[episodes.Codes[row]]))
            && Gather(log, [column]).Episode!.Groups.AreContiguous();
        return Array.Find(log.Spare, IsLane) is { } lane
            ? Gather(log.Claim(Role.Lane, lane), [lane])
            : gathered.With(Role.Lane, gathered.Episode).Note("the rows of each episode are brought together");
    }

    private static LogTable ByTime(LogTable log, Series time)
    {
        bool Falls(int row) => log.KeepsLabel(row) && time[row] < time[row - 1];
        if (!log.Rows.Any(Falls) || !time.All(double.IsFinite) || OrderOf(log, time) is not { } order)
        {
            return log;
        }

        LogTable sorted = Move(log, order);
        bool isReversed = log.Rows.All(row => Falls(row) || !log.KeepsLabel(row));
        return IsBetter(sorted, log, isReversed) ? sorted.Note($"the rows are sorted by {time.Quoted}") : log;
    }

    /// <summary>Null if a label has some time twice, as it does where it serves several episodes.</summary>
    private static LargeArray<int>? OrderOf(LogTable log, Series time)
    {
        LargeArray<int> order = log.Memory.Array(log.Count, row => row);
        LargeArray<double> times = log.Memory.Array(log.Count, row => time[row]);
        int start = 0;
        foreach (int end in Enumerable.Range(1, log.Count).Where(row => !log.KeepsLabel(row)))
        {
            times.Span[start..end].Sort(order.Span[start..end]);
            start = end;
        }

        return log.Rows.Any(row => log.KeepsLabel(row) && times[row] == times[row - 1]) ? null : order;
    }

    /// <summary>A column called t may be a temperature, or the steps that are left. The other columns must agree.</summary>
    private static bool IsBetter(LogTable sorted, LogTable asWritten, bool isReversed)
    {
        static int Joins(LogTable log) => log.Rows.Count(row => log.KeepsLabel(row) && log.Leads(row - 1, row));
        static int EarlyEnds(LogTable log) => log.Rows.Count(row => log.KeepsLabel(row) && log.Ends(row - 1));
        Series time = sorted.Time!;
        bool isTime = sorted.IsMapped(Role.Time) || sorted.Has(Role.Clock) || TimeColumn.IsCalendar(time);
        bool countsSteps = sorted.Rows.All(row => !sorted.KeepsLabel(row) || time[row] == time[row - 1] + 1);
        int gain = sorted.HasNext ? Joins(sorted) - Joins(asWritten) : 0;
        gain = gain == 0 && sorted.Episode is not null ? EarlyEnds(asWritten) - EarlyEnds(sorted) : gain;
        return (isTime || countsSteps) && (gain > 0 || (gain == 0 && (isTime || !isReversed)));
    }
}
