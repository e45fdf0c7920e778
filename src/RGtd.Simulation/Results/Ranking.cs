namespace RGtd.Simulation;

/// <summary>
/// Picks each algorithm's best among some settings, and has those run on fresh seeds when that is wanted.
/// </summary>
internal sealed class Ranking
{
    private readonly PreparedExperiment? _prepared;
    private readonly Lock _lock = new();
    private RunRecord[][]? _fresh;

    public Ranking(Plan plan, IEnumerable<SettingResult> results, PreparedExperiment? prepared)
    {
        _prepared = prepared;
        Plan = plan;
        Criterion = plan.Criterion;
        IEnumerable<SettingResult> ranked = results.OrderBy(result => Criterion.RankOf(result.Records));
        ByAlgorithm = ranked.ToLookup(result => result.Setting.Algorithm.Method);
        Best = [.. ByAlgorithm.Select((own, place) => new BestSetting(this, place, own.First()))];
    }

    public Plan Plan { get; }

    public Criterion Criterion { get; }

    /// <summary>Each algorithm's settings, best first. The best algorithm comes first too.</summary>
    public ILookup<string, SettingResult> ByAlgorithm { get; }

    public ImmutableArray<BestSetting> Best { get; }

    /// <summary>0 where none are asked for, or the problem is not at hand.</summary>
    public int FreshRuns => _prepared is null ? 0 : Plan.FreshRuns;

    /// <summary>The fresh runs of the best settings, as [place][run]. The first call makes them.</summary>
    public RunRecord[][]? FreshRecords(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        lock (_lock)
        {
            return FreshRuns == 0
                ? null
                : _fresh ??= _prepared!.Run(PlanOfTheBest(), firstRun: Plan.Runs, FreshRuns, progress, cancellation);
        }
    }

    public BestSetting BestOf(string algorithm) => Best.Single(best => best.Name == algorithm);

    private Plan PlanOfTheBest() =>
        Plan.Scoring([.. Best.Select(best => best.Setting)]);
}
