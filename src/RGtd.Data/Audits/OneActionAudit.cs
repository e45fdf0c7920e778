namespace RGtd.Data;

/// <summary>
/// Notices a probability that is that of one of two actions in every row, as a propensity is in a trial, and not that
/// of the action which was taken.
/// </summary>
internal static class OneActionAudit
{
    // A probability this near to ½ is the same under either reading.
    private const double NearlyEven = 0.01;

    /// <summary>The logged actions must refute the usual meaning, and bear out the other.</summary>
    public static Finding? OfBehavior(Steps steps)
    {
        if (steps[Role.BehaviorProb] is not { } chances || TwoActions(steps, chances) is not (var one, var other))
        {
            return null;
        }

        // How many standard errors a sum is from 0.
        double Errors(RowSet rows, Func<int, double> termOf) => steps.ErrorOfSum(rows, termOf) is > 0 and var error
            ? Math.Abs(rows.Sum(row => steps.WeightOf(row) * termOf(row))) / error
            : 0;

        // Where the column is the taken action's, a state gives one action with μ and the other with 1 − μ. Weighted by
        // 1 − μ, an action's rows as the likelier then balance the other's as the less likely.
        RowSet high = steps.Finished.Where(row => chances[row] > 0.5);
        RowSet low = steps.Finished.Where(row => chances[row] < 0.5);
        double Imbalance(RowSet taking) =>
            Errors((taking & high) | (low - taking), row => taking[row] ? 1 - chances[row] : chances[row] - 1);
        if (Math.Max(Imbalance(one), Imbalance(other)) <= Audits.Refuted)
        {
            return null;
        }

        // Where the column is that of one action, it is that action's share, high or low.
        double Misfit(RowSet taking)
        {
            double Surprise(int row) => (taking[row] ? 1 : 0) - chances[row];
            return Math.Max(Errors(steps.Finished - low, Surprise), Errors(low, Surprise));
        }

        (RowSet meant, RowSet rest) = Misfit(one) < Misfit(other) ? (one, other) : (other, one);
        return Misfit(meant) < Audits.Consistent ? Doubt(steps, chances, "behavior", meant, rest) : null;
    }

    /// <summary>The target takes no actions, so only a state that has one number for both can show it.</summary>
    public static Finding? OfTarget(Steps steps)
    {
        Series? chances = steps.Has(Role.TargetAction) ? null : steps[Role.TargetProb];
        if (chances is null || TwoActions(steps, chances) is not (var one, var other) || !steps.IsDiscrete)
        {
            return null;
        }

        // A policy that goes by more than the state has many numbers in each, and some may be both actions'.
        ulong WithChance(int row) => Tally.Join(steps.StateKey(row), chances.Key(row));
        Tally states = steps.Tally(one, steps.StateKey);
        Tally numbers = steps.Tally(one, WithChance);
        RowSet uneven = other.Where(row => Math.Abs(chances[row] - 0.5) > NearlyEven);
        RowSet telling = uneven.Where(row => states[steps.StateKey(row)] > 0);
        bool isShared = numbers.Distinct == states.Distinct
            && telling.Count >= Audits.FewestCases
            && telling.All(row => numbers[WithChance(row)] > 0);

        // Of 0 and 1, or of control and treatment, the later is the one that is usually meant.
        bool isOneLater = string.CompareOrdinal(steps.Action!.Text(one.First), steps.Action.Text(other.First)) > 0;
        (RowSet meant, RowSet rest) = isOneLater ? (one, other) : (other, one);
        return isShared ? Doubt(steps, chances, "target", meant, rest) : null;
    }

    /// <summary>The rows of each, if the log has just two actions and these chances are a column of its own.</summary>
    private static (RowSet One, RowSet Other)? TwoActions(Steps steps, Series chances)
    {
        if (steps.Action is not { } action || !steps.Source.Columns.Any(column => column.Name == chances.Name))
        {
            return null;
        }

        RowSet rows = steps.Finished;
        int first = rows.First;
        if (rows.Find(row => !action.IsSame(row, first)) is not { } second
            || rows.Any(row => !action.IsSame(row, first) && !action.IsSame(row, second)))
        {
            return null;
        }

        RowSet one = rows.Where(row => action.IsSame(row, first));
        return (one, rows - one);
    }

    private static Finding Doubt(Steps steps, Series chances, string policy, RowSet meant, RowSet rest)
    {
        string action = steps.Action!.Text(meant.First);
        return Audits.Doubt(
            code: 131,
            $"{chances.Quoted} seems to be the probability of one action in every row, also where the other was taken, "
            + $"as at {steps.Place(rest)}. If it is that of {TextInput.Quote(action)}, give --{policy}-prob-of "
            + $"{ShellWord.Of(action)}.",
            otherwise: "it is that of the logged action");
    }
}
