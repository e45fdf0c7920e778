namespace RGtd.Data;

/// <summary>
/// Notices rows that were delivered twice in a log without ids, where <see cref="RepeatedRows"/> cannot point at any. Such
/// a copy looks like a step that stays in its state, but there are too many, or they come where no step could.
/// </summary>
internal static class EchoAudit
{
    private const int FewestImpossible = 3;

    public static Finding? Find(Steps steps)
    {
        bool NumbersRows(Series column) => column[steps.Count - 1] - column[0] >= steps.Count - 1;
        Series[] compared = [.. RepeatedRows.UsedColumns(steps), .. steps.Spare.Where(column => !NumbersRows(column))];
        bool IsEcho(int row) => steps.KeepsLabel(row) && steps.Reward.IsSame(row, row - 1) && steps.States.Key(row) == steps.States.Key(row - 1)
            && compared.Key(row) == compared.Key(row - 1);
        if (steps.Doubts.Any(doubt => (int)doubt.Kind == 129) || !steps.HasNeighbours)
        {
            return null;
        }

        LargeArray<bool> isEcho = steps.Memory.Array(steps.Count, IsEcho);
        IEnumerable<int> echoes = steps.Rows.Where(row => isEcho[row]);
        bool isFound = echoes.Skip(FewestImpossible - 1).Any()
            && (BreakTheChain(steps, isEcho) || RepeatEnds(steps, isEcho) || AreTooMany(steps));
        return !isFound ? null : Audits.Doubt(
            code: 129,
            Invariant($"{echoes.Count():N0} rows are identical to the row before, as at {steps.Place(echoes.First())}, and not ")
            + "all of them can be steps. If some are duplicates, export the log again with the time or an id of each step, "
            + "and give --drop-repeats.",
            otherwise: "each is a step of its own");
    }

    /// <summary>A step that moves on cannot follow itself.</summary>
    private static bool BreakTheChain(Steps steps, LargeArray<bool> isEcho)
    {
        IEnumerable<int> breaks = steps.Rows.Where(row => steps.Is(row, StepMarks.Successor) && !steps.Is(row, StepMarks.Joined));
        return Proportion.Of(breaks, row => isEcho[row]) is { Hits: >= FewestImpossible, Value: >= 0.8 };
    }

    /// <summary>A copy of a last row is taken for padding, or for an episode of one step in a state where no other starts.</summary>
    private static bool RepeatEnds(Steps steps, LargeArray<bool> isEcho)
    {
        if (steps.Episode is not null)
        {
            return steps is { WasPadded: false, PaddedRows: >= FewestImpossible } && steps.PaddedRows < steps.Episode.Groups.Count;
        }

        Tally starts = steps.Tally(steps.Firsts.Where(row => !isEcho[row]), steps.StateKey);
        Proportion repeated = Proportion.Of(steps.Firsts, row => isEcho[row] && starts[steps.StateKey(row)] == 0);
        return repeated.Hits >= FewestImpossible && steps.Rows.Any(row => isEcho[row] && !steps.Ends(row));
    }

    /// <summary>
    /// A step that stays in its state draws its action and reward anew. Habits make them recur too, but then also two rows
    /// later.
    /// </summary>
    private static bool AreTooMany(Steps steps)
    {
        if (steps.Visits is not { } visits)
        {
            return false;
        }

        Series[] outcome = [.. steps.States, .. Roles.OfAction.SelectMany(steps.All), steps.Reward, .. steps.All(Role.Terminated)];
        Tally outcomes = steps.Tally(steps.Rows, outcome.Key);
        (double Excess, double Errors) AtLag(int lag)
        {
            bool Stays(int row) => steps.Ages[row] > lag && row >= lag && steps.StateKey(row) == steps.StateKey(row - lag);
            IEnumerable<int> rows = steps.Rows.Where(Stays);
            Proportion same = Proportion.Of(rows, row => outcome.Key(row) == outcome.Key(row - lag));
            double chance = rows.Sum(row => (double)outcomes[outcome.Key(row - lag)] / visits[steps.StateKey(row)]) / same.Trials;
            return (same.Value - chance, same.ErrorsAbove(chance));
        }

        (double excess, double errors) = AtLag(1);
        return errors > 5 && excess > 0.02 && !(AtLag(2) is { Errors: > 3 } later && later.Excess > excess / 3);
    }
}
