namespace RGtd.Data;

/// <summary>Notices that the action decides how long a step takes. γ applies to each row, which favors slow actions.</summary>
internal static class UnevenStepAudit
{
    // Months differ by a tenth, and are even enough.
    private const double Tolerance = 0.25;
    private const double LeastShare = 0.05;
    private const double StandardErrors = 4.5;
    private const int MostActions = 32;

    public static Finding? Find(Steps steps)
    {
        if (steps is not { Time: { } time, Choice: { } choice, HasNeighbours: true, Options.IsBandit: false })
        {
            return null;
        }

        // From a Friday to a Monday is one business day. 1970 began on a Thursday.
        double Duration(int row) => time[row + 1] - time[row] is var duration
            && duration == 3 * Dates.Day && Math.Floor(time[row] / Dates.Day) % 7 == 1 ? Dates.Day : duration;
        IEnumerable<int> timed = steps.Rows.Where(row => !steps.IsLast(row) && Duration(row) > 0);
        double usual = timed.Select(Duration).FirstOrDefault();
        if (timed.All(row => Duration(row) == usual) || choice.Groups.Count > MostActions)
        {
            return null;
        }

        LargeArray<double> durations = steps.Memory.ListOf(timed.Select(Duration));
        durations.Span.Sort();
        usual = durations[durations.Length / 2];
        bool IsUneven(int row) => Math.Abs((Duration(row) / usual) - 1) > Tolerance;
        bool IsLong(int row) => durations.Span[^1] > usual ? Duration(row) > usual : Duration(row) == usual;
        bool Differs(int action)
        {
            Proportion own = Proportion.Of(timed.Where(row => choice.Groups.Codes[row] == action), IsLong);
            Proportion others = Proportion.Of(timed.Where(row => choice.Groups.Codes[row] != action), IsLong);
            return own.ErrorsAbove(others) > StandardErrors && own.Value - others.Value > LeastShare;
        }

        Proportion uneven = Proportion.Of(timed, IsUneven);
        bool isFound = uneven is { Hits: >= Audits.FewestCases, Value: >= LeastShare } && Enumerable.Range(0, choice.Groups.Count).Any(Differs);
        return !isFound ? null : Audits.Doubt(
            code: 133,
            Invariant($"The steps are uneven: by {time.Quoted}, {100 * uneven.Value:F0}% are longer or shorter than usual, as at ")
            + $"{steps.Place(timed.First(IsUneven))}, and the action decides how long. Gamma applies to each row, and not to each "
            + "unit of time. To discount by time, write a row for each unit. If a discount for each decision is meant, give "
            + $"{Role.Time.Denial()}.");
    }
}
