namespace RGtd.Data;

/// <summary>Finds a layout that the file proves. A mere suspicion is for <see cref="LayoutAudit"/>.</summary>
internal static class LayoutProof
{
    public static Layout ByNames(Table table)
    {
        static bool IsOutcome(Series column) =>
            column.Name.Replace('/', '.').Split('_')[0] is "next.terminated" or "next.done";
        return table.Library is { } library ? Layout.Named(library)
            : table.Columns.Any(IsOutcome) ? Layout.TorchRL
            : table.Columns.Any(column => PlainLayout.ShowsFinalState(column.Name)) ? Layout.SameStep
            : Layout.Plain;
    }

    public static Layout ByRows(LogTable log)
    {
        if (log.Options.Layout is not null || log.Layout != Layout.Plain || log.HasNext)
        {
            return log.Layout;
        }

        Series? types = EndFlags.StepTypes(log);
        bool IsFirst(int row) => !log.KeepsLabel(row) || log.Ends(row - 1) || log[Role.EpisodeStart].IsSet(row)
            || (types is not null && EndFlags.TypeOf(types.Text(row)) == 0) || log.Time?[row] < log.Time?[row - 1];
        IEnumerable<int> firsts = log.Rows.Where(IsFirst);

        // No reward is blank but the first of each episode, so rewards belong to the rows that they led to.
        bool hasLateRewards = log.Rows.All(row => log.HasReward(row) != IsFirst(row))
            && log.Rows.SkipLast(1).Any(row => !IsFirst(row) && !IsFirst(row + 1))
            && firsts.Skip(1).Any();
        if (hasLateRewards && (log.Choice is not { } choice || firsts.All(row => NumberFormat.SaysMissing(choice.Text(row)))))
        {
            return Layout.DmEnv;
        }

        // Dreamer has the same names, but its first rows are the ones without a reward.
        return EndsAsRlds(log) && firsts.Any(row => Math.Abs(log.Reward[row]) > 0) ? Layout.Rlds : Layout.Plain;
    }

    public static bool HasRldsNames(LogTable log) =>
        Names.Key(log[Role.EpisodeStart]?.Name ?? "") is "isfirst" && Names.Key(log[Role.EpisodeEnd]?.Name ?? "") is "islast";

    /// <summary>Whether every flagged row has the reward 0, which RLDS gives to a row that is no step.</summary>
    public static bool EndsAsRlds(LogTable log) =>
        HasRldsNames(log) && Proportion.Of(log.Rows.Where(log.Ends), row => log.Reward[row] == 0) is { Trials: > 1, Value: 1 };
}
