namespace RGtd.Simulation;

/// <summary>The paper's sweep over c.</summary>
internal static class SensitivitySection
{
    private const string Description = "R-GTD on the four problems, with the run counts of their own sections, and the "
        + "singular MDP at scale 1000. These errors are transients: they say how fast each c forgets the start, not "
        + "how good its fixed point is.";

    public static ReproductionSection Run(TrialRunner runner)
    {
        double?[] valuesOfC = [0.2, 0.4, 1, 2, 4, 8, 16];
        var grid = new SettingGrid { Algorithms = ["rgtd"], C = valuesOfC, StepSizes = [Tuner.PaperStepSize] };
        Trial RunOn(string problem)
        {
            int runs = problem == "frozen-lake" ? 5 : 30;
            var options = new StandardProblemOptions { StartScale = problem == "singular" ? 1000 : null };
            return new(problem, runner.Run(problem, runs, withCurves: false, options, grid), $"sensitivity {problem}");
        }

        Trial[] trials = Array.ConvertAll(["random", "singular", "baird", "frozen-lake"], RunOn);
        string[] header = ["Problem", .. valuesOfC.Select(c => Invariant($"c={c}"))];
        return new("The sensitivity to c", Description, [.. trials.Select(BestCIsFromOneToFour)])
        {
            Trials = trials,
            Table = [header, .. trials.Select(trial => trial.Row())],
            Figures = () => trials.Select(Draw),
        };
    }

    private static double C(SettingResult result) => result.Setting.Algorithm.Parameter!.Value;

    private static Claim BestCIsFromOneToFour(Trial trial)
    {
        SettingResult[] ranked = [.. trial.Result.Results.OrderBy(Trial.MeanError)];
        SettingResult bestInside = ranked.First(result => C(result) is >= 1 and <= 4);
        SettingResult bestOutside = ranked.First(result => C(result) is < 1 or > 4);
        return new(
            $"On {trial.Label}, the best c is between 1 and 4.",
            Verdicts.Compare(bestInside.Records, bestOutside.Records, Trial.FinalError),
            Invariant($"The least mean error is at c = {C(ranked.First())}."));
    }

    private static Figure? Draw(Trial trial)
    {
        (double X, SettingResult Result)[] points = [.. trial.Result.Results.Select(result => (C(result), result))];
        ChartLine line = new("R-GTD", PaperSetting.LargeC.Color, points);
        string caption = $"The mean final parameter error on {trial.Label}.";
        string name = $"sensitivity-{trial.Label}";
        return Plots.Sensitivity(new(), name, Axes.Logarithmic("c"), [line], Trial.FinalError, caption);
    }
}
