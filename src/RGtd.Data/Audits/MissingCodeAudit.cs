namespace RGtd.Data;

/// <summary>Notices a usual code for a missing value, such as −999, far from the rest of its column.</summary>
internal static class MissingCodeAudit
{
    // True amounts have long tails upward, so a high code must lie this many times their range above the others.
    private const double GapOfHighCode = 5;

    public static Finding? Find(Steps steps)
    {
        foreach (Series column in steps.All(Role.Phi).Prepend(steps.Reward))
        {
            if (column.Kind != SeriesKind.Numbers || CodeIn(column) is not { } code)
            {
                continue;
            }

            // A crash that costs 100, on a step that pays 1, is no code.
            RowSet rows = column.RowsOf(code) & steps.NeedingState;
            bool isReward = column == steps.Reward;
            RowSet ends = steps.Marked(StepMarks.Terminated) | steps.Terminations;
            bool isCrash = isReward && code == -99 && rows.IsWithin(ends);
            if (!rows.IsEmpty && !isCrash)
            {
                return Audits.Doubt(
                    code: 128,
                    Invariant($"In {rows.Count:N0} row(s), {column.Quoted} is {code}, as at {steps.Place(rows)}, and ")
                    + "far from its other values. If that is a code for a missing value, give "
                    + Invariant($"--missing-code {code} {(isReward ? "--blank-reward drop" : "--missing mean")}."),
                    otherwise: "it is meant");
            }
        }

        return null;
    }

    /// <summary>Whether a number is −99, ±999, ±8888.8 or the like, or the end of a type's range.</summary>
    public static bool IsUsualCode(double value)
    {
        double size = Math.Abs(value);
        string digits = Invariant($"{Math.Floor(size):F0}");
        bool repeatsDigit = digits is [>= '7' and <= '9', _, _, ..] && digits.All(digit => digit == digits[0]);
        bool endsRange = size is 32767 or 32768 or 65535 or 2147483647 or 2147483648 or >= 1e20;
        return endsRange || repeatsDigit || value is <= -99 and > -100;
    }

    private static double? CodeIn(Series column)
    {
        (double lowest, double highest, _, _) = column.Extent;
        bool IsApart(double code, double times)
        {
            RowSet rows = column.Rows.Where(row => column[row] != code && double.IsFinite(column[row]));
            IEnumerable<double> others = rows.Select(row => column[row]).DefaultIfEmpty(code);
            double gap = others.Min(other => Math.Abs(other - code));
            double rest = others.Max() - others.Min();

            // A large amount that is paid or not, such as a price of 999, is no code.
            return gap >= times * rest && gap >= Math.Abs(code) / 2 && (code < 0 || rest > 0);
        }

        if (IsUsualCode(lowest) && IsApart(lowest, times: 1))
        {
            return lowest;
        }

        return IsUsualCode(highest) && IsApart(highest, GapOfHighCode) ? highest : null;
    }
}
