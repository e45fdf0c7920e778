namespace RGtd.Data;

/// <summary>Gives each step π, μ and their ratio as checked columns, whether the log, a table or an estimate has them.</summary>
internal static class StepChances
{
    public static Steps Add(Steps steps, TableAxes axes, StateFeatures features)
    {
        LogOptions options = steps.Options;
        if (options.OnPolicy)
        {
            return steps;
        }

        PolicyTable? Load(string? path) =>
            path is null ? null : PolicyTable.Load(path, options.Files, axes, (features.Map as TableFeatures)?.States);
        PolicyTable? targetTable = Load(options.TargetPolicy);
        Series? target = targetTable?.ChancesOf(steps, "the target's table")
            ?? Agreement(steps)
            ?? Logged(steps, Role.TargetProb, options.TargetProbabilityOf, "--target-prob-of");
        Series? behavior = Load(options.BehaviorPolicy)?.ChancesOf(steps, "the behavior's table");
        LogTable log = steps;
        if (options.EstimateBehavior)
        {
            (behavior, string method) = EstimatedBehavior.Fit(steps, steps.Has(Role.State) ? null : features.OfRow);
            log = log.Doubt(Catalogue.EstimatedBehavior(method));
        }

        behavior = Behavior(steps, behavior);
        Series? ratios = steps[Role.Rho] is { } logged ? Checked(steps, logged, Ratio)
            : target is null ? null
            : steps.Derive("π/μ", row => target[row] / behavior![row]);
        log = log.Doubt(ratios is null ? Catalogue.TakenAsOnPolicy() : null);
        return (Steps)log.With(Role.TargetProb, target).With(Role.BehaviorProb, behavior).With(Role.Rho, ratios);
    }

    /// <summary>The behavior's probabilities, from the log unless others are given. None may be 0.</summary>
    public static Series? Behavior(Steps steps, Series? given = null)
    {
        Series? chances = given ?? Logged(steps, Role.BehaviorProb, steps.Options.BehaviorProbabilityOf, "--behavior-prob-of");
        if (chances is null || steps.Finished.FirstOrDefault(row => chances[row] < 1e-300 && steps.WeightOf(row) > 0, -1) is not (>= 0 and var zero))
        {
            return chances;
        }

        throw given is not null
            ? steps.Action!.Error(zero, "the behavior policy's table gives this action the probability 0, yet it was taken")
            : chances.Error(zero, "0 is not a possible probability for an action that was taken. If the row is padding or a slot "
                + "that was never filled, give --filler 0");
    }

    private static Series? Logged(Steps steps, Role role, string? meant, string option)
    {
        // Continuous actions have densities, which may pass 1.
        static double Density(Series column, int row) => column.Finite(row) > 1 ? column[row] : column.Chance(row);
        if (steps[role] is not { } logged || meant is null)
        {
            return steps[role] is null ? null : Checked(steps, steps[role]!, Density);
        }

        // One action's probability gives the other's only if there is just one other.
        Series action = NeedAction(steps, "The probability of one action needs it.");
        LargeArray<int> places = new Numbering([meant]).PlacesOf(action);
        if (steps.Finished.Where(row => places[row] < 0).DistinctBy(action.Key).Take(2).ToArray() is [var one, var other])
        {
            throw steps.Source.Error($"{option} is for a log with two actions, but beside {TextInput.Quote(meant)} this one has "
                + $"{TextInput.Quote(action.Text(one))} and {TextInput.Quote(action.Text(other))}.");
        }

        Series chances = Checked(steps, logged, (column, row) => column.Chance(row));
        return chances.Map(row => places[row] < 0 ? 1 - chances[row] : null);
    }

    /// <summary>The probability that a deterministic target gives to the logged action.</summary>
    private static Series? Agreement(Steps steps)
    {
        if (steps[Role.TargetAction] is not { } choice)
        {
            return null;
        }

        Series action = NeedAction(steps, "The target's action is compared with it.");
        LargeArray<int> chosen = new Numbering(action.Labels).PlacesOf(Checked(steps, choice, Present));
        return choice.Map(row => chosen[row] == action.Groups.Codes[row] ? 1 : 0);
    }

    private static Series NeedAction(Steps steps, string why) => steps.Action is { } action
        ? Checked(steps, action, Present)
        : throw steps.Source.Error($"there is no action column. {why} Map one with --column action=NAME.");

    private static double Present(Series column, int row) => column.IsBlank(row) ? throw column.Error(row, "the value is missing") : column[row];

    private static double Ratio(Series column, int row) => Probabilities.Clean(column.Finite(row)) is >= 0 and var ratio
        ? ratio
        : throw column.Error(row, $"{column.Text(row)} is negative, which a ratio of probabilities cannot be. If these are "
            + "logarithms, take their exponential first");

    /// <summary>Reads the cell of each transition. The column is copied only if that changes any.</summary>
    private static Series Checked(Steps steps, Series column, Func<Series, int, double> read)
    {
        int changed = steps.Finished.Count(row => !read(column, row).Equals(column[row]));
        return changed == 0 ? column : column.Map(row => steps.Is(row, StepMarks.Unfinished) ? null : read(column, row));
    }
}
