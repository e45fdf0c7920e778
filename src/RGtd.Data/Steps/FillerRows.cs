namespace RGtd.Data;

/// <summary>Leaves out the rows that a mask rules out, and those that hold nothing but a filler value.</summary>
internal static class FillerRows
{
    public static LogTable Drop(LogTable log)
    {
        double? value = log.Options.Filler ?? log.Layout.Filler;
        RowSet filler = value is null ? log.NoRows : Holding(log, value.Value);
        if (value == 0)
        {
            filler -= new ZeroRuns(log).TrueSteps();
        }

        if (log[Role.Valid] is { } mask)
        {
            CellChecks.Check(mask, log.Rows, flag => flag is 0 or 1, "a mask: write 0, 1, true or false");
            filler |= mask.RowsOf(0);
        }

        if (filler.IsEmpty)
        {
            return log;
        }

        RowSet gaps = filler.Next & log.SameLane;
        return log.With(Role.Gap, log.Derive("gap", row => gaps[row] ? 1 : 0)).Drop(filler, "rows of filler");
    }

    /// <summary>The rows that have a value for their state, and that value or nothing for all else.</summary>
    /// <param name="log">The log.</param>
    /// <param name="value">NaN stands for a blank.</param>
    public static RowSet Holding(LogTable log, double value)
    {
        bool IsValue(Series column, int row) => double.IsNaN(value) ? column.IsBlank(row) : column[row] == value;
        Series[] states = log.States.Length > 0 ? log.States : [log.Reward];
        RowSet rows = double.IsNaN(value) ? states[0].Blanks : states[0].RowsOf(value);
        rows = states.Skip(1).Aggregate(rows, (left, column) => left.Where(row => IsValue(column, row)));

        // A row of zeros may well be a step, so it takes more to make it filler.
        Series[] others = value == 0 ? [log.Reward, .. log.All(Role.Action), .. log.NextStates] : [log.Reward];
        bool IsIdle(Series column, int row) => IsValue(column, row) || column[row] == 0 || column.IsBlank(row);
        rows = others.Aggregate(rows, (left, column) => left.Where(row => IsIdle(column, row)));
        bool WasChosen(int row) => log[Role.BehaviorProb]?[row] is > 0 and < 1;
        return value == 0 ? rows - log.Ends - rows.Where(WasChosen) : rows;
    }
}
