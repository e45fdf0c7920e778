using MathNet.Numerics.Statistics;

namespace RGtd.Tests;

internal static class Results
{
    /// <summary>The one setting of an algorithm.</summary>
    public static SettingResult Of(this ExperimentResult experiment, string algorithm) =>
        experiment.Results.Single(result => result.Setting.Algorithm.Name == algorithm);

    /// <summary>
    /// For each weight, 4.5 standard errors of its mean over the runs. With 32 runs, chance takes a mean further than
    /// that once in 11,000 times.
    /// </summary>
    public static double[] Tolerances(this SettingResult result)
    {
        Assert.AreEqual(0, result.DivergedRuns);
        double StandardError(int feature) =>
            result.Records.Select(run => run.Weights[feature]).StandardDeviation() / Math.Sqrt(result.Records.Length);

        return [.. Enumerable.Range(0, result.MeanWeights.Length).Select(feature => 4.5 * StandardError(feature))];
    }

    public static bool IsNear(this SettingResult result, IReadOnlyList<double> goal, double[] tolerances) =>
        result.MeanWeights.Select((mean, i) => Math.Abs(mean - goal[i]) <= tolerances[i]).All(isWithin => isWithin);
}
