using static RGtd.Simulation.PaperSetting;

namespace RGtd.Simulation;

/// <summary>The paper's sweep over the condition number of M.</summary>
internal static class ConditionSection
{
    private const string Description = "The singular MDP's first feature stops short of the root, at ten condition "
        + "numbers κ of M. The weights start along M's last singular vector. 5 runs. The eigenvector is the long one, "
        + "which favors R-GTD.";

    public static ReproductionSection Run(TrialRunner runner)
    {
        Trial RunAt(double scale, double conditionNumber, (double, double)[] paper)
        {
            var options = new StandardProblemOptions { StartScale = scale, ConditionNumber = conditionNumber };
            ExperimentResult result = runner.Run("singular", runs: 5, withCurves: false, options);
            return new(Invariant($"scale {scale}, κ = {conditionNumber}"), result, paper);
        }

        Trial[] SweepAt(double scale, (double, double)[][] paper) =>
            [.. PaperFigures.ConditionNumbers.Zip(paper, (number, figures) => RunAt(scale, number, figures))];
        Trial[][] sweeps = [.. PaperFigures.Scales.Zip(PaperFigures.Condition, SweepAt)];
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
            Figures = () => PaperFigures.Scales.Zip(sweeps, Draw),
        };
    }

    private static Figure? Draw(double scale, Trial[] sweep)
    {
        (double, SettingResult)[] Points(PaperSetting setting) =>
            [.. PaperFigures.ConditionNumbers.Zip(sweep.Select(trial => trial[setting]))];
        ChartLine LineOf(PaperSetting setting) => new(setting.Label, setting.Color, Points(setting));
        string name = Invariant($"condition-{scale}");
        string caption = Invariant($"The mean final parameter error from a start of {scale}.");
        OxyPlot.Axes.Axis x = Axes.Logarithmic("Condition number of M");
        return Plots.Sensitivity(new(), name, x, [.. All.Select(LineOf)], Trial.FinalError, caption);
    }
}
