namespace RGtd.Analysis;

/// <summary>
/// The doubly robust estimate whose ω is the product of an episode's ratios π/μ so far. It is right for any fitted
/// values if μ is, whatever the state lacks. But each step leaves fewer episodes that have followed the policy.
/// </summary>
internal static class PathWeights
{
    /// <summary>Null if the weights do not last to the episodes' ends.</summary>
    /// <param name="table">The log.</param>
    /// <param name="ratios">π/μ of each step.</param>
    /// <param name="rewards">Gives for each row the fitted reward of its action, and its mean under the policy.</param>
    public static ActionFit? Fit(DecisionTable table, double[] ratios, Func<(double[] Taken, double[] Means)> rewards)
    {
        Decision[] rows = table.Rows;
        double[] weights = table.Each(table.Starts, start => rows[start].Weight * ratios[start]);
        List<int[]> layers = [];
        bool GoesOn(int row, int step) => rows[row].Next >= 0 && step + 1 != table.Horizon;

        // The steps at one time share the discounted chance that an episode has lasted so long.
        int[] layer = Array.FindAll(table.Starts, start => weights[start] > 0);
        for (double chance = 1; layer.Length > 0 && chance > 0;)
        {
            double total = layer.Sum(row => weights[row]);
            Array.ForEach(layer, row => weights[row] *= chance / total);
            int[] goingOn = Array.FindAll(layer, row => GoesOn(row, layers.Count));
            layers.Add(layer);
            chance = table.Discount * goingOn.Sum(row => weights[row]);

            int[] next = [.. goingOn.Select(row => row + 1).Where(row => table.Follows(row) && ratios[row] > 0)];
            double[] arriving = Array.ConvertAll(next, row => weights[row - 1] * ratios[row]);
            bool areEnough = Estimate.EffectiveCount(arriving) >= Judge.FewestEffectiveEpisodes;
            if (!areEnough && chance > PolicyValues.Negligible)
            {
                return null;
            }

            layer = areEnough && chance > 0 ? next : [];
            foreach ((int row, double weight) in layer.Zip(arriving))
            {
                weights[row] = weight;
            }
        }

        // From the last step back, the values get the constant that makes the weighted errors cancel.
        (double[] taken, double[] means) = rewards();
        double[] now = [.. taken];
        double[] later = new double[rows.Length];
        double level = 0;
        for (int step = layers.Count - 1; step >= 0; step--)
        {
            foreach (int row in layers[step].Where(row => GoesOn(row, step)))
            {
                later[rows[row].Next] = means[rows[row].Next] + level;
            }

            double Onward(int row) => GoesOn(row, step) ? table.Discount * later[rows[row].Next] : 0;
            double errors = layers[step].Sum(row => weights[row] * (rows[row].Reward + Onward(row) - taken[row]));
            level = errors / layers[step].Sum(row => weights[row]);
            Array.ForEach(layers[step], row => now[row] += level);
        }

        double[] stateValues = Array.ConvertAll(means, mean => mean + level);
        ActionFit fit = ActionFit.Of(table, stateValues, new Stage(now, later, weights));

        // The variance is that of all rows' errors only where there is one step.
        return layers.Count <= 1 ? fit : fit with { Errors = new double[rows.Length] };
    }
}
