namespace RGtd.Data;

/// <summary>Estimates the behavior policy from the logged actions.</summary>
internal static class EstimatedBehavior
{
    private const string Name = "the estimated behavior";
    private const int MostActions = 1000;
    private const int MostValues = 1 << 21;
    private const int HeldOutEvery = 5;

    /// <param name="steps">The log.</param>
    /// <param name="featuresOf">A row's features, where its state has no label.</param>
    /// <returns>The probability of each row's action, and how it was found.</returns>
    public static (Series Chances, string Method) Fit(Steps steps, Func<int, double[]>? featuresOf)
    {
        Series action = steps.Action!;
        if (steps.Finished.FirstOrDefault(row => action.IsBlank(row) || action.Groups.Codes[row] >= MostActions, -1) is >= 0 and var bad)
        {
            throw action.IsNot(bad, Invariant($"one of at most {MostActions:N0} discrete actions, as an estimate needs"));
        }

        double[] shares = Totals(steps, action.Groups);
        double total = shares.Sum();
        shares = Array.ConvertAll(shares, count => count / total);
        double blindLoss = -shares.Where(share => share > 0).Sum(share => share * Math.Log(share));
        (Series chances, double loss) = featuresOf is null ? ByCounts(steps, shares) : ByModel(steps, featuresOf);
        string method = featuresOf is null ? "the counts of the actions in each state" : "a logistic model on the features";
        return (chances, Invariant($"{method}, with a held-out log loss of {loss:G3} ({blindLoss + 0.0:G3} if the state is ignored)"));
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
        var pairs = new Groups(steps.Memory, steps.Count, steps.All(Role.State).Append(steps.Action!).ToArray().Key);
        double[] visits = Totals(steps, states);
        double[] counts = Totals(steps, pairs);

        // Each row is held out in turn. One row's worth of the overall shares keeps a lone action possible.
        double HeldOut(int row) =>
            (Math.Max(0, counts[pairs.Codes[row]] - 1) + shares[steps.Action!.Groups.Codes[row]]) / Math.Max(1, visits[states.Codes[row]]);
        Series chances = steps.Derive(Name, row => counts[pairs.Codes[row]] / visits[states.Codes[row]]);
        return (chances, steps.MeanOf(row => -Math.Log(HeldOut(row))).Mean);
    }

    /// <summary>The model is fitted to rows at even steps of their total weight.</summary>
    private static (Series, double) ByModel(Steps steps, Func<int, double[]> featuresOf)
    {
        Groups actions = steps.Action!.Groups;
        int mostRows = Math.Clamp(MostValues / featuresOf(steps.Finished.First()).Length, 1000, 100_000);
        double total = steps.Finished.Sum(steps.WeightOf);
        double stride = total / Math.Min(mostRows, steps.Finished.Sum(row => steps[Role.Count]?[row] ?? 1));
        List<LogisticModel.Example> sample = [];
        double passed = stride / 2;
        foreach (int row in steps.Finished)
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
        double ChanceOf(int row) => steps.Is(row, StepMarks.Unfinished) ? double.NaN : model.Probability(featuresOf(row), actions.Codes[row]);
        return (steps.Derive(Name, ChanceOf), loss);
    }
}
