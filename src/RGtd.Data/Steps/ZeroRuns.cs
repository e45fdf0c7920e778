namespace RGtd.Data;

/// <summary>
/// The runs of rows that hold nothing but zeros. Such a row may be a slot that was never filled, or a true step that
/// stays in state 0. True steps do that as often on arriving in the state as later, which says how long their runs can be.
/// </summary>
internal sealed class ZeroRuns
{
    // In standard errors. One true run in 30,000 is so long.
    private const double TooLong = 4;

    private readonly LogTable _log;
    private readonly LargeArray<bool> _isZero;

    public ZeroRuns(LogTable log)
    {
        _log = log;
        _isZero = log.Memory.Array(log.Count, row => FillerRows.Holds(log, row, 0));
        bool Arrives(int row) => IsZero(log.States, row) && !Continues(row) && IsReached(row);
        OnArrival = Proportion.Of(_isZero.Span.Contains(true) ? log.Rows.Where(Arrives) : [], row => _isZero[row]);
    }

    /// <summary>How often a row that has just come to state 0 is all zeros.</summary>
    public Proportion OnArrival { get; }

    public IEnumerable<(int Start, int End)> All =>
        from start in _log.Rows
        where _isZero[start] && !Continues(start)
        select (start, Enumerable.Range(start + 1, _log.Count - start).First(row => !Continues(row)));

    /// <summary>How often the rows of some runs are followed by another.</summary>
    public static Proportion Stays(IEnumerable<(int Start, int End)> runs) =>
        runs.Aggregate(default(Proportion), (all, run) => new(all.Hits + run.End - run.Start - 1, all.Trials + run.End - run.Start));

    /// <summary>False if the row before goes on to another state.</summary>
    public bool IsReached(int row) =>
        !_log.HasNext || !_log.KeepsLabel(row) || _log.Ends(row - 1) || _log.Leads(row - 1, row);

    /// <summary>The runs that are true steps, although the user has said that some are filler.</summary>
    public IEnumerable<(int Start, int End)> OfSteps()
    {
        bool isState = _log.All(Role.Phi).Length <= 1 && OnArrival.Hits < OnArrival.Trials;
        bool IsTrue((int Start, int End) run) =>
            IsReached(run.Start) && _log.KeepsLabel(run.End) && Stays([run]).ErrorsAbove(OnArrival) < TooLong;
        return isState ? All.Where(IsTrue) : [];
    }

    private static bool IsZero(Series[] columns, int row)
    {
        int column = 0;
        while (column < columns.Length && columns[column][row] == 0)
        {
            column++;
        }

        return column == columns.Length;
    }

    private bool Continues(int row) => row < _log.Count && row > 0 && _isZero[row - 1] && _isZero[row] && _log.KeepsLabel(row);
}
