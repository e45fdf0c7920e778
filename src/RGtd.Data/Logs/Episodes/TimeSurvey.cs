namespace RGtd.Data;

/// <summary>Tells a count of each episode's steps from a clock, and from a column that is no time at all.</summary>
internal sealed class TimeSurvey
{
    // Years, dates and Unix times lie above this, and no count of steps begins there.
    private const double CalendarTime = 1000;

    // How many episodes have their first row at each time, and how many their latest.
    private readonly Dictionary<double, int> _starts = [];
    private readonly Dictionary<double, int> _ends = [];
    private double _tick = 1;
    private bool _hasTies;
    private long _episodes;
    private long _rowsAtFirst;
    private long _rises;
    private long _risesByOne;
    private long _falls;

    public double First { get; private set; } = double.PositiveInfinity;

    public bool HasTimes => double.IsFinite(First);

    public bool IsOrdered => _rises > 10 * _falls;

    public bool RestartsWithEpisodes => IsOrdered && _rowsAtFirst >= Math.Max(2, _episodes / 10.0);

    public bool CountsSteps => IsOrdered && _risesByOne > 0.75 * _rises && !(IsCalendar && _hasTies);

    /// <summary>Whether the episodes that begin after the first time are whole, although many begin at it.</summary>
    public bool IsSharedClock => _episodes > _rowsAtFirst && (IsCalendar || EpisodesTakeTurns());

    private bool IsCalendar => First > CalendarTime;

    /// <param name="before">The time of the episode's row before; NaN if there is none.</param>
    /// <param name="time">The row's own.</param>
    public void Add(double before, double time)
    {
        if (time < First)
        {
            First = time;
            _rowsAtFirst = 0;
        }

        bool isRestart = time < before && time == First && _rowsAtFirst > 0;
        _rowsAtFirst += time == First ? 1 : 0;
        _episodes += double.IsNaN(before) || isRestart ? 1 : 0;
        _rises += time > before ? 1 : 0;
        _risesByOne += time == before + 1 ? 1 : 0;
        _falls += time < before && !isRestart ? 1 : 0;
        _hasTies |= time == before;
        _tick = time > before ? time - before : _tick;
        if (_episodes <= LogSource.SampleRows && double.IsFinite(time))
        {
            CountStartOrMoveEnd(isRestart ? double.NaN : before, time);
        }
    }

    private void CountStartOrMoveEnd(double before, double time)
    {
        if (double.IsNaN(before))
        {
            _starts[time] = _starts.GetValueOrDefault(time) + 1;
        }
        else if (_ends.Remove(before, out int count) && count > 1)
        {
            _ends[before] = count - 1;
        }

        _ends[time] = _ends.GetValueOrDefault(time) + 1;
    }

    /// <summary>In parallel environments, each late start follows an end, and a start follows most ends.</summary>
    private bool EpisodesTakeTurns()
    {
        double lastTime = _ends.Keys.Max();
        int lateStarts = _starts.Where(start => start.Key > First).Sum(start => start.Value);
        int earlyEnds = _ends.Where(end => end.Key < lastTime).Sum(end => end.Value);
        int handovers = _starts.Sum(start => Math.Min(start.Value, _ends.GetValueOrDefault(start.Key - _tick)));
        return handovers > 0.9 * lateStarts && handovers > 0.5 * earlyEnds;
    }
}
