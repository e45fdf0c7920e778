using static RGtd.Simulation.Study;

namespace RGtd.Simulation;

/// <summary>
/// Two figures from Sutton and Barto's book, and R-GTD among the rules for control on their problems.
/// </summary>
internal static class ControlSections
{
    public static Publication Book { get; } = new(
        "book's control examples",
        "Reinforcement Learning: An Introduction",
        "The book's figures have 100 runs of 500 episodes. The comparison is added here. All its rules have the greedy "
        + "backup, and the same six step sizes. All but Q-learning also try step ratios from 1/64 to 4, and R-GTD "
        + "tries c from 1 to 10⁶. We widened those two ranges after a first trial. Each setting has 8 runs "
        + "of 200 episodes, and the best are scored on 50 fresh ones. Gaps are judged by paired t-tests at 95%.");

    private static readonly Dictionary<string, string> Rivals = new()
    {
        ["td"] = "Q-learning",
        ["tdc"] = "Greedy-GQ",
        ["tdrc"] = "QRC",
        [RGtdName] = "R-GTD",
    };

    public static ReproductionSection OnTheCliff(TrialRunner runner)
    {
        var cliff = new Experiment(StandardProblems.Create(Cliff.Name));
        var grid = new SettingGrid { Backups = [Backup.Sampled, Backup.Greedy], StepSizes = [StepSize.Constant(0.5)] };
        ExperimentResult book = AsInTheBook(runner, cliff, grid);
        Claim claim = Verdicts.Tally("While they explore, Sarsa earns more than Q-learning.", EarnsMore(book, 0, 1));

        ExperimentResult tuned = Tuned(runner, cliff, epsilon: 0.1, largestPower: 0);
        var figure =
            new BookFigure(book, ["Sarsa", "Q-learning"], Metric.Return, Range: (-100, 0), TunedRange: (-1500, 0));
        return Section("Cliff walking (example 6.6)", figure, claim, tuned);
    }

    public static ReproductionSection OnMountainCar(TrialRunner runner)
    {
        var car = new Experiment(StandardProblems.MountainCar);
        double[] rates = [0.1, 0.2, 0.5];
        StepSize[] stepSizes = Array.ConvertAll(rates, rate => StepSize.Constant(rate / 8));
        ExperimentResult book =
            AsInTheBook(runner, car, new() { Backups = [Backup.Sampled], Epsilons = [0], StepSizes = stepSizes });
        const string Statement = "Sarsa's episodes are the shorter, the larger its step size.";
        Claim claim = Verdicts.Tally(Statement, EarnsMore(book, 1, 0), EarnsMore(book, 2, 1));

        ExperimentResult tuned = Tuned(runner, car, epsilon: 0, largestPower: -2);
        string[] labels = Array.ConvertAll(rates, rate => Invariant($"Sarsa, α = {rate}/8"));
        var figure = new BookFigure(book, labels, Metric.Length, Range: (100, 1000), TunedRange: null);
        return Section("Mountain Car (figure 10.2)", figure, claim, tuned);
    }

    private static Verdict EarnsMore(ExperimentResult book, int setting, int than) =>
        Verdicts.Compare(book.Results[setting].Records, book.Results[than].Records, book.Plan.Criterion);

    private static ExperimentResult AsInTheBook(TrialRunner runner, Experiment problem, SettingGrid grid) =>
        runner.Run(
            problem with { Grid = grid with { Algorithms = ["td"] }, Runs = 100, Episodes = 500, FreshRuns = 0 });

    private static ExperimentResult Tuned(TrialRunner runner, Experiment problem, double epsilon, int largestPower)
    {
        var grid = new SettingGrid
        {
            Algorithms = [.. Rivals.Keys],
            Backups = [Backup.Greedy],
            Epsilons = [epsilon],
            StepSizes = [.. PowersOfTwo(largestPower - 5, largestPower).Select(StepSize.Constant)],
            StepRatios = [1.0 / 64, 1.0 / 16, 0.25, 1, 4],
            C = [1, 100, 1e4, 1e6],
        };
        ExperimentResult result = runner.Run(problem with { Grid = grid, Runs = 8, Episodes = 200, FreshRuns = 50 });
        runner.WithFreshRuns(result.Ranking);
        return result;
    }

    private static ReproductionSection Section(string title, BookFigure book, Claim claim, ExperimentResult tuned)
    {
        static string NameOf(BestSetting best) => Rivals[best.Setting.Algorithm.Name];
        string[] ours = [tuned.Best.Single(best => best.Setting.Algorithm.Name == RGtdName).Name];
        string[] others = [.. tuned.Best.Select(best => best.Name).Except(ours)];
        const string Statement = "Added here: tuned alike, R-GTD earns more than Q-learning, Greedy-GQ and QRC.";

        string[] BookRow(string label, SettingResult row) => [label, $"{row.Score}", "the book's, over 500 episodes"];
        string[][] table =
        [
            ["Rule", "Mean return", "Setting"],
            .. book.Labels.Zip(book.Result.Results, BookRow),
            .. tuned.Best.Select(best => new[] { NameOf(best), Conclusions.FreshScore(best), $"{best.Setting}" }),
        ];
        string description = $"Tuned alike, {Conclusions.Of(tuned.Ranking)[0]}";
        Figure? Curves(
            string name, IEnumerable<string> labels, IEnumerable<SettingResult> results, (double, double)? range) =>
            Plots.Curves(
                $"{tuned.Problem}-{name}",
                labels.Zip(results).Select(
                    (each, place) => new ChartSeries(each.First, Palette.At(place), each.Second)),
                book.Metric,
                chart: new() { Range = range });
        return new(title, description, [claim, tuned.Ranking.Lower(Statement, ours, others)])
        {
            Table = table,
            Trials = [new("the book's settings", book.Result), new("tuned alike", tuned)],
            Figures = () =>
            [
                Curves("book", book.Labels, book.Result.Results, book.Range),
                Curves("tuned", tuned.Best.Select(NameOf), tuned.Best.Select(best => best.Result), book.TunedRange),
            ],
        };
    }

    /// <param name="Range">That of the book's axis.</param>
    private sealed record BookFigure(
        ExperimentResult Result, string[] Labels, Metric Metric, (double, double) Range, (double, double)? TunedRange);
}
