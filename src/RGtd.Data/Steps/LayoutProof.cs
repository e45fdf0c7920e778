namespace RGtd.Data;

/// <summary>Finds a layout that the file proves. A mere suspicion is for <see cref="LayoutAudit"/>.</summary>
internal static class LayoutProof
{
    public static Layout ByNames(Table table)
    {
        static bool IsOutcome(Series column) =>
            column.Name.Replace('/', '.').Split('_')[0] is "next.terminated" or "next.done";
        string ofOthers = table.Columns.Any(PlainLayout.ShowsFinalState) ? "gymnasium-same-step" : "plain";
        return Layout.Named(table.Library ?? (table.Columns.Any(IsOutcome) ? "torchrl" : ofOthers));
    }

    public static Layout ByRows(LogTable log)
    {
        if (log.Options.Layout is not null || log.Layout != Layout.Plain || log.HasNext)
        {
            return log.Layout;
        }

        RowSet firsts = (log.Rows - log.SameLabel) | log.Ends.Next | log.Flagged(Role.EpisodeStart);
        firsts |= EndFlags.RowsOf(log, EndFlags.StepType.First) | TimeColumn.Falls(log);
        bool lacksAction = log.Choice is not { } choice || firsts.All(choice.SaysMissing);
        if (AreTheOnlyBlanks(log, firsts) && lacksAction)
        {
            return Layout.Named("dm-env");
        }

        // Dreamer has the same names, but its first rows are the ones without a reward.
        return EndsAsRlds(log) && firsts.Any(log.Earns) ? Layout.Named("rlds") : Layout.Plain;
    }

    /// <summary>Whether just the first rows have no reward, so that rewards are on the rows that they led to.</summary>
    public static bool AreTheOnlyBlanks(LogTable log, RowSet firsts)
    {
        RowSet others = log.Rows - firsts;
        bool hasInnerRows = !(others & others.Previous).IsEmpty;
        return firsts.Count > 1 && hasInnerRows && firsts.IsWithin(log.Reward.Blanks) && others.IsWithin(log.Rewarded);
    }

    public static bool HasRldsNames(LogTable log) => Names.Key(log[Role.EpisodeStart]?.Name ?? "") is "isfirst"
        && Names.Key(log[Role.EpisodeEnd]?.Name ?? "") is "islast";

    /// <summary>Whether every flagged row has the reward 0, which RLDS gives to a row that is no step.</summary>
    public static bool EndsAsRlds(LogTable log) =>
        HasRldsNames(log) && log.Ends.Count > 1 && log.Ends.All(row => log.Reward[row] == 0);
}
