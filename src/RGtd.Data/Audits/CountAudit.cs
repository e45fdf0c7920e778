namespace RGtd.Data;

/// <summary>Notices a column that may say how many decisions a row stands for.</summary>
internal static class CountAudit
{
    // A column that goes up by 1 in more of its changes than this is a counter.
    private const double MostCountingUp = 0.6;

    private static readonly string[] PlainNames = ["count", "counts", "freq", "frequency", "multiplicity"];

    // In the state of a log of episodes, these are more often something else.
    private static readonly string[] OtherNames =
        ["n", "cnt", "num", "nobs", "nrows", "numrows", "rowcount", "occurrences", "impressions", "trials"];

    public static Finding? Find(Steps steps)
    {
        bool hasEpisodes = !steps.IsBandit && steps.Episode is not null;
        bool isState = hasEpisodes && steps.Candidates.Length > 0;
        bool IsNamed(string name) => PlainNames.Contains(Names.Key(name))
            || (!isState && (OtherNames.Contains(Names.Key(name)) || ColumnNames.SuggestsHeadCount(name)));
        bool IsCount(Series column) => IsNamed(column.Name)
            && HoldsCounts(column)
            && (hasEpisodes ? CountsEpisodes(steps, column) : CountsRows(steps, column));
        if (steps.IsMapped(Role.Count) || Array.Find(steps.Unexplained, IsCount) is not { } counts)
        {
            return null;
        }

        int largest = counts.RowsOf(counts.Extent.Highest).First;
        return Audits.Doubt(
            code: 126,
            $"Every row counts once. If {counts.Quoted} says how many decisions a row stands for, such as "
            + $"{counts.Text(largest)} at {steps.Place(largest)}, give {Role.Count.Option(counts)}. If not, give "
            + $"{Role.Count.Denial()}.");
    }

    private static bool HoldsCounts(Series column)
    {
        RowSet changes = column.Rows.Next - column.Repeats;
        return column.Extent is { IsWhole: true, Lowest: >= 0, Highest: > 1 }
            && changes.Share(row => column[row] == column[row - 1] + 1).Value < MostCountingUp;
    }

    /// <summary>Each episode has one number, which is not its length.</summary>
    private static bool CountsEpisodes(Steps steps, Series column) =>
        steps.Rows.IsWithin(steps.Firsts | column.Repeats)
        && steps.Firsts.Previous.Any(last => column[last] != steps.Ages[last]);

    /// <summary>Rows that have been grouped differ from each other, and do not follow on.</summary>
    private static bool CountsRows(Steps steps, Series column)
    {
        Series[] others = [.. steps.Used.Concat(steps.Spare).Except([column])];
        bool isPlain = PlainNames.Contains(Names.Key(column.Name)) && steps.Spare.Contains(column);
        bool IsCoarse(Series each) => each == column || each.Groups.Count <= Math.Max(2, steps.Count / 2);
        bool AreGrouped() => steps.States.All(IsCoarse) && steps.Tally(steps.Rows, others.Key).Distinct == steps.Count;
        return !steps.HasNeighbours && (isPlain || AreGrouped());
    }
}
