namespace RGtd.Analysis;

/// <summary>
/// Some of an episode's steps, over which the values are taken to stay the same. Without a horizon, one has them all.
/// </summary>
/// <param name="Now">The values at those steps.</param>
/// <param name="Later">The values one step later.</param>
/// <param name="Weights">What the TD errors at those steps count for in the start value.</param>
internal sealed record Stage(double[] Now, double[] Later, double[] Weights)
{
    private const int MostStages = 4;

    /// <summary>Backward induction over a horizon. Gives the values at the start, and the stages.</summary>
    /// <param name="horizon">The number of steps.</param>
    /// <param name="backup">Makes the values with one more step left.</param>
    /// <param name="first">The weights of the first step.</param>
    /// <param name="advance">Makes the weights of the next step.</param>
    public static (double[] AtStart, Stage[] Stages) Induct(
        int horizon, Func<double[], double[]> backup, double[] first, Func<double[], double[]> advance)
    {
        int count = Math.Min(horizon, MostStages);
        double[] Zeros() => new double[first.Length];
        Stage[] stages = [.. Enumerable.Range(0, count).Select(_ => new Stage(Zeros(), Zeros(), Zeros()))];
        int[] stageOf = [.. Enumerable.Range(0, horizon).Select(step => step * count / horizon)];
        double[] values = Zeros();
        double[] weights = first;
        for (int step = 0; step < horizon; step++)
        {
            Loops.AddTo(stages[stageOf[step]].Weights, 1, weights);
            weights = advance(weights);

            int backward = stageOf[^(step + 1)];
            double share = 1.0 / stageOf.AsSpan().Count(backward);
            Loops.AddTo(stages[backward].Later, share, values);
            values = backup(values);
            Loops.AddTo(stages[backward].Now, share, values);
        }

        return (values, stages);
    }
}

/// <summary>One policy's fitted values, as far as they bear on its start value. Arrays go by rows.</summary>
/// <param name="Value">The start value.</param>
/// <param name="Effects">How far each cluster has moved it.</param>
/// <param name="Weights">ω, by which the logged steps stand for the policy's. The value is the sum of ωr.</param>
/// <param name="Errors">δ, the TD errors.</param>
internal sealed record ActionFit(double Value, double[] Effects, double[] Weights, double[] Errors)
{
    /// <summary>V, the mean action value under the policy.</summary>
    public required double[] StateValues { get; init; }

    /// <summary>The number of weights that were fitted to these very errors.</summary>
    public int Parameters { get; init; }

    public double StandardError => TensorPrimitives.Norm<double>(Effects);

    /// <summary>The share of Σ|ω| that is negative. It is 0 for a fit that only averages what it has seen.</summary>
    public double NegativeShare => (1 - (Weights.Sum() / TensorPrimitives.SumOfMagnitudes<double>(Weights))) / 2;

    /// <summary>A cluster moves the value by its sum of ωδ, and by its starts' own share.</summary>
    /// <param name="table">The log.</param>
    /// <param name="stateValues">V at an episode's start.</param>
    /// <param name="stages">With a number for each row: Q of its action, V, and ω.</param>
    public static ActionFit Of(DecisionTable table, double[] stateValues, params Stage[] stages)
    {
        double[] shares = table.StartShares;
        double value = Loops.Dot(shares, stateValues);
        double[] effects = table.ByCluster(shares, table.Each(table.Starts, start => stateValues[start] - value));
        var fit = new ActionFit(value, effects, new double[shares.Length], new double[shares.Length])
        {
            StateValues = stateValues,
        };
        foreach (Stage stage in stages)
        {
            double[] errors = table.Each(table.Steps, row =>
            {
                Decision step = table.Rows[row];
                return step.Reward + (step.Next < 0 ? 0 : table.Discount * stage.Later[step.Next]) - stage.Now[row];
            });
            Loops.AddTo(effects, 1, table.ByCluster(stage.Weights, errors));
            Loops.AddTo(fit.Weights, 1, stage.Weights);
            Loops.AddTo(fit.Errors, 1.0 / stages.Length, errors);
        }

        return fit;
    }

    /// <summary>How many discounted steps an episode of the policy takes in the state of each row.</summary>
    public double[] Visits(DecisionTable table)
    {
        double[] visits = [.. table.StartShares];
        foreach (int step in table.IsOneStep ? [] : table.Steps.Where(step => table.Rows[step].Next >= 0))
        {
            visits[table.Rows[step].Next] += table.Discount * Weights[step];
        }

        return visits;
    }
}
