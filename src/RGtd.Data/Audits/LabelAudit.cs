namespace RGtd.Data;

/// <summary>Notices an ignored column that tells episodes apart which are read as one, and so run together.</summary>
internal static class LabelAudit
{
    private const int MostLooked = 32;

    public static Finding? Find(Steps steps)
    {
        // With next states, a missing label costs the starts, and nothing else.
        if (steps.IsMapped(Role.Episode) || steps.IsBandit || (steps.HasNext && !steps.HasEpisodes))
        {
            return null;
        }

        foreach (Series column in steps.Unexplained.Take(MostLooked).Where(column => IsLabel(steps, column)))
        {
            int change = steps.Rows.FirstOrDefault(row => !steps.IsFirst(row) && !column.IsSame(row, row - 1), -1);
            if (change >= 0)
            {
                return Audits.Doubt(
                    code: 104,
                    $"The column {column.Quoted} is not used as a label, but it changes between rows that are taken as one "
                    + $"episode, as at {steps.Place(change)}. If it tells episodes or environments apart, give "
                    + $"{Role.Episode.Option(column)}.",
                    otherwise: "it does not");
            }
        }

        return null;
    }

    /// <summary>Whether each value is a label that fills some rows on end, and then never returns.</summary>
    public static bool HasRuns(Series column) => IsCode(column) && column.Groups is { Count: > 1 } groups
        && groups.Count <= column.Length / 2 && groups.AreContiguous();

    private static bool IsCode(Series column) => column.Kind == SeriesKind.Labels || column.All(double.IsInteger);

    private static bool IsLabel(Steps steps, Series column)
    {
        if (ColumnNames.SuggestsOwner(column.Name) || (steps.Episode is null && ColumnNames.Suggests(column.Name, Role.Episode)))
        {
            // A column whose values hardly repeat numbers the rows.
            return IsCode(column) && column.Groups.Count < 0.9 * steps.Count && (steps.FollowsRows || !Chain.IsUnbroken(steps));
        }

        // Unlike a day or a batch, a label changes at the flagged ends.
        Proportion atEnds = Proportion.Of(steps.Rows.Where(steps.FollowsEnd), row => !column.IsSame(row, row - 1));
        bool isOnlySign = !steps.HasEpisodes && steps.FollowsRows;
        return steps.Episode is null && (atEnds is { Trials: >= Audits.FewestCases, Value: > 0.9 } || isOnlySign) && HasRuns(column);
    }
}
