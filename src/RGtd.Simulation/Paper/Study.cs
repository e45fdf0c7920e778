namespace RGtd.Simulation;

/// <summary>One of Ghiassian and Sutton's studies: their whole grid, with R-GTD(λ) on the same samples.</summary>
/// <param name="Name">That of its built-in problem.</param>
/// <param name="Task">The problem, as in "The Collision study".</param>
/// <param name="Paper">The title of the paper.</param>
/// <param name="Scoring">A sentence on how its runs are scored.</param>
/// <param name="Claims">The findings to test.</param>
internal sealed record Study(
    string Name, string Task, string Paper, string Scoring, long Steps, Func<StudyResults, Claim[]> Claims)
{
    public const string RGtdName = "rgtd-reduced";

    public static readonly string[] Emphatic = ["etd", "etd-beta"];
    public static readonly string[] Middle = ["td", "tdc", "gtd2", "htd", "pgtd2", "tdrc"];
    public static readonly string[] Cautious = ["tb", "retrace", "abtd"];

    /// <summary>What else to know of how it is judged.</summary>
    public string? Remark { get; init; }

    public int Runs { get; init; } = 50;

    public SettingGrid Grid { get; init; } = GridWith(psiMax: null);

    public string Settings =>
        Invariant($"Each setting has {Runs} runs of {Steps:N0} steps. {Scoring} ")
        + "The authors' grid has 16,416 settings. R-GTD(λ) is added in the form mixed, with c from 1 to 10,000 in "
        + "powers of ten and step ratios from 1/4 to 16 in powers of four. An algorithm's best setting is the one with "
        + "the least mean score and no diverged run. Picking the best of many flatters it, so the claims are judged on "
        + Invariant($"{Runs} further runs with fresh seeds. Gaps are judged by paired t-tests at 95%.")
        + (Remark is null ? "" : $" {Remark}");

    /// <param name="psiMax">That of ABTD; null for its default.</param>
    public static SettingGrid GridWith(double? psiMax)
    {
        var twoRates = new SettingGrid { StepRatios = [.. PowersOfTwo(-6, 8)] };
        var ofRGtd = new SettingGrid { C = [1, 10, 100, 1000, 10_000], StepRatios = [0.25, 1, 4, 16] };
        Dictionary<string, IReadOnlyList<double>> parameters = new() { ["followOnDecay"] = [0, 0.2, 0.4, 0.6, 0.8, 1] };
        if (psiMax is { } most)
        {
            parameters["psiMax"] = [most];
        }

        return new()
        {
            Algorithms = [RGtdName, .. Emphatic, .. Middle, .. Cautious],
            TraceDecays = [0, 0.1, 0.2, 0.3, 0.5, 0.75, 0.875, 0.9, 0.9375, 0.96875, 0.984375, 1],
            StepSizes = [.. PowersOfTwo(-18, 0).Select(StepSize.Constant)],
            Parameters = parameters,
            ByAlgorithm = new Dictionary<string, SettingGrid>
            {
                [RGtdName] = ofRGtd with { Importances = [Importance.Mixed] },
                ["tdc"] = twoRates,
                ["gtd2"] = twoRates with { Importances = [Importance.Mixed] },
                ["htd"] = twoRates,
                ["pgtd2"] = twoRates,
            },
        };
    }

    /// <summary>Its runs, on its own problem or on another.</summary>
    public Experiment On(string problem) => new(StandardProblems.Create(problem))
    {
        Grid = Grid,
        Runs = Runs,
        FreshRuns = Runs,
        Steps = Steps,
        RecordEvery = 1,
        Metrics = [Metric.ValueError],
    };

    public ReproductionSection Run(TrialRunner runner)
    {
        var results = new StudyResults(this, runner);
        Ranking tuned = results.Tuned;
        string[] Row(BestSetting best)
        {
            SettingResult[] all = [.. tuned.ByAlgorithm[best.Name]];
            string diverged = Invariant($"{all.Count(result => result.DivergedRuns > 0):N0} of {all.Length:N0}");
            string withoutTraces = Conclusions.FreshScore(results.WithoutTraces.BestOf(best.Name));
            return [best.Name, Conclusions.FreshScore(best), withoutTraces, diverged];
        }

        string[] header = ["Algorithm", "With λ tuned", "At λ = 0", "Settings that diverged"];
        int place = tuned.Best.IndexOf(tuned.BestOf(RGtdName)) + 1;
        string description = "The score of each algorithm's best setting on the fresh seeds, with its standard error. "
            + Invariant($"R-GTD is number {place} of {tuned.Best.Length}. ")
            + $"With λ tuned, R-GTD {tuned.StandingOf(RGtdName)}. "
            + $"At λ = 0, it {results.WithoutTraces.StandingOf(RGtdName)}.";
        return new($"The {Task} task", description, [.. Claims(results)])
        {
            Table = [header, .. tuned.Best.Select(Row)],
            Trials = [new("the authors' grid, and R-GTD(λ)", results.Experiment)],
        };
    }

    public static IEnumerable<double> PowersOfTwo(int first, int last) =>
        Enumerable.Range(first, last - first + 1).Select(power => Math.ScaleB(1, power));
}
