namespace RGtd.Data;

/// <summary>
/// Notices a probability that is that of one of two actions in every row, as a propensity is in a trial, and not that of the
/// action which was taken.
/// </summary>
internal static class OneActionAudit
{
    // In standard errors.
    private const double Refuted = 4;
    private const double Consistent = 3.5;

    /// <summary>The logged actions must refute the usual meaning, and bear out the other.</summary>
    public static Finding? OfBehavior(Steps steps)
    {
        if (steps[Role.BehaviorProb] is not { } chances || TwoActions(steps, chances) is not (var one, var other))
        {
            return null;
        }

        // How many standard errors a sum is from 0, whose terms go by the row's chance and whether it took an action.
        double Errors(int action, Func<double, bool, double> termOf)
        {
            double sum = 0;
            double squares = 0;
            foreach (int row in steps.Finished)
            {
                double term = termOf(chances[row], steps.Action.IsSame(row, action));
                sum += steps.WeightOf(row) * term;
                squares += steps.WeightOf(row) * (steps[Role.Weight]?[row] ?? 1) * term * term;
            }

            return squares > 0 ? Math.Abs(sum) / Math.Sqrt(squares) : 0;
        }

        // Where the column is the taken action's, a state gives one action with μ and the other with 1 − μ. Weighted by
        // 1 − μ, an action's rows as the likelier then balance the other's as the less likely.
        double Imbalance(int action) =>
            Errors(action, (chance, isIt) => isIt && chance > 0.5 ? 1 - chance : !isIt && chance < 0.5 ? chance - 1 : 0);
        if (Math.Max(Imbalance(one), Imbalance(other)) <= Refuted)
        {
            return null;
        }

        // Where the column is that of one action, it is that action's share, high or low.
        double Misfit(int action) => Math.Max(
            Errors(action, (chance, isIt) => chance >= 0.5 ? (isIt ? 1 : 0) - chance : 0),
            Errors(action, (chance, isIt) => chance < 0.5 ? (isIt ? 1 : 0) - chance : 0));
        (int meant, int rest) = Misfit(one) < Misfit(other) ? (one, other) : (other, one);
        return Misfit(meant) < Consistent ? Finding(steps, chances, "behavior", meant, rest) : null;
    }

    /// <summary>The target takes no actions, so only a state that has one number for both can show it.</summary>
    public static Finding? OfTarget(Steps steps)
    {
        if (steps[Role.TargetProb] is not { } chances || steps.Has(Role.TargetAction) || TwoActions(steps, chances) is not (var one, var other) || !steps.IsDiscrete)
        {
            return null;
        }

        // A policy that goes by more than the state has many numbers in each, and some may be both actions'.
        ulong WithChance(int row) => Tally.Join(steps.StateKey(row), chances.Key(row));
        IEnumerable<int> ofOne = steps.Finished.Where(row => steps.Action.IsSame(row, one));
        Tally states = steps.Tally(ofOne, steps.StateKey);
        Tally numbers = steps.Tally(ofOne, WithChance);
        bool IsTelling(int row) => steps.Action.IsSame(row, other) && states[steps.StateKey(row)] > 0 && Math.Abs(chances[row] - 0.5) > 0.01;
        IEnumerable<int> telling = steps.Finished.Where(IsTelling);
        bool isShared = numbers.Distinct == states.Distinct && telling.All(row => numbers[WithChance(row)] > 0)
            && telling.Count() >= Audits.FewestCases;
        (int meant, int rest) = string.CompareOrdinal(steps.Action!.Text(one), steps.Action.Text(other)) > 0 ? (one, other) : (other, one);
        return isShared ? Finding(steps, chances, "target", meant, rest) : null;
    }

    /// <summary>A row of each, if the log has just two actions and these chances are a column of its own.</summary>
    private static (int One, int Other)? TwoActions(Steps steps, Series chances)
    {
        bool isLogged = steps.Action is not null && steps.Source.Columns.Any(column => column.Name == chances.Name);
        return isLogged && steps.Finished.DistinctBy(steps.Action!.Key).Take(3).ToArray() is [var one, var other] ? (one, other) : null;
    }

    private static Finding Finding(Steps steps, Series chances, string policy, int meant, int rest) => Audits.Doubt(
        code: 131,
        $"{chances.Quoted} seems to be the probability of one action in every row, also where the other was taken, as at "
        + $"{steps.Place(rest)}. If it is that of {TextInput.Quote(steps.Action!.Text(meant))}, give --{policy}-prob-of "
        + $"{ShellWord.Of(steps.Action.Text(meant))}.",
        otherwise: "it is that of the logged action");
}
