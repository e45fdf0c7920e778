namespace RGtd.Data;

/// <summary>How a log lays out its episodes, as a first look at it shows.</summary>
internal sealed record EpisodeHabits
{
    /// <summary>Whether the rows' order is checked against the time column.</summary>
    public bool UsesTime { get; init; }

    /// <summary>The time at which episodes start; null if the time is a clock that runs on across them.</summary>
    public double? FirstTime { get; init; }

    /// <summary>Whether the time counts steps, so that a jump in it shows rows to be missing.</summary>
    public bool CountsSteps { get; init; }

    public bool IsInterleaved { get; init; }

    /// <summary>Whether a label goes on to another episode after an end, as a worker's number would.</summary>
    public bool ReusesLabels { get; init; }

    /// <summary>Whether a row waits for the next one of its episode before it is a transition.</summary>
    public bool HoldsRows { get; init; }

    public static EpisodeHabits Find(LogSource source, LogLayout layout)
    {
        bool holdsRows = layout.FollowsRows || (source.Options.EpisodeEnd == EpisodeEnd.Terminated && !layout.IsOneStep);
        if (layout.IsOneStep || (layout is { Episode: < 0, Time: < 0 } && !holdsRows))
        {
            return new();
        }

        // A held row goes wrong if interleaving is missed anywhere. Without labels, only a buffer's lanes interleave.
        long mostRows = holdsRows && layout.Episode >= 0 ? long.MaxValue : LogSource.SampleRows;
        using RowReader rows = source.Open(layout.EpisodeColumns);
        var tracker = new EpisodeTracker(rows, layout, source.Options, habits: new());
        var times = new TimeSurvey();
        for (long row = 0; row < mostRows && rows.MoveNext(); row++)
        {
            if (tracker.Next() != RowKind.Padding && layout.Time >= 0)
            {
                times.Add(tracker.TimeBefore, tracker.Current.Time);
            }
        }

        bool isMapped = layout.Time >= 0 && layout.IsMapped("time");
        return new()
        {
            UsesTime = isMapped || times.IsOrdered || (layout.FollowsRows && times.HasTimes),
            FirstTime = times.HasTimes && (isMapped || times.RestartsWithEpisodes) ? times.First : null,
            CountsSteps = times.CountsSteps,
            IsInterleaved = tracker.IsInterleaved,
            ReusesLabels = tracker.ReusesLabels,
            HoldsRows = holdsRows,
        };
    }

    private sealed class TimeSurvey
    {
        private long _episodes;
        private long _rowsAtFirst;
        private long _rises;
        private long _risesByOne;
        private long _falls;

        public double First { get; private set; } = double.PositiveInfinity;

        public bool HasTimes => double.IsFinite(First);

        public bool IsOrdered => _rises > 10 * _falls;

        public bool RestartsWithEpisodes => IsOrdered && _rowsAtFirst >= Math.Max(2, _episodes / 10.0);

        public bool CountsSteps => IsOrdered && _risesByOne > 0.75 * _rises;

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
        }
    }
}
