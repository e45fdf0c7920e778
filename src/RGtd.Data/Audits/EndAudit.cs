namespace RGtd.Data;

/// <summary>Asks how episodes end where the log does not say. An end has no value, and a cut-off has some.</summary>
internal static class EndAudit
{
    private const string OfCutOffs = "If episodes are only ever cut off, give --episode-end truncated.";

    public static Finding? Find(Steps steps)
    {
        bool isMoot = steps.Options is { IsBandit: true } or { EpisodeEnd: not null };
        if (isMoot || steps.Terminated is not null || steps.IsMapped(Role.Terminated))
        {
            return null;
        }

        foreach (Series column in steps.Unexplained)
        {
            if (RoleOf(steps, column) is { } role)
            {
                string value = role == Role.Terminated ? "set" : "0";
                return Audits.Doubt(
                    code: 102,
                    $"The log has no terminated column, but {column.Quoted} looks like one. If it is {value} where an "
                    + $"episode terminates, give {role.Option(column)}. {OfCutOffs}");
            }
        }

        // Where some ends are flagged as cut off, the others are something else, unless the recording stops there.
        // No end is in doubt that comes after the steps which are asked about.
        bool flagsCutOffs = steps.Truncated is not null || steps.Options.TimeLimit is not null;
        RowSet firsts = flagsCutOffs && !steps.LabelsAreLanes ? steps.Firsts & steps.SameLane : steps.Firsts;
        RowSet cutOff = flagsCutOffs ? steps.Marked(StepMarks.Truncated) : steps.NoRows;
        RowSet openEnds = (firsts.Previous - cutOff).Where(row => !(steps.Ages[row] >= steps.Options.Horizon));
        bool isClear = openEnds.Count < (flagsCutOffs ? Audits.FewestCases : 1) || !steps.HasEpisodes;
        return isClear ? null : Audits.Doubt(
            code: 102,
            "The log has no terminated column, so it does not say whether an episode is over at its last row, as at "
            + $"{steps.Place(openEnds)}. If a flag says so, name it with --column terminated=NAME. If every episode "
            + $"is, give --episode-end terminated. {OfCutOffs}");
    }

    /// <summary>The role of a column that is named like a flag of the ends, or changes only where episodes end.</summary>
    private static Role? RoleOf(Steps steps, Series column)
    {
        bool isNamedSo = ColumnNames.SuggestsEnd(column.Name) && steps.Candidates.Length == 0;
        bool goesOn = ColumnNames.SuggestsGoingOn(column.Name);
        RowSet cutOff = steps.Flagged(Role.Truncated);
        bool AreLasts(RowSet rows) =>
            rows.IsWithin(steps.Lasts | steps.Reward.Blanks.Previous) && !rows.IsWithin(cutOff | steps.Firsts);
        bool AreEnds(RowSet rows) => (steps.HasEpisodes && AreLasts(rows))
            || (steps.Episode is null && EpisodeBoundaries.Follow(steps, rows - cutOff));
        return column.Extent switch
        {
            { HasGaps: false, Lowest: 0, Highest: <= 1 } when isNamedSo && goesOn => Role.Continues,
            { IsFlag: true, Highest: 1 } when AreEnds(column.Ones) || (isNamedSo && !goesOn) => Role.Terminated,
            { IsFlag: true } when AreEnds(column.RowsOf(0)) => Role.Continues,
            _ => null,
        };
    }
}
