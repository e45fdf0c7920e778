namespace RGtd.Simulation;

/// <summary>What an <see cref="Experiment"/> found.</summary>
public sealed partial class ExperimentResult
{
    /// <param name="kernels">What ran each setting.</param>
    /// <param name="records">Its runs, as [setting][run].</param>
    /// <param name="prepared">Null where the problem is not at hand.</param>
    internal ExperimentResult(Plan plan, string[] kernels, RunRecord[][] records, PreparedExperiment? prepared)
    {
        Plan = plan;
        Kernel = KernelInfo.Join(kernels);
        Prepared = prepared;
        SettingResult ResultOf(RunRecord[] runs, int setting) =>
            new(plan, setting, runs, () => Repeat(plan.Settings[setting]))
            {
                Kernel = kernels[setting],
                Prepared = prepared,
            };
        Results = [.. records.Select(ResultOf)];
        IEnumerable<Finding> ofSettings = Results.SelectMany(result => result.Warnings());
        Findings = [.. plan.Warnings, .. Catalogue.Gathered(ofSettings, "settings")];
    }

    /// <summary>The name of the problem.</summary>
    public string Problem => Plan.Problem;

    /// <summary>The number of runs of each setting.</summary>
    public int Runs => Plan.Runs;

    /// <summary>The number of updates in a run, or of episodes if it was counted in those.</summary>
    public long Steps => Plan.Steps;

    /// <summary>The kernels, with semicolons between; each starts with <c>specialized</c> or <c>generic</c>.</summary>
    public string Kernel { get; }

    /// <summary>The metrics that were recorded.</summary>
    public ImmutableArray<Metric> Metrics => Plan.Metrics;

    /// <summary>
    /// Each algorithm's best setting, best first. A setting with a diverged run ranks after every one without.
    /// </summary>
    public ImmutableArray<BestSetting> Best => Ranking.Best;

    /// <summary>
    /// The metric that ranks the settings: the return in control, or the value error, or else RMSPBE, or else the first
    /// that was recorded.
    /// </summary>
    public Metric RankMetric => Plan.Criterion.Metric;

    /// <summary>
    /// What each <see cref="SettingResult.StartValue"/> should come near: a problem's true start value, or for a
    /// simulator the closed form of one long trajectory. Null where those are.
    /// </summary>
    public double? ReferenceStartValue => Plan.Start?.Value;

    /// <summary>The step, or the episode, of each record in <see cref="SettingResult.Kept"/>.</summary>
    public ImmutableArray<long> KeptSteps => Plan.Kept.IsEmpty ? [] : [.. Plan.CurveSteps()];

    /// <summary>One result for each setting, in order.</summary>
    public ImmutableArray<SettingResult> Results { get; }

    /// <summary>What to know before trusting the results, in plain words.</summary>
    public ImmutableArray<string> Warnings => Findings.Messages();

    /// <summary>The permanent code of each warning, such as <c>RGTD401</c>, in the same order.</summary>
    public ImmutableArray<string> WarningCodes => Findings.Codes();

    internal ImmutableArray<Finding> Findings { get; }

    internal Plan Plan { get; }

    internal PreparedExperiment? Prepared { get; }

    internal Ranking Ranking
    {
        get => LazyInitializer.EnsureInitialized(ref field, () => new(Plan, Results, Prepared));
    }

    /// <summary>Each algorithm's best setting on a line, and what follows from them.</summary>
    public override string ToString()
    {
        string[] lines = [.. Best.Select(best => best.ToString()), .. Conclusions.Of(Ranking)];
        return string.Join(Environment.NewLine, lines);
    }

    /// <summary>One setting's own runs, with their curves and targets. They give the same bits as before.</summary>
    private SettingResult? Repeat(Setting setting)
    {
        const long MostNumbersOfTargets = 4 * Plan.MostKeptNumbers;
        Plan full = (Plan with { Settings = [setting] }).Keeping(mostCurveNumbers: long.MaxValue);
        Plan plan = full.CurveNumbers <= MostNumbersOfTargets ? full : full with { KeepsTargets = false };
        return Prepared?.Run(plan, firstRun: 0, Runs) is [var records]
            ? new(plan, index: 0, records, () => null)
            : null;
    }
}
