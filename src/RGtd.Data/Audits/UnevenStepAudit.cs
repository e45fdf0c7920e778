namespace RGtd.Data;

/// <summary>Notices that the action decides how long a step takes. A γ for each row favors slow actions.</summary>
internal static class UnevenStepAudit
{
    // Months differ by a tenth, and are even enough.
    private const double Tolerance = 0.25;

    // Fewer uneven steps, or a smaller difference between actions, hardly move a value.
    private const double LeastShare = 0.05;

    public static Finding? Find(Steps steps)
    {
        if (steps is not { Time: { } time, Choice: { } choice, HasNeighbours: true, Options.IsBandit: false })
        {
            return null;
        }

        RowSet timed = (steps.Rows - steps.Lasts).Where(row => time[row + 1] > time[row]);
        double Duration(int row) => DurationOf(time[row], time[row + 1]);
        double first = timed.IsEmpty ? 0 : Duration(timed.First);
        if (timed.All(row => Duration(row) == first) || choice.Groups.Count > Audits.MostActions)
        {
            return null;
        }

        Span<double> durations = steps.Memory.ListOf(timed.Select(Duration)).Span;
        durations.Sort();
        double usual = durations[durations.Length / 2];
        bool isLongest = durations[^1] == usual;
        RowSet uneven = timed.Where(row => Math.Abs((Duration(row) / usual) - 1) > Tolerance);
        RowSet slow = timed.Where(row => isLongest ? Duration(row) == usual : Duration(row) > usual);
        bool IsSlower(int action)
        {
            RowSet taking = timed.Where(row => choice.Groups.Codes[row] == action);
            (Proportion own, Proportion others) = (taking.Share(slow), (timed - taking).Share(slow));
            double errors = Audits.AmongMany(Audits.Refuted, choice.Groups.Count);
            return own.ErrorsAbove(others) > errors && own.Value - others.Value > LeastShare;
        }

        Proportion share = timed.Share(uneven);
        bool isFound = share is { Hits: >= Audits.FewestCases, Value: >= LeastShare }
            && Enumerable.Range(0, choice.Groups.Count).Any(IsSlower);
        return !isFound ? null : Audits.Doubt(
            code: 133,
            Invariant($"The steps are uneven: by {time.Quoted}, {100 * share.Value:F0}% are longer or shorter than ")
            + $"usual, as at {steps.Place(uneven)}, and the action decides how long. Gamma applies to each row, and "
            + "not to each unit of time. To discount by time, write a row for each unit. If a discount for each "
            + $"decision is meant, give {Role.Time.Denial()}.");
    }

    /// <summary>From a Friday to a Monday is one business day. 1970 began on a Thursday.</summary>
    private static double DurationOf(double start, double end) =>
        end - start == 3 * Dates.Day && Math.Floor(start / Dates.Day) % 7 == 1 ? Dates.Day : end - start;
}
