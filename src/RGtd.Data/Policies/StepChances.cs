namespace RGtd.Data;

/// <summary>Gives each step π, μ and their ratio, whether the log, a table or an estimate has them.</summary>
internal static class StepChances
{
    /// <summary>What the ratio's column is called if it is made here.</summary>
    public const string DerivedRatio = "π/μ";

    // The ratio to a smaller probability may not be finite.
    private const double LeastChance = 1e-300;

    public static Steps Add(Steps steps, TableAxes axes, StateFeatures features)
    {
        LogOptions options = steps.Options;
        if (options.OnPolicy)
        {
            return steps;
        }

        int? states = (features.Map as TableFeatures)?.States;
        Series? OfTable(string? path, string name) =>
            path is null ? null : PolicyTable.Load(path, options.Files, axes, states).ChancesOf(steps, name);
        Series? target = OfTable(options.TargetPolicy, "the target's table")
            ?? Agreement(steps)
            ?? Logged(steps, Role.TargetProb, options.TargetProbabilityOf, "--target-prob-of");
        Series? behavior = OfTable(options.BehaviorPolicy, "the behavior's table");
        if (options.EstimateBehavior)
        {
            (behavior, string method) = EstimatedBehavior.Fit(steps, steps.Has(Role.State) ? null : features.OfRow);
            steps = steps.Doubt(Catalogue.EstimatedBehavior(method));
        }

        behavior = Behavior(steps, behavior);
        steps = steps.With(Role.TargetProb, target).With(Role.BehaviorProb, behavior);
        if (steps[Role.Rho] is { } logged)
        {
            return steps.With(Role.Rho, Checked(steps, logged, double.MaxValue, Ratio));
        }

        // A row that does not count may have no probability.
        double RatioAt(int row) => behavior![row] < LeastChance ? 0 : target[row] / behavior[row];
        return target is null
            ? steps.Doubt(Catalogue.TakenAsOnPolicy())
            : steps.With(Role.Rho, steps.Derive(DerivedRatio, RatioAt));
    }

    /// <summary>The behavior's probabilities, from the log unless others are given. None may be 0.</summary>
    public static Series? Behavior(Steps steps, Series? given = null)
    {
        string? meant = steps.Options.BehaviorProbabilityOf;
        Series? chances = given ?? Logged(steps, Role.BehaviorProb, meant, "--behavior-prob-of");
        bool IsImpossible(int row) => chances[row] < LeastChance && steps.WeightOf(row) > 0;
        if (chances is not { Extent.Lowest: < LeastChance } || steps.Finished.Find(IsImpossible) is not { } zero)
        {
            return chances;
        }

        const string OfTable = "the behavior policy's table gives this action the probability 0, yet it was taken";
        const string OfLog = "0 is not a possible probability for an action that was taken. If the row is padding or a "
            + "slot that was never filled, give --filler 0";
        throw given is null ? chances.Error(zero, OfLog) : steps.Action!.Error(zero, OfTable);
    }

    private static Series? Logged(Steps steps, Role role, string? meant, string option)
    {
        // Continuous actions have densities, which may pass 1.
        static double Density(Series column, int row) => column.Finite(row) > 1 ? column[row] : column.Chance(row);
        Series? logged = steps[role];
        if (logged is null || meant is null)
        {
            return logged is null ? null : Checked(steps, logged, double.MaxValue, Density);
        }

        // One action's probability gives the other's only if there is just one other.
        Series action = NeedAction(steps, "The probability of one action needs it.");
        LargeArray<int> places = new Numbering([meant]).PlacesOf(action);
        RowSet others = steps.Finished.Where(row => places[row] < 0);
        if (action.FirstOfEachLabel(others).Take(2).Select(action.Text).ToArray() is [var one, var other])
        {
            throw steps.Source.Error($"{option} is for a log with two actions, but beside {TextInput.Quote(meant)} "
                + $"this one has {TextInput.Quote(one)} and {TextInput.Quote(other)}.");
        }

        Series chances = Checked(steps, logged, most: 1, (column, row) => column.Chance(row));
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
        LargeArray<int> chosen = new Numbering(action.Labels).PlacesOf(choice.PresentIn(steps.Finished));
        return choice.Map(row => chosen[row] == action.Groups.Codes[row] ? 1 : 0);
    }

    private static Series NeedAction(Steps steps, string why) => steps.Action?.PresentIn(steps.Finished)
        ?? throw steps.Source.Error($"there is no action column. {why} Map one with --column action=NAME.");

    private static double Ratio(Series column, int row) => Probabilities.Clean(column.Finite(row)) is >= 0 and var ratio
        ? ratio
        : throw column.Error(row, $"{column.Text(row)} is negative, which a ratio of probabilities cannot be. If these "
            + "are logarithms, take their exponential first");

    /// <summary>Reads the cell of each transition, unless all plainly lie between 0 and the most allowed.</summary>
    private static Series Checked(Steps steps, Series column, double most, Func<Series, int, double> read)
    {
        RowSet doubtful = column.Extent.IsWithin(0, most) ? steps.NoRows : steps.Finished;

        // Reading changes only what rounding has made negative.
        return column.With(doubtful.Where(row => read(column, row) != column[row]), 0);
    }
}
