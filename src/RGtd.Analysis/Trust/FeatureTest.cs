using System.Numerics;
using MathNet.Numerics.Distributions;

namespace RGtd.Analysis;

/// <summary>
/// Tests the fitted values against the log. Right values leave TD errors whose weighted sum over the first steps of an
/// episode has the mean 0, however many steps that is.
/// </summary>
/// <param name="StepsTested">The most steps that were summed; 0 if the episodes were too few for any test.</param>
/// <param name="Failure">The sum that is furthest from 0, if any is too far.</param>
internal sealed record FeatureTest(int StepsTested, Misfit? Failure)
{
    public const int FewestEffectiveEpisodes = 30;

    // The chance that any of the tests fails although the values are right.
    private const double FalseAlarms = 0.005;

    /// <param name="negligible">A miss under this size is rounding, even where there is no noise.</param>
    public static FeatureTest Run(EpisodeSums pass, double discount, double negligible)
    {
        List<Trial> trials = Trials(pass, discount);
        double standardErrors = Normal.InvCDF(0, 1, 1 - (FalseAlarms / 2 / Math.Max(1, trials.Count)));
        bool Fails(Trial trial) => Math.Abs(trial.Misfit.Miss) > Math.Max(negligible, standardErrors * trial.Noise);
        Misfit? worst = trials.Where(Fails).Select(trial => trial.Misfit).MaxBy(misfit => Math.Abs(misfit.Miss));
        return new(trials.LastOrDefault()?.Misfit.Steps ?? 0, worst);
    }

    private static List<Trial> Trials(EpisodeSums pass, double discount)
    {
        var sum = new WeightedSum(pass.Groups);
        List<Trial> trials = [];
        double shareOfOneStep = 0;
        var usable = pass.Steps.TakeWhile(step => step.EffectiveEpisodes >= FewestEffectiveEpisodes);
        foreach ((int time, EpisodeWeights.Step step) in usable.Index())
        {
            sum.Add(step.Errors, step.Weights);
            shareOfOneStep = Math.Max(shareOfOneStep, Math.Pow(discount, time) / step.EffectiveEpisodes);
            int steps = time + 1;
            if (BitOperations.IsPow2(steps) || steps == pass.Steps.Count)
            {
                // A rare large error, such as a crash, may be missing from these steps. Then so is its share of the
                // standard error. Bernstein's inequality allows for that by the most that one step could make up.
                double opposite = sum.Value > 0 ? -pass.TdErrors.Lowest : pass.TdErrors.Highest;
                double unseen = 2.0 / 3 * Math.Abs(sum.Value) * opposite * shareOfOneStep;
                trials.Add(new(new(steps, sum.Value), Math.Sqrt(Math.Pow(sum.StandardError, 2) + unseen)));
            }
        }

        return trials;
    }

    private sealed record Trial(Misfit Misfit, double Noise);
}

/// <summary>Over the first steps of an episode, the log earns this much more than the fitted values say.</summary>
internal sealed record Misfit(int Steps, double Miss);
