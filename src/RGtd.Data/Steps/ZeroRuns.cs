namespace RGtd.Data;

/// <summary>
/// The runs of rows that hold nothing but zeros. Such a row may be a slot that was never filled, or a true step that
/// stays in state 0. True steps do that as often on arriving in the state as later, which says how long their runs are.
/// </summary>
internal sealed class ZeroRuns
{
    private readonly LogTable _log;

    // The rows that do not go on with a run.
    private readonly RowSet _breaks;

    public ZeroRuns(LogTable log)
    {
        _log = log;
        Rows = FillerRows.Holding(log, 0);
        _breaks = log.Rows - (Rows & Rows.Next & log.SameLabel);

        RowSet arrivals = Rows.IsEmpty ? Rows : _breaks;
        arrivals = log.States.Aggregate(arrivals, (rows, column) => rows.Where(row => column[row] == 0));
        OnArrival = arrivals.Where(IsReached).Share(Rows);
    }

    public RowSet Rows { get; }

    /// <summary>The first row of each run.</summary>
    public RowSet Starts => Rows & _breaks;

    /// <summary>How often a row that has just come to state 0 is all zeros.</summary>
    public Proportion OnArrival { get; }

    /// <summary>The row after the run that starts in a row.</summary>
    public int EndOf(int start) => _breaks.FirstWithin(start + 1, _log.Count);

    /// <summary>How often the rows of the runs from some starts are followed by another.</summary>
    public Proportion Stays(params IReadOnlyCollection<int> starts)
    {
        long rows = starts.Sum(start => (long)EndOf(start) - start);
        return new(rows - starts.Count, rows);
    }

    /// <summary>False if the row before goes on to another state.</summary>
    public bool IsReached(int row) =>
        !_log.HasNext || !_log.SameLabel[row] || _log.Ends[row - 1] || _log.Leads(row - 1, row);

    /// <summary>The rows that are true steps, although the user has said that some are filler.</summary>
    public RowSet TrueSteps()
    {
        bool isState = _log.All(Role.Phi).Length <= 1 && OnArrival.Hits < OnArrival.Trials;
        bool IsLikely(int start) => Stays(start).ErrorsAbove(OnArrival) < Audits.Refuted;
        bool IsTrue(int start) => isState && IsReached(start) && _log.SameLabel[EndOf(start)] && IsLikely(start);
        return RowSet.Of(_log.Count, Starts.Where(IsTrue).Select(start => (start, EndOf(start))));
    }
}
