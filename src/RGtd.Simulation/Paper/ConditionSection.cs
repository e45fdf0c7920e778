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
        Sweep SweepAt(double scale, (double, double)[][] paper) => RunAt(runner, scale, paper);
        Sweep[] sweeps = [.. PaperFigures.Scales.Zip(PaperFigures.Condition, SweepAt)];
        Trial[] trials = [.. sweeps.SelectMany(sweep => sweep.Trials.Values)];
        Trial[] worstConditioned = [.. sweeps.Select(sweep => sweep.Trials[PaperFigures.ConditionNumbers.Max()])];
        Claim[] claims =
        [
            new Comparison(trials)
                .Lower("R-GTD with c = 1 has the lowest error at every condition number.", [LargeC], than: Baselines),
            new Comparison(worstConditioned)
                .Lower("Its advantage remains at the largest condition number.", [LargeC], than: Baselines),
        ];
        IEnumerable<string>[] table = Trial.Table(["", .. All.Select(setting => setting.Label)], trials);
        return new("The condition-number sweep", Description, table, claims)
        {
            Trials = trials,
            Figures = () => sweeps.Select(Draw),
        };
    }

    private static Sweep RunAt(TrialRunner runner, double scale, (double, double)[][] paper)
    {
        OrderedDictionary<double, Trial> trials = [];
        foreach ((double conditionNumber, (double, double)[] figures) in PaperFigures.ConditionNumbers.Zip(paper))
        {
            var options = new StandardProblemOptions { StartScale = scale, ConditionNumber = conditionNumber };
            FiniteProblem problem = StandardProblems.Create("singular", options);
            ExperimentResult result = runner.RunForFinalErrors(problem, runs: 5, Grid);
            trials.Add(conditionNumber, new(Invariant($"scale {scale}, κ = {conditionNumber}"), result, figures));
        }

        return new(scale, trials);
    }

    private static Figure? Draw(Sweep sweep)
    {
        (double X, SettingResult Result)[] Points(PaperSetting setting) =>
            [.. sweep.Trials.Select(trial => (trial.Key, trial.Value[setting]))];

        ChartLine LineOf(PaperSetting setting) => new(setting.Label, setting.Color, Points(setting));
        string name = Invariant($"condition-{sweep.Scale}");
        string caption = Invariant($"The mean final parameter error from a start of {sweep.Scale}.");
        OxyPlot.Axes.Axis x = Axes.Logarithmic("Condition number of M");
        return Plots.Sensitivity(new(), name, x, [.. All.Select(LineOf)], Trial.FinalError, caption);
    }

    /// <summary>The trials from one scale of the start, by condition number.</summary>
    private sealed record Sweep(double Scale, OrderedDictionary<double, Trial> Trials);
}
