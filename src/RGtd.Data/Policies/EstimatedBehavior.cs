namespace RGtd.Data;

/// <summary>Estimates the behavior policy from the logged actions.</summary>
internal static class EstimatedBehavior
{
    private const string Name = "the estimated behavior";
    private const int MostActions = 1000;

    // A model is fitted to as many rows as have this many values, within these bounds.
    private const int MostValues = 1 << 21;
    private const int FewestRows = 1000;
    private const int MostRows = 100_000;
    private const int HeldOutEvery = 5;

    /// <param name="steps">The log.</param>
    /// <param name="featuresOf">A row's features, where its state has no label.</param>
    /// <returns>The probability of each row's action, and how it was found.</returns>
    public static (Series Chances, string Method) Fit(Steps steps, Func<int, double[]>? featuresOf)
    {
        Series action = steps.Action!;
        if (steps.Finished.Find(row => action.IsBlank(row) || action.Groups.Codes[row] >= MostActions) is { } bad)
        {
            throw action.IsNot(bad, Invariant($"one of at most {MostActions:N0} actions, as an estimate needs"));
        }

        double total = steps.Finished.Sum(steps.WeightOf);
        double[] shares = Array.ConvertAll(Totals(steps, action.Groups), count => count / total);
        double blindLoss = 0 - shares.Where(share => share > 0).Sum(share => share * Math.Log(share));
        (Series chances, double loss) = featuresOf is null ? ByCounts(steps, shares) : ByModel(steps, featuresOf);
        string method = featuresOf is null
            ? "the counts of the actions in each state"
            : "a logistic model on the features";
        string losses = Invariant($"a held-out log loss of {loss:G3} ({blindLoss:G3} if the state is ignored)");
        return (chances, $"{method}, with {losses}");
    }

    private static double[] Totals(Steps steps, Groups groups)
    {
        var totals = new double[groups.Count];
        foreach (int row in steps.Finished)
        {
            totals[groups.Codes[row]] += steps.WeightOf(row);
        }

        return totals;
    }

    private static (Series, double) ByCounts(Steps steps, double[] shares)
    {
        var states = new Groups(steps.Memory, steps.Count, steps.All(Role.State).Key);
        Groups actions = steps.Action!.Groups;
        Series[] stateAndAction = [.. steps.All(Role.State), steps.Action];
        var pairs = new Groups(steps.Memory, steps.Count, stateAndAction.Key);
        double[] visits = Totals(steps, states);
        double[] counts = Totals(steps, pairs);

        // Each row is held out in turn. One row's worth of the overall shares keeps a lone action possible.
        double HeldOut(int row)
        {
            double others = Math.Max(0, counts[pairs.Codes[row]] - 1);
            return (others + shares[actions.Codes[row]]) / Math.Max(1, visits[states.Codes[row]]);
        }

        Series chances = steps.Derive(Name, row => counts[pairs.Codes[row]] / visits[states.Codes[row]]);
        return (chances, steps.MeanOf(row => -Math.Log(HeldOut(row))));
    }

    /// <summary>The model is fitted to rows at even steps of their total weight.</summary>
    private static (Series, double) ByModel(Steps steps, Func<int, double[]> featuresOf)
    {
        Groups actions = steps.Action!.Groups;
        RowSet rows = steps.Finished;
        int mostRows = Math.Clamp(MostValues / featuresOf(rows.First).Length, FewestRows, MostRows);
        double stride = rows.Sum(steps.WeightOf) / Math.Min(mostRows, rows.Sum(steps.CountOf));
        List<LogisticModel.Example> sample = [];
        double passed = stride / 2;
        foreach (int row in rows)
        {
            for (passed += steps.WeightOf(row); passed >= stride; passed -= stride)
            {
                sample.Add(new(featuresOf(row), actions.Codes[row]));
            }
        }

        var isHeldOut = sample.Index().ToLookup(row => row.Index % HeldOutEvery == 0, row => row.Item);
        var trial = new LogisticModel([.. isHeldOut[false].DefaultIfEmpty(sample[0])], actions.Count, start: null);
        double loss = isHeldOut[true].Average(row => -Math.Log(trial.Probability(row.Features, row.Action)));
        var model = new LogisticModel(sample, actions.Count, start: trial);
        double ChanceOf(int row) => rows[row] ? model.Probability(featuresOf(row), actions.Codes[row]) : double.NaN;
        return (steps.Derive(Name, ChanceOf), loss);
    }
}
