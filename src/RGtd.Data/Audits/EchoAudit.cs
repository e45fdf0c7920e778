namespace RGtd.Data;

/// <summary>
/// Notices rows that were delivered twice in a log without ids, where <see cref="RepeatedRows"/> cannot point at any.
/// Such a copy looks like a step that stays in its state, but there are too many, or they come where no step could.
/// </summary>
internal static class EchoAudit
{
    // Copies must be this much of all breaks in the chain of states, so that the rows are not simply out of order.
    private const double LeastOfBreaks = 0.8;

    // A smaller excess of rows that are alike moves no value noticeably, however sure a large log makes it.
    private const double LeastExcess = 0.02;
    private const double StandardErrors = 5;

    public static Finding? Find(Steps steps)
    {
        if (!steps.HasNeighbours)
        {
            return null;
        }

        bool NumbersRows(Series column) => column[steps.Count - 1] - column[0] >= steps.Count - 1;
        Series[] all = [.. steps.States.Union(steps.Used), .. steps.Spare.Where(column => !NumbersRows(column))];
        RowSet echoes = all.Matching(all, lag: 1, steps.SameLabel);

        // A step that moves on cannot follow itself.
        bool breakTheChain = steps.Breaks.Share(echoes) is { Hits: >= Audits.FewestProofs, Value: >= LeastOfBreaks };
        bool isFound = echoes.Count >= Audits.FewestProofs
            && (breakTheChain || RepeatEnds(steps, echoes) || AreTooMany(steps));
        return !isFound || steps.RepeatSearch.GetAwaiter().GetResult() is not null ? null : Audits.Doubt(
            RepeatedRows.Code,
            Invariant($"{echoes.Count:N0} rows are identical to the row before, as at {steps.Place(echoes)}, and not ")
            + "all of them can be steps. If some are duplicates, export the log again with the time or an id of each "
            + "step, and give --drop-repeats.",
            otherwise: "each is a step of its own");
    }

    /// <summary>A copy of a last row is taken for padding, or for an episode that starts where none does.</summary>
    private static bool RepeatEnds(Steps steps, RowSet echoes)
    {
        if (steps.Episode is { } labels)
        {
            return steps is { WasPadded: false, PaddedRows: >= Audits.FewestProofs and var rows }
                && rows < labels.Groups.Count;
        }

        Tally starts = steps.Tally(steps.Firsts - echoes, steps.StateKey);
        RowSet strangeStarts = (steps.Firsts & echoes).Where(row => starts[steps.StateKey(row)] == 0);
        return strangeStarts.Count >= Audits.FewestProofs && !echoes.IsWithin(steps.Ends);
    }

    /// <summary>
    /// A step that stays in its state draws its action and reward anew. Habits make them recur too, but then also two
    /// rows later.
    /// </summary>
    private static bool AreTooMany(Steps steps)
    {
        if (steps.Visits is not { } visits)
        {
            return false;
        }

        Series[] drawn = [.. Roles.OfAction.SelectMany(steps.All), steps.Reward, .. steps.All(Role.Terminated)];
        ulong Outcome(int row) => Tally.Join(steps.StateKey(row), drawn.Key(row));
        Tally outcomes = steps.Tally(steps.Rows, Outcome);
        (double Excess, double Errors) AtLag(int lag, RowSet rows)
        {
            RowSet stays = steps.States.Matching(steps.States, lag, rows);
            Proportion same = stays.Share(drawn.Matching(drawn, lag, stays));
            double expected = stays.Sum(row => (double)outcomes[Outcome(row - lag)] / visits[steps.StateKey(row)]);
            double chance = expected / same.Trials;
            return (same.Value - chance, same.ErrorsAbove(chance));
        }

        RowSet goingOn = steps.Rows - steps.Firsts;
        if (AtLag(1, goingOn) is not { Errors: > StandardErrors, Excess: > LeastExcess and var excess })
        {
            return false;
        }

        (double laterExcess, double laterErrors) = AtLag(2, goingOn & goingOn.Next);
        return !(laterErrors > Audits.Unlikely && laterExcess > excess / 3);
    }
}
