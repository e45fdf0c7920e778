namespace RGtd.Data;

/// <summary>
/// A column that is not all numbers is labels, such as 60 - 69 or 3+. But a rare word among numbers may be a slip, and so may
/// any among measurements.
/// </summary>
internal static class StrayCellAudit
{
    private const int FewestOfALabel = 5;
    private const int MostLevels = 32;

    public static Finding? Find(Steps steps)
    {
        foreach (Series column in steps.States.Where(column => column.Kind == SeriesKind.Labels))
        {
            IEnumerable<int> cells = steps.Rows.Where(row => steps.NeedsState(row) && !NumberFormat.SaysMissing(column.Text(row)));
            if (column.All(double.IsNaN))
            {
                continue;
            }

            Proportion words = Proportion.Of(cells, column.IsWord);
            bool isRare = words.Value < 0.05 && (words.Hits < FewestOfALabel || words.Value < 0.002);
            bool areMeasured = words.Value < 0.5 && cells.Where(row => column[row] % 1 is > 0 or < 0).DistinctBy(column.Key).Skip(MostLevels).Any();
            if (words.Hits > 0 && (isRare || areMeasured))
            {
                int first = cells.First(column.IsWord);
                return Audits.Doubt(
                    code: 140,
                    $"At {steps.Place(first)}, {column.Name}: {TextInput.Quote(column.Text(first))} is not a number, as nearly all other "
                    + "cells there are. If it is a slip, mend it or leave it blank.",
                    otherwise: "the column holds labels");
            }
        }

        return null;
    }
}
