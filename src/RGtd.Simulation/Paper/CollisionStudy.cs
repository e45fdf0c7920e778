namespace RGtd.Simulation;

/// <summary>Ghiassian and Sutton's whole grid on the Collision task, and R-GTD(λ) on the same samples.</summary>
internal static class CollisionStudy
{
    public const string Title = "An Empirical Comparison of Off-policy Prediction Learning Algorithms on the Collision Task";

    public const string Settings =
        "Each setting has 50 runs of 20,000 steps, and each run draws its own features. A run's score is its value error, "
        + "averaged over all steps. The authors' grid has 16,416 settings. R-GTD(λ) is added in the form mixed, with c from 1 "
        + "to 10,000 in powers of ten and step ratios from 1/4 to 16 in powers of four. An algorithm's best setting is the one "
        + "with the least mean score and no diverged run. It is picked on the runs that score it, which flatters algorithms "
        + "with many settings. Gaps are judged by paired t-tests at 95%.";

    private const Metric Error = Metric.ValueError;
    private const string RGtd = "rgtd-reduced";

    private static readonly string[] Emphatic = ["etd", "etd-beta"];
    private static readonly string[] Middle = ["td", "tdc", "gtd2", "htd", "pgtd2", "tdrc"];
    private static readonly string[] Cautious = ["tb", "retrace", "abtd"];

    private static SettingGrid Common => new()
    {
        TraceDecays = [0, 0.1, 0.2, 0.3, 0.5, 0.75, 0.875, 0.9, 0.9375, 0.96875, 0.984375, 1],
        StepSizes = [.. PowersOfTwo(-18, 0).Select(StepSize.Constant)],
    };

    public static ReproductionSection Run(TrialRunner runner)
    {
        ExperimentResult theirs = runner.RunStudy(AuthorsGrid());
        ExperimentResult ours = runner.RunStudy(Common with
        {
            Algorithms = [RGtd],
            C = [1, 10, 100, 1000, 10_000],
            StepRatios = [0.25, 1, 4, 16],
            Importances = [Importance.Mixed],
        });

        ILookup<string, SettingResult> all = theirs.Results.Concat(ours.Results).ToLookup(result => result.Setting.Algorithm.Name);
        Dictionary<string, SettingResult> tuned = all.ToDictionary(each => each.Key, Best);
        Dictionary<string, SettingResult> oneStep =
            all.ToDictionary(each => each.Key, each => Best(each.Where(result => result.Setting.Algorithm.TraceDecay == 0)));

        string[] Row(string name) =>
        [
            name, Score(tuned[name]), Score(oneStep[name]),
            Invariant($"{all[name].Count(result => result.DivergedRuns > 0)} of {all[name].Count()}"), tuned[name].Setting.ToString(),
        ];
        string[] ranked = [.. tuned.Keys.OrderBy(name => tuned[name].Average(Error)!.Mean)];
        string[] header = ["Algorithm", "Best score", "Best at λ = 0", "Settings that diverged", "Best setting"];
        Claim[] claims =
        [
            Lower("At λ = 0, the emphatic rules have less error than all the others.", oneStep, Emphatic, [.. Middle, .. Cautious]),
            Lower("With λ tuned, they still have less than TD and the gradient rules.", tuned, Emphatic, Middle),
            Lower("With λ tuned, tb, retrace and abtd have the most.", tuned, [.. Emphatic, .. Middle], Cautious),
            Lower("Added here: with λ and c tuned, R-GTD has less error than GTD2.", tuned, [RGtd], ["gtd2"]),
            Lower("Added here: it has less than the emphatic rules.", tuned, [RGtd], Emphatic),
        ];
        string place = Invariant($"R-GTD is number {Array.IndexOf(ranked, RGtd) + 1} of {ranked.Length}.");
        return new("The Collision task", $"Each algorithm's best mean score, with its standard error. {place}", [header, .. ranked.Select(Row)], claims)
        {
            Trials = [new("the authors' grid", theirs, []), new("R-GTD(λ)", ours, [])],
            Figures = () => [Plots.Curves("collision-curves", [.. ranked.Take(Chart.MostSeries).Select(name => (name, tuned[name]))], Error)],
        };
    }

    private static SettingGrid AuthorsGrid()
    {
        var twoRates = new SettingGrid { StepRatios = [.. PowersOfTwo(-6, 8)] };
        return Common with
        {
            Algorithms = [.. Emphatic, .. Middle, .. Cautious],
            Parameters = new Dictionary<string, IReadOnlyList<double>> { ["followOnDecay"] = [0, 0.2, 0.4, 0.6, 0.8, 1] },
            ByAlgorithm = new Dictionary<string, SettingGrid>
            {
                ["tdc"] = twoRates,
                ["gtd2"] = twoRates with { Importances = [Importance.Mixed] },
                ["htd"] = twoRates,
                ["pgtd2"] = twoRates,
            },
        };
    }

    private static IEnumerable<double> PowersOfTwo(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(power => Math.ScaleB(1, power));

    private static SettingResult Best(IEnumerable<SettingResult> results) =>
        results.Where(result => result.DivergedRuns == 0).MinBy(result => result.Records.Average(run => run.Average(Error)))!;

    private static string Score(SettingResult result)
    {
        Summary scores = result.Average(Error)!;
        return Invariant($"{scores.Mean:F4} ± {scores.StandardDeviation / Math.Sqrt(result.Records.Length):F4}");
    }

    private static Claim Lower(string statement, Dictionary<string, SettingResult> best, string[] these, string[] than) => Comparison.Tally(
        statement,
        [.. from low in these from high in than select Comparison.Judge(best[low], best[high], score: run => run.Average(Error))]);
}
