namespace RGtd.Data;

/// <summary>What a log's time is: a count of each episode's steps, a clock that runs on, or no time at all.</summary>
/// <param name="IsUsed">Whether it vouches for the order of the rows.</param>
/// <param name="First">The time at which episodes start; null for a clock.</param>
/// <param name="CountsSteps">Whether it counts steps, so that a jump in it shows rows to be missing.</param>
internal sealed record TimeColumn(bool IsUsed, double? First, bool CountsSteps)
{
    // Years, dates and Unix times lie above this, and no count of steps begins there.
    private const double CalendarTime = 1000;

    public static bool IsCalendar(Series time) => time.All(each => each is > CalendarTime or double.NaN);

    /// <summary>Months and days that are written as numbers do not go on by 1, so they are made to.</summary>
    public static LogTable WithTime(LogTable log, Series? time)
    {
        (string Example, Func<double, double> Read)[] forms =
            [("202312 is a month", Dates.OfMonthNumber), ("20231231 is a day", Dates.OfDayNumber)];
        foreach ((string example, Func<double, double> read) in time?.Kind == SeriesKind.Numbers && log.Count > 0 ? forms : [])
        {
            if (time!.All(number => !double.IsNaN(read(number))))
            {
                return log.With(Role.Time, time.Map(row => read(time[row]))).Note($"the times are dates: {example}");
            }
        }

        return log.With(Role.Time, time);
    }

    /// <param name="log">The log.</param>
    /// <param name="goesOn">Whether a row is of the episode of the row before, going by all but the time.</param>
    public static TimeColumn Survey(LogTable log, Func<int, bool> goesOn)
    {
        if (log.Time is not { } time || time.All(double.IsNaN))
        {
            return new(IsUsed: false, First: null, CountsSteps: false);
        }

        double first = System.Numerics.Tensors.TensorPrimitives.MinNumber<double>(time.Numbers.Span);
        bool Begins(int row) => !goesOn(row) || (time[row] == first && time[row - 1] > first);
        long episodes = 0, onTime = 0, rises = 0, risesByOne = 0, falls = 0, ties = 0;
        foreach (int row in log.Rows)
        {
            bool begins = Begins(row);
            double change = begins ? double.NaN : time[row] - time[row - 1];
            episodes += begins ? 1 : 0;
            onTime += begins && time[row] == first ? 1 : 0;
            rises += change > 0 ? 1 : 0;
            risesByOne += change == 1 ? 1 : 0;
            falls += change < 0 ? 1 : 0;
            ties += change == 0 ? 1 : 0;
        }

        bool isOrdered = rises > 10 * falls;
        bool isMapped = log.IsMapped(Role.Time) || log.Has(Role.Clock);
        bool hasOwnStarts = log.Episode is not null || log.HasEndFlags;
        bool isClock = log.Has(Role.Clock)
            || (hasOwnStarts && episodes > onTime && (first > CalendarTime || TakeTurns(log, first, Begins)));
        bool restarts = !isClock && (isMapped || (isOrdered && onTime >= Math.Max(2, episodes / 10.0)));
        bool countsSteps = isOrdered && risesByOne > 0.75 * rises && !(first > CalendarTime && ties > 0);
        return new(isMapped || isOrdered, restarts ? first : null, countsSteps);
    }

    /// <summary>In parallel environments, each late start follows an end, and a start follows most ends.</summary>
    private static bool TakeTurns(LogTable log, double first, Func<int, bool> begins)
    {
        Series time = log.Time!;
        static ulong Key(double time) => BitConverter.DoubleToUInt64Bits(time);
        double last = System.Numerics.Tensors.TensorPrimitives.MaxNumber<double>(time.Numbers.Span);
        double tick = log.Rows.Where(row => !begins(row)).Select(row => time[row] - time[row - 1]).FirstOrDefault(1);
        IEnumerable<int> earlyEnds = log.Rows.Where(row => (row + 1 == log.Count || begins(row + 1)) && time[row] < last);
        Tally ends = Tally.Of(log.Memory, earlyEnds, row => Key(time[row] + tick));
        var starts = new Tally(log.Memory);
        bool FollowsAnEnd(int row) => starts.Sizes[starts.Add(Key(time[row]))] <= ends[Key(time[row])];
        Proportion handovers = Proportion.Of(log.Rows.Where(row => begins(row) && time[row] > first), FollowsAnEnd);
        return handovers.Value > 0.9 && handovers.Hits > 0.5 * earlyEnds.Count();
    }
}
