using System.Numerics.Tensors;

namespace RGtd.Data;

/// <summary>Notices a usual code for a missing value, such as −999, far from the other rewards or values of a feature.</summary>
internal static class MissingCodeAudit
{
    public static Finding? Find(Steps steps)
    {
        foreach (Series column in steps.All(Role.Phi).Prepend(steps.Reward).Where(column => column.Kind == SeriesKind.Numbers))
        {
            if (CodeIn(column) is not { } code)
            {
                continue;
            }

            // A crash that costs 100, on a step that pays 1, is no code.
            IEnumerable<int> rows = steps.Rows.Where(row => column[row] == code && steps.NeedsState(row));
            bool isReward = column == steps.Reward;
            if (rows.Any() && !(isReward && code == -99 && rows.All(row => steps.Is(row, StepMarks.Terminated))))
            {
                return Audits.Doubt(
                    code: 128,
                    Invariant($"In {rows.Count():N0} row(s), {column.Quoted} is {code}, as at {steps.Place(rows.First())}, and far ")
                    + Invariant($"from its other values. If that is a code for a missing value, give --missing-code {code} ")
                    + (isReward ? "--blank-reward drop." : "--missing mean."),
                    otherwise: "it is meant");
            }
        }

        return null;
    }

    /// <summary>Whether a number is −99, ±999, ±9999.9 or the like, or the end of a type's range.</summary>
    public static bool IsUsualCode(double value)
    {
        double size = Math.Abs(value);
        bool isNines = size >= 99 && double.IsInteger(Math.Round(Math.Log10(Math.Floor(size) + 1), 12));
        return (isNines && (value < 0 || size >= 999)) || size is 32767 or 32768 or 65535 or 2147483647 or 2147483648 or >= 1e20;
    }

    private static double? CodeIn(Series column)
    {
        double lowest = TensorPrimitives.MinNumber<double>(column.Numbers.Span);
        double highest = TensorPrimitives.MaxNumber<double>(column.Numbers.Span);
        bool IsApart(double code, double times)
        {
            IEnumerable<double> others = Enumerable.Range(0, column.Length).Select(row => column[row]).Where(each => each != code && double.IsFinite(each));
            double gap = others.Select(other => Math.Abs(other - code)).DefaultIfEmpty().Min();
            double rest = highest - lowest - gap;

            // A large amount that is paid or not, such as a price of 999, is no code.
            return gap >= times * rest && gap >= Math.Abs(code) / 2 && (code < 0 || rest > 0);
        }

        return IsUsualCode(lowest) && IsApart(lowest, times: 1) ? lowest
            : IsUsualCode(highest) && IsApart(highest, times: 5) ? highest
            : null;
    }
}
