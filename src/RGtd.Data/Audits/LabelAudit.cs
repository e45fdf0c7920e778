namespace RGtd.Data;

/// <summary>Notices an ignored column that tells episodes apart which are read as one, and so run together.</summary>
internal static class LabelAudit
{
    public static Finding? Find(Steps steps)
    {
        // With next states, a missing label costs the starts, and nothing else.
        if (steps.IsMapped(Role.Episode) || steps.IsBandit || (steps.HasNext && !steps.HasEpisodes))
        {
            return null;
        }

        RowSet Changes(Series column) => steps.Rows - steps.Firsts - column.Repeats;
        bool IsMissed(Series column) => IsLabel(steps, column) && !Changes(column).IsEmpty;
        return steps.Unexplained.Take(Audits.MostSpare).FirstOrDefault(IsMissed) is not { } label ? null : Audits.Doubt(
            code: 104,
            $"The column {label.Quoted} is not used as a label, but it changes between rows that are taken as one "
            + $"episode, as at {steps.Place(Changes(label))}. If it tells episodes or environments apart, give "
            + $"{Role.Episode.Option(label)}.",
            otherwise: "it does not");
    }

    /// <summary>Whether each value is a label that fills some rows on end, and then never returns.</summary>
    public static bool HasRuns(Series column) =>
        IsCode(column) && column.Groups is { Count: > 1, AreContiguous: true } runs && runs.Count <= column.Length / 2;

    private static bool IsCode(Series column) => column.Kind == SeriesKind.Labels || column.Extent.IsWhole;

    private static bool IsLabel(Steps steps, Series column)
    {
        bool isNamedSo = steps.Episode is null && ColumnNames.Suggests(column.Name, Role.Episode);
        if (isNamedSo || ColumnNames.SuggestsOwner(column.Name))
        {
            // A column whose values hardly repeat numbers the rows.
            bool mayBeMixed = steps.FollowsRows || !Chain.IsUnbroken(steps);
            return mayBeMixed && IsCode(column) && column.Groups.Count < Audits.NearlyAll * steps.Count;
        }

        if (steps.Episode is not null || !IsCode(column))
        {
            return false;
        }

        bool isOnlySign = !steps.HasEpisodes && steps.FollowsRows;
        return isOnlySign ? HasRuns(column) : EndsWithEpisodes(steps, column.Groups);
    }

    /// <summary>Unlike a day or a batch, a label never comes again after a flagged end.</summary>
    private static bool EndsWithEpisodes(Steps steps, Groups labels)
    {
        LargeArray<int> lastRows = steps.Memory.Array<int>(labels.Count);
        foreach (int row in steps.Rows)
        {
            lastRows[labels.Codes[row]] = row;
        }

        Proportion last = steps.Ends.Share(row => lastRows[labels.Codes[row]] == row);
        double chance = (double)labels.Count / steps.Count;
        return chance <= 0.5
            && last is { Trials: >= Audits.FewestCases, Value: > Audits.NearlyAll }
            && last.ErrorsAbove(chance) > Audits.Consistent;
    }
}
