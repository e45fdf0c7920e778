namespace RGtd.Data;

/// <summary>What a log's time is: a count of each episode's steps, a clock that runs on, or no time at all.</summary>
/// <param name="IsUsed">Whether it vouches for the order of the rows.</param>
/// <param name="First">The time at which episodes start; null for a clock.</param>
/// <param name="CountsSteps">Whether it counts steps, so that a jump in it shows rows to be missing.</param>
internal sealed record TimeColumn(bool IsUsed, double? First, bool CountsSteps)
{
    // Years, dates and Unix times lie above this, and no count of steps begins there.
    private const double CalendarTime = 1000;

    // A time rises this many times as often as it falls, even in a log with some disorder.
    private const int RisesForAFall = 10;

    // If fewer of the episodes begin at the earliest time, that is only when the log began.
    private const double LeastOnTime = 0.1;

    // A count of steps rises by 1 this often, even in a log that has lost some rows.
    private const double LeastRisingByOne = 0.75;

    public static bool IsCalendar(Series time) => !(time.Extent.Lowest <= CalendarTime);

    /// <summary>The rows whose time is earlier than that of the row above.</summary>
    public static RowSet Falls(LogTable log) =>
        log.Time is { } time ? log.Rows.Next.Where(row => time[row] < time[row - 1]) : log.NoRows;

    /// <summary>Months and days that are written as numbers do not go on by 1, so they are made to.</summary>
    public static LogTable WithTime(LogTable log, Series? time)
    {
        (string Example, Func<double, double> Read)[] forms =
            [("202312 is a month", Dates.OfMonthNumber), ("20231231 is a day", Dates.OfDayNumber)];
        foreach ((string example, Func<double, double> read) in forms)
        {
            if (time is { Kind: SeriesKind.Numbers, Length: > 0 } && time.All(number => !double.IsNaN(read(number))))
            {
                return log.With(Role.Time, time.Map(row => read(time[row]))).Note($"the times are dates: {example}");
            }
        }

        return log.With(Role.Time, time);
    }

    /// <param name="log">The log.</param>
    /// <param name="goingOn">The rows that are of the episode of the row before, going by all but the time.</param>
    public static TimeColumn Survey(LogTable log, RowSet goingOn)
    {
        if (log.Time is not { Extent.Lowest: not double.NaN and var first } time)
        {
            return new(IsUsed: false, First: null, CountsSteps: false);
        }

        RowSet earliest = time.RowsOf(first);
        RowSet falls = Falls(log);
        goingOn -= earliest & falls;
        Proportion onTime = (log.Rows - goingOn).Share(earliest);
        RowSet rises = goingOn.Where(row => time[row] > time[row - 1]);
        bool isOrdered = rises.Count > RisesForAFall * (long)(goingOn & falls).Count;

        bool isMapped = log.IsMapped(Role.Time) || log.Has(Role.Clock);
        bool hasLateStarts = (log.Episode is not null || log.HasEndFlags) && onTime.Value < 1;
        bool isClock = log.Has(Role.Clock) || (hasLateStarts && (first > CalendarTime || TakeTurns(log, goingOn)));
        bool restarts = !isClock && (isMapped || (isOrdered && onTime is { Hits: >= 2, Value: >= LeastOnTime }));

        // A calendar that is coarser than the steps, such as one of years, counts none.
        bool isCoarse = first > CalendarTime && (goingOn - rises).Any(row => time[row] == time[row - 1]);
        bool risesByOne = rises.Share(row => time[row] - time[row - 1] == 1).Value > LeastRisingByOne;
        return new(isMapped || isOrdered, restarts ? first : null, isOrdered && risesByOne && !isCoarse);
    }

    /// <summary>In parallel environments, each late start follows an end, and a start follows most ends.</summary>
    private static bool TakeTurns(LogTable log, RowSet goingOn)
    {
        static ulong Key(double time) => BitConverter.DoubleToUInt64Bits(time);
        Series time = log.Time!;
        double tick = goingOn.IsEmpty ? 1 : time[goingOn.First] - time[goingOn.First - 1];
        RowSet earlyEnds = (log.Rows - goingOn.Previous).Where(row => time[row] < time.Extent.Highest);
        RowSet lateStarts = (log.Rows - goingOn).Where(row => time[row] > time.Extent.Lowest);
        Tally ends = log.Tally(earlyEnds, row => Key(time[row] + tick));
        Tally starts = log.Tally(lateStarts, row => Key(time[row]));
        IEnumerable<ulong> startTimes = time.FirstOfEachLabel(lateStarts).Select(row => Key(time[row]));
        long handovers = startTimes.Sum(moment => (long)Math.Min(starts[moment], ends[moment]));
        return handovers > Audits.NearlyAll * lateStarts.Count && 2 * handovers > earlyEnds.Count;
    }
}
