namespace RGtd.Simulation;

/// <summary>The paper's sweep over c.</summary>
internal static class SensitivitySection
{
    private const string Description = "R-GTD on the four problems, with the run counts of their own sections, and the "
        + "singular MDP at scale 1000. These errors are transients: they say how fast each c forgets the start, not "
        + "how good its fixed point is.";

    private static readonly Case[] Cases =
    [
        new("random", Runs: 30),
        new("singular", Runs: 30, StartScale: 1000),
        new("baird", Runs: 30),
        new("frozen-lake", Runs: 5),
    ];

    public static ReproductionSection Run(TrialRunner runner)
    {
        var grid = new SettingGrid { Algorithms = ["rgtd"], C = [.. PaperFigures.SensitivityC.Cast<double?>()] };
        Trial RunCase(Case each, (double, double)[] paper)
        {
            FiniteProblem problem = StandardProblems.Create(each.Problem, new() { StartScale = each.StartScale });
            return new(each.Problem, runner.RunForFinalErrors(problem, each.Runs, grid), paper);
        }

        Trial[] trials = [.. Cases.Zip(PaperFigures.Sensitivity, RunCase)];
        string[] header = ["Problem", .. PaperFigures.SensitivityC.Select(c => Invariant($"c={c}"))];
        IEnumerable<Claim> claims = trials.Select(BestCIsFromOneToFour);
        return new("The sensitivity to c", Description, Trial.Table(header, trials), claims)
        {
            Trials = trials,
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
            Comparison.Judge(bestInside, bestOutside),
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

    private sealed record Case(string Problem, int Runs, double? StartScale = null);
}
