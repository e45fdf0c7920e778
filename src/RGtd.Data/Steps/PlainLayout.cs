namespace RGtd.Data;

/// <summary>
/// Rewrites the rows of any <see cref="Layout"/> as those of the plain one. Each row takes from the next what was
/// written late. A final state is kept only where the step into it needs it, as a row with a blank reward.
/// </summary>
internal static class PlainLayout
{
    public static LogTable Of(LogTable log)
    {
        Layout layout = LayoutProof.ByRows(log);
        if (layout == Layout.Plain)
        {
            return log;
        }

        log = log.Note($"the layout is {layout.Name}: {layout.Summary}") with { Layout = layout };
        log = layout.HasTimeSteps ? EndFlags.OfTimeSteps(log) : log;
        return layout switch
        {
            { ResetsAtOnce: true } => WithFinalStates(log),
            { AfterEnd: AfterEnd.Lingering } => log.Drop(Lingering(log), "rows that stay at the goal"),

            // Minari's HDF5 form has its next states and its late infos as columns already.
            { Late: Late.Infos } when log.HasNext => log,
            { Late: Late.Nothing, AfterEnd: AfterEnd.NextEpisode } => log,
            _ => InSteps(log),
        };
    }

    /// <summary>Whether a column has Gymnasium's or Stable-Baselines3's name for a state before its reset.</summary>
    public static bool ShowsFinalState(Series column) =>
        Names.Words(column.Name) is [.., "final" or "terminal", "obs" or "observation"];

    /// <summary>Has rows that show final states take over the flags and labels of the steps into them.</summary>
    public static LogTable EndingIn(LogTable log, RowSet finals)
    {
        int Owner(int row) => finals[row] ? row - 1 : row;
        return finals.IsEmpty ? log : log
            .Change(Roles.EndFlags, flag => flag.Take(log.Count, Owner).With(finals.Previous, 0))
            .Change([Role.Episode, Role.Lane], label => label.Take(log.Count, Owner))
            .Change([Role.Time], time => time.With(finals, double.NaN))
            .Change([Role.EpisodeStart], flag => flag.With(finals, 0));
    }

    private static LogTable InSteps(LogTable asWritten)
    {
        AfterEnd afterEnd = asWritten.Layout.AfterEnd;
        RowSet followed = Followed(asWritten);
        LogTable log = Shifted(asWritten, followed);
        RowSet closing = afterEnd == AfterEnd.NextEpisode ? log.NoRows : RowsAfterEnds(followed & log.Ends);
        RowSet finals = log.HasNext ? log.NoRows : closing - log.Terminations.Next;

        // Where something is late, a last row lacks it, and serves only as the next state of the row before.
        RowSet lasts = (log.Rows - followed - closing) & afterEnd switch
        {
            AfterEnd.Reset => log.Rows,
            _ when log.HasNext => log.NoRows,
            AfterEnd.FinalState => log.Rows - asWritten.Ends,
            _ => log.Rows,
        };
        RowSet onlyStates = afterEnd == AfterEnd.FinalState ? finals | lasts : finals;

        return EndingIn(log, finals)
            .Change([Role.Reward], reward => reward.With(onlyStates, double.NaN))
            .Drop(log.Rows - (followed - closing) - lasts - finals, "rows that are no steps");
    }

    /// <summary>The rows that the next row completes.</summary>
    private static RowSet Followed(LogTable log)
    {
        RowSet following = log.SameLane - log.Flagged(Role.Gap);
        if (log.Layout.AfterEnd == AfterEnd.FinalState)
        {
            following &= log.SameLabel - log.Flagged(Role.EpisodeStart) - log.Flagged(Role.EpisodeEnd).Next;
        }

        bool hasResets = log.Layout.AfterEnd == AfterEnd.Reset;
        RowSet falseResets = hasResets ? (following & log.AfterEnds).Where(log.Earns) : log.NoRows;
        if ((falseResets & log.SameLabel) is { IsEmpty: false } bad)
        {
            throw log.Reward.Error(bad.First, "this row follows an end and has a reward, so it is no reset step, as "
                + $"--layout {log.Layout.Name} takes it to be. If rows of several environments are mixed, name their "
                + "label with --column episode=NAME");
        }

        return (following - falseResets).Previous;
    }

    private static LogTable Shifted(LogTable log, RowSet followed)
    {
        Series Earlier(Late part, Series column, double none)
        {
            bool isLateInfo = log.Layout.Late == Late.Infos && ColumnNames.IsInfo(column.Name);
            bool isLate = isLateInfo || log.Layout.Late.HasFlag(part);
            return isLate ? column.Take(log.Count, row => followed[row] ? row + 1 : -1, none) : column;
        }

        return log
            .Change(Roles.EndFlags, flag => Earlier(Late.Flags, flag, none: 0))
            .Change([Role.Reward], reward => Earlier(Late.Reward, reward, double.NaN))
            .Change(Roles.OfAction, action => Earlier(Late.Action, action, double.NaN));
    }

    /// <summary>A row after an end is no step, so a flag on it ends nothing.</summary>
    private static RowSet RowsAfterEnds(RowSet ends)
    {
        var after = new RowSet(ends.Length);
        foreach (int end in ends)
        {
            if (!after[end])
            {
                after.Add(end + 1);
            }
        }

        return after;
    }

    private static RowSet Lingering(LogTable log)
    {
        // In D4RL's mazes, every episode runs on to a time limit of one length, whether or not it stays at the goal.
        RowSet limits = log.Flagged(Role.Truncated);
        int[] lengths = [.. limits.Stretches().SkipLast(1).Select(episode => episode.End - episode.Start)];
        bool alwaysTimesOut = lengths.Length > 0 && lengths.Max() - lengths.Min() <= 1;

        RowSet atGoal = log.Flagged(Role.Terminated);
        RowSet goingOn = log.SameLabel - log.Flagged(Role.EpisodeStart) - (limits | log.Flagged(Role.EpisodeEnd)).Next;
        RowSet parting = log.Rows - (alwaysTimesOut ? goingOn : goingOn & atGoal);
        return atGoal.TailsOf(parting.Stretches());
    }

    /// <summary>Without columns that show the final states, a step that is cut off has no next state.</summary>
    private static LogTable WithFinalStates(LogTable log)
    {
        Series[] finals = Array.FindAll(log.Spare, ShowsFinalState);
        Role role = log.HasFeatures ? Role.NextPhi : Role.NextState;
        if (finals.Length != log.States.Length || !log.HasNext)
        {
            return log.With(role);
        }

        RowSet cutOff = log.Ends - log.Terminations;
        return log.With(role, log.NextStates.Zip(finals, (next, final) => next.With(cutOff, final)));
    }
}
