namespace RGtd.Data;

/// <summary>Asks how episodes end where the log does not say. An end has no value, and a cut-off keeps its state's.</summary>
internal static class EndAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps.Terminated is not null || steps.IsMapped(Role.Terminated) || steps.Options is { IsBandit: true } or { EpisodeEnd: not null })
        {
            return null;
        }

        const string OfCutOff = "If episodes are only ever cut off, give --episode-end truncated.";
        foreach (Series column in steps.Unexplained)
        {
            if (RoleOf(steps, column) is { } role)
            {
                return Audits.Doubt(
                    code: 102,
                    $"The log has no terminated column, but {column.Quoted} looks like one. If it is "
                    + $"{(role == Role.Terminated ? "set" : "0")} where an episode terminates, give {role.Option(column)}. {OfCutOff}");
            }
        }

        // No end is in doubt that comes after the steps which are asked about.
        bool IsOpenEnd(int row) => steps.IsLast(row) && !steps.Truncated.IsSet(row) && !(steps.Ages[row] >= steps.Options.Horizon);
        bool isStated = steps.Truncated is not null || steps.Options.TimeLimit is not null || !steps.HasEpisodes;
        return isStated || steps.Rows.SkipLast(1).FirstOrDefault(IsOpenEnd, -1) is not (>= 0 and var last) ? null : Audits.Doubt(
            code: 102,
            $"The log has no terminated column, so it does not say whether an episode is over at its last row, as at "
            + $"{steps.Place(last)}. If a flag says so, name it with --column terminated=NAME. If every episode is, give "
            + $"--episode-end terminated. {OfCutOff}");
    }

    /// <summary>The role of a column that is named like a flag of the ends, or changes only on last rows.</summary>
    private static Role? RoleOf(Steps steps, Series column)
    {
        bool IsAtEnds(double value) => steps.HasEpisodes
            && steps.Rows.All(row => column[row] != value || steps.IsLast(row) || !steps.HasReward(row + 1))
            && steps.Rows.Any(row => column[row] == value && !steps.Truncated.IsSet(row) && !steps.IsFirst(row));
        bool isNamedSo = ColumnNames.SuggestsEnd(column.Name) && steps.Candidates.Length == 0;
        bool goesOn = ColumnNames.SuggestsGoingOn(column.Name);
        if (goesOn && isNamedSo && column.All(value => value is >= 0 and <= 1) && column.Numbers.Span.Contains(0))
        {
            return Role.Continues;
        }

        if (!column.All(value => value is 0 or 1))
        {
            return null;
        }

        return IsAtEnds(1) || (isNamedSo && !goesOn && column.Numbers.Span.Contains(1)) ? Role.Terminated
            : IsAtEnds(0) ? Role.Continues
            : null;
    }
}
