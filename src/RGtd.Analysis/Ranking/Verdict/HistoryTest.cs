namespace RGtd.Analysis;

/// <summary>
/// Tests whether the state holds all that matters of an episode's past. If it does, a step's TD error does not go with
/// how closely the steps before it have followed the candidate, nor with how many they were.
/// </summary>
/// <param name="Shift">How far the value would move, to first order, if the state had that.</param>
/// <param name="Errors">By how many standard errors it goes with the TD errors.</param>
internal sealed record HistoryTest(double Shift, double Errors)
{
    // How much of the past is remembered from step to step: the last step alone, or about ten.
    private static readonly double[] Memories = [0, 0.9];

    /// <summary>The part of the shift that is beyond one standard error of chance.</summary>
    public double Excess => Math.Abs(Shift) * Math.Sqrt(Math.Max(0, 1 - (1 / (Errors * Errors))));

    public static HistoryTest[] Of(DecisionTable table, Candidate candidate, ActionFit fit)
    {
        double[] agreements = table.Each(table.Steps, step => candidate.At(step)[table.Rows[step].Action]);
        double usual = agreements.Sum() / table.Steps.Length;
        double[] weights = Array.ConvertAll(fit.Weights, weight => Math.Max(0, weight));
        return
        [
            .. Memories.Select(memory => Of(table, fit, weights, memory, step => agreements[step] - usual)),
            Of(table, fit, weights, Memories[^1], _ => 1),
        ];
    }

    /// <summary>Fits the TD errors with one more feature: a fading sum of some number over the earlier steps.</summary>
    private static HistoryTest Of(
        DecisionTable table, ActionFit fit, double[] weights, double memory, Func<int, double> numberOf)
    {
        var before = new double[table.Rows.Length];
        var after = new double[table.Rows.Length];
        foreach (int step in table.Steps)
        {
            before[step] = table.Follows(step) ? after[step - 1] : 0;
            after[step] = (memory * before[step]) + numberOf(step);
        }

        double mean = Loops.Dot(weights, before) / weights.Sum();
        double Onward(int step) => table.Rows[step].Next < 0 ? 0 : Discount(table) * (after[step] - mean);
        double[] falls = table.Each(table.Steps, step => before[step] - mean - Onward(step));
        double[] instruments = table.Each(table.Steps, step => weights[step] * (before[step] - mean));
        (double sum, double error) = table.Test(instruments, fit.Errors);

        // The candidate's steps have so much more of the feature than the logged steps that stand for them.
        double imbalance = -mean - Loops.Dot(fit.Weights, falls);
        double shift = imbalance * sum / Loops.Dot(instruments, falls);
        return double.IsFinite(shift + (sum / error)) ? new(shift, Math.Abs(sum / error)) : new(0, 0);
    }

    /// <summary>With a horizon, one step in so many is a last one.</summary>
    private static double Discount(DecisionTable table) => table.Discount * (1 - (1.0 / table.Horizon) ?? 1);
}
