using static RGtd.Simulation.PaperSetting;

namespace RGtd.Simulation;

/// <summary>The paper's sweep over the condition number of M.</summary>
internal static class ConditionSection
{
    private const string Description = "The singular MDP's first feature stops short of the root, at ten condition "
        + "numbers κ of M. The weights start along M's last singular vector. 5 runs. The eigenvector is the long one, "
        + "which favors R-GTD.";

    private static readonly double[] Numbers = [1.8e4, 8.5e3, 4.0e3, 1.8e3, 8.5e2, 4.0e2, 1.8e2, 85, 39, 18];

    public static ReproductionSection Run(TrialRunner runner)
    {
        Trial RunAt(double scale, double number)
        {
            var options = new StandardProblemOptions { StartScale = scale, ConditionNumber = number };
            ExperimentResult result = runner.Run("singular", runs: 5, withCurves: false, options);
            return new(Invariant($"scale {scale}, κ = {number}"), result, Invariant($"condition {scale} {number}"));
        }

        Trial[] SweepAt(double scale) => Array.ConvertAll(Numbers, number => RunAt(scale, number));
        Trial[][] sweeps = Array.ConvertAll(SingularSection.Scales, SweepAt);
        Trial[] trials = [.. sweeps.SelectMany(sweep => sweep)];
        Trial[] worstConditioned = [.. sweeps.Select(sweep => sweep[0])];
        ImmutableArray<Claim> claims =
        [
            trials.Lower("R-GTD with c = 1 has the lowest error at every condition number.", [LargeC], than: Baselines),
            worstConditioned.Lower("Its advantage remains at the largest condition number.", [LargeC], than: Baselines),
        ];
        return new("The condition-number sweep", Description, claims)
        {
            Trials = trials,
            Figures = () => SingularSection.Scales.Zip(sweeps, Draw),
        };
    }

    private static Figure? Draw(double scale, Trial[] sweep)
    {
        ChartLine LineOf(PaperSetting setting) =>
            new(setting.Label, setting.Color, [.. Numbers.Zip(sweep.Select(trial => trial[setting]))]);
        string name = Invariant($"condition-{scale}");
        string caption = Invariant($"The mean final parameter error from a start of {scale}.");
        OxyPlot.Axes.Axis x = Axes.Logarithmic("Condition number of M");
        return Plots.Sensitivity(new(), name, x, [.. All.Select(LineOf)], Trial.FinalError, caption);
    }
}
