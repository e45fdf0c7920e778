namespace RGtd.Data;

/// <summary>
/// A column that is not all numbers is labels, such as 60 - 69 or 3+. But a rare word among numbers may be a slip, and
/// so may any among measurements.
/// </summary>
internal static class StrayCellAudit
{
    // Words are slips if they are few and a small share, or any number and a tiny share.
    private const int FewestOfALabel = 5;
    private const double SmallShare = 0.05;
    private const double TinyShare = 0.002;

    // With more different fractions than this, the numbers are measurements.
    private const int MostLevels = 32;

    public static Finding? Find(Steps steps)
    {
        static bool IsMixed(Series column) => column is { Kind: SeriesKind.Labels, Extent.Lowest: not double.NaN };
        foreach (Series column in steps.States.Where(IsMixed))
        {
            RowSet cells = steps.NeedingState.Where(row => !column.SaysMissing(row));
            RowSet words = cells.Where(column.IsWord);
            RowSet fractions = cells.Where(row => column[row] % 1 is > 0 or < 0);
            bool areSlips = cells.Share(words) switch
            {
                { Value: < TinyShare } or { Hits: < FewestOfALabel, Value: < SmallShare } => true,
                var share => share.Value < 0.5 && column.FirstOfEachLabel(fractions).Count > MostLevels,
            };
            if (areSlips && !words.IsEmpty)
            {
                return Audits.Doubt(
                    code: 140,
                    $"At {steps.Place(words)}, {column.Name}: {TextInput.Quote(column.Text(words.First))} is not a "
                    + "number, as nearly all other cells there are. If it is a slip, mend it or leave it blank.",
                    otherwise: "the column holds labels");
            }
        }

        return null;
    }
}
