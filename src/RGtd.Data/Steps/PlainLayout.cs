namespace RGtd.Data;

/// <summary>
/// Rewrites the rows of any <see cref="Layout"/> as those of the plain one. Each row takes from the next what was written
/// late. A final state is kept only where the step into it needs it, as a row with a blank reward.
/// </summary>
internal static class PlainLayout
{
    private enum RowUse : byte
    {
        Dropped,

        /// <summary>A step that the next row completes.</summary>
        Step,

        /// <summary>A row that nothing follows.</summary>
        Last,

        FinalState,
    }

    public static LogTable Of(LogTable log)
    {
        Layout layout = LayoutProof.ByRows(log);
        log = log.Note(layout == Layout.Plain ? null : $"the layout is {layout.Name}: {layout.Summary}") with { Layout = layout };
        log = layout.HasTimeSteps ? EndFlags.OfTimeSteps(log) : log;
        return layout switch
        {
            { ResetsAtOnce: true } => WithFinalStates(log),
            { AfterEnd: AfterEnd.Lingering } => WithoutLingering(log),

            // Minari's HDF5 form has its next states and its late infos as columns already.
            { Late: Late.Infos } when log.HasNext => log,
            { Late: Late.Nothing, AfterEnd: AfterEnd.NextEpisode } => log,
            _ => Shifted(log),
        };
    }

    /// <summary>Whether a name is Gymnasium's or Stable-Baselines3's for the state that a reset has replaced.</summary>
    public static bool ShowsFinalState(string name) =>
        Names.Words(name) is [.., "final" or "terminal", "obs" or "observation"];

    private static LogTable Shifted(LogTable log)
    {
        Late late = log.Layout.Late;
        bool IsLate(Late part, Series column) => late.HasFlag(part) || (late == Late.Infos && ColumnNames.IsInfo(column.Name));
        LargeArray<bool> isFollowed = log.Memory.Array(log.Count, row => IsFollowed(log, row));
        Series Earlier(Late part, Series column, double none) =>
            IsLate(part, column) ? column.Take(log.Count, row => isFollowed[row] ? row + 1 : -1, none) : column;
        LogTable shifted = log
            .Change(Roles.EndFlags, flag => Earlier(Late.Flags, flag, none: 0))
            .Change([Role.Reward], reward => Earlier(Late.Reward, reward, double.NaN))
            .Change(Roles.OfAction, action => Earlier(Late.Action, action, double.NaN));

        LargeArray<RowUse> uses = UsesOf(shifted, log, isFollowed);
        bool IsFinal(int row) => row < uses.Length && uses[row] == RowUse.FinalState;
        bool OnlyShowsState(int row) => IsFinal(row) || (uses[row] == RowUse.Last && log.Layout.AfterEnd == AfterEnd.FinalState);
        return shifted
            .Change(Roles.EndFlags, flag => flag.Take(log.Count, row => IsFinal(row) ? row - 1 : IsFinal(row + 1) ? -1 : row, 0))
            .Change([Role.Episode, Role.Lane], label => label.Take(log.Count, row => IsFinal(row) ? row - 1 : row))
            .Change([Role.Reward], reward => reward.Map(row => OnlyShowsState(row) ? double.NaN : null))
            .Change([Role.Time], time => time.Map(row => IsFinal(row) ? double.NaN : null))
            .Change([Role.EpisodeStart], flag => flag.Map(row => IsFinal(row) ? 0 : null))
            .Drop(row => uses[row] == RowUse.Dropped, "rows that are no steps");
    }

    private static bool IsFollowed(LogTable log, int row)
    {
        int next = row + 1;
        if (!log.KeepsLane(next) || log[Role.Gap].IsSet(next))
        {
            return false;
        }

        if (log.Layout.AfterEnd == AfterEnd.FinalState)
        {
            return log.KeepsLabel(next) && !log[Role.EpisodeStart].IsSet(next) && !log[Role.EpisodeEnd].IsSet(row);
        }

        bool isFalseReset = log.Layout.AfterEnd == AfterEnd.Reset && log.Ends(row) && Math.Abs(log.Reward[next]) > 0;
        if (isFalseReset && log.KeepsLabel(next))
        {
            throw log.Reward.Error(next, "this row follows an end and has a reward, so it is no reset step, as --layout "
                + $"{log.Layout.Name} takes it to be. If rows of several environments are mixed, name their label with "
                + "--column episode=NAME");
        }

        return !isFalseReset;
    }

    private static LargeArray<RowUse> UsesOf(LogTable shifted, LogTable asWritten, LargeArray<bool> isFollowed)
    {
        AfterEnd afterEnd = shifted.Layout.AfterEnd;
        RowUse before = RowUse.Dropped;
        RowUse UseOf(int row)
        {
            if (before == RowUse.Step && afterEnd != AfterEnd.NextEpisode && shifted.Ends(row - 1))
            {
                return shifted.HasNext || shifted.Terminates(row - 1) ? RowUse.Dropped : RowUse.FinalState;
            }

            // Where something is late, a last row lacks it, and serves only as the next state of the row before.
            bool isOfUse = afterEnd == AfterEnd.Reset
                || (!shifted.HasNext && !(afterEnd == AfterEnd.FinalState && asWritten.Ends(row)));
            return isFollowed[row] ? RowUse.Step : isOfUse ? RowUse.Last : RowUse.Dropped;
        }

        return shifted.Memory.Array(shifted.Count, row => before = UseOf(row));
    }

    private static LogTable WithoutLingering(LogTable log)
    {
        // In D4RL's mazes, every episode runs on to a time limit of one length, whether or not it stays at the goal.
        IEnumerable<int> limits = log.Rows.Where(log.Truncated.IsSet);
        IEnumerable<int> lengths = limits.Zip(limits.Skip(1), (last, next) => next - last);
        bool alwaysTimesOut = lengths.Any() && lengths.Max() - lengths.Min() <= 1;
        bool isAtGoal = false;
        bool Lingers(int row)
        {
            bool wasAtGoal = isAtGoal && log.KeepsLabel(row) && !log[Role.EpisodeStart].IsSet(row);
            bool lingers = wasAtGoal && (log.Terminated.IsSet(row) || alwaysTimesOut);
            bool isLast = log.Truncated.IsSet(row) || log[Role.EpisodeEnd].IsSet(row);
            isAtGoal = (lingers || log.Terminated.IsSet(row)) && !isLast;
            return lingers;
        }

        LargeArray<bool> lingering = log.Memory.Array(log.Count, Lingers);
        return log.Drop(row => lingering[row], "rows that stay at the goal");
    }

    /// <summary>Without columns that show the final states, a step that is cut off has no next state.</summary>
    private static LogTable WithFinalStates(LogTable log)
    {
        Series[] finals = Array.FindAll(log.Spare, column => ShowsFinalState(column.Name));
        Role role = log.HasFeatures ? Role.NextPhi : Role.NextState;
        if (finals.Length != log.States.Length || !log.HasNext)
        {
            return log.With(role);
        }

        Series Mended(Series next, Series final) => next.Where(row => log.Ends(row) && !log.Terminates(row), final);
        return log.With(role, log.NextStates.Zip(finals, Mended));
    }
}
