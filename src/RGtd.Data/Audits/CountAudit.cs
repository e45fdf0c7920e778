using System.Numerics.Tensors;

namespace RGtd.Data;

/// <summary>Notices a column that may say how many decisions a row stands for.</summary>
internal static class CountAudit
{
    private static readonly string[] PlainNames = ["count", "counts", "freq", "frequency", "multiplicity"];

    // In a log of episodes, these are more often something else.
    private static readonly string[] OtherNames =
        ["n", "cnt", "num", "nobs", "nrows", "numrows", "rowcount", "occurrences", "impressions", "trials"];

    public static Finding? Find(Steps steps)
    {
        bool hasEpisodes = !steps.IsBandit && steps.Episode is not null;
        bool IsNamedSo(Series column) => PlainNames.Concat(hasEpisodes ? [] : OtherNames).Contains(Names.Key(column.Name));
        bool IsCount(Series column) => IsNamedSo(column) && HoldsCounts(steps, column)
            && (hasEpisodes ? CountsEpisodes(steps, column) : CountsRows(steps, column));
        if (steps.IsMapped(Role.Count) || steps.Unexplained.FirstOrDefault(IsCount) is not { } counts)
        {
            return null;
        }

        int largest = TensorPrimitives.IndexOfMax<double>(counts.Numbers.Span);
        return Audits.Doubt(
            code: 126,
            $"Every row counts once. If {counts.Quoted} says how many decisions a row stands for, such as {counts.Text(largest)} "
            + $"at {steps.Place(largest)}, give {Role.Count.Option(counts)}. If not, give {Role.Count.Denial()}.");
    }

    /// <summary>Whole numbers that differ, and do not just count up.</summary>
    private static bool HoldsCounts(Steps steps, Series column) =>
        column.All(count => count >= 0 && double.IsInteger(count))
        && !column.All(count => count <= 1)
        && Proportion.Of(steps.Rows.Skip(1).Where(row => column[row] != column[row - 1]), row => column[row] == column[row - 1] + 1).Value < 0.6;

    /// <summary>Each episode has one number, which is not its length.</summary>
    private static bool CountsEpisodes(Steps steps, Series column) =>
        steps.Rows.All(row => steps.IsFirst(row) || column[row] == column[row - 1])
        && steps.Rows.SkipLast(1).Any(row => steps.IsLast(row) && column[row] != steps.Ages[row]);

    /// <summary>Rows that have been grouped differ from each other, and do not follow on.</summary>
    private static bool CountsRows(Steps steps, Series column)
    {
        Series[] others = [.. RepeatedRows.UsedColumns(steps).Concat(steps.Spare).Except([column])];
        bool isPlain = PlainNames.Contains(Names.Key(column.Name)) && steps.Spare.Contains(column);
        bool isCoarse = steps.States.All(each => each == column || each.Groups.Count <= Math.Max(2, steps.Count / 2));
        return !steps.HasNeighbours && (isPlain || (isCoarse && steps.Tally(steps.Rows, others.Key).Distinct == steps.Count));
    }
}
