namespace RGtd.Simulation;

/// <param name="Features">The mean features of the states in which episodes start.</param>
/// <param name="Value">Their mean value: the true one of a problem, or the closed form of a simulator's long trajectory.</param>
internal sealed record StartOfEpisodes(double[] Features, double Value);

/// <summary>What sets one target of a plan apart.</summary>
internal sealed record PlannedTarget(string Name, double Gamma)
{
    public StartOfEpisodes? Start { get; init; }
}

/// <summary>All that is known of an experiment before it runs. With the runs' records, it is all that a report needs.</summary>
internal sealed record Plan
{
    // Curves are thinned to this many points, so that memory does not grow with the steps. Averages use every record.
    private const int MostPoints = 400;
    private const int MostEpisodePoints = 10_000;

    // A longer θ would swamp the JSON.
    private const int MostKeptWeights = 100_000;

    /// <summary>
    /// Where the end of an episode is waited for, and neither the problem nor the user gives a limit.
    /// </summary>
    public const long UsualTimeLimit = 10_000;

    /// <summary>Curves of up to this many numbers in all are always kept in memory. More would slow a sweep that reads few.</summary>
    public const long FewNumbers = 1L << 21;

    /// <summary>So many are kept where a report will want them all, or where repeating runs is dear.</summary>
    public const long MostKeptNumbers = 1L << 24;

    /// <summary>The version that new plans have.</summary>
    public static string ThisRelease => typeof(Plan).Assembly.GetName().Version!.ToString(3);

    public required string Problem { get; init; }

    /// <summary>A hash of the problem's numbers, which tells problems of the same name apart.</summary>
    public required string Sha256 { get; init; }

    public required string Version { get; init; }

    /// <summary>The command line that repeats the experiment; empty unless the tool ran it.</summary>
    public required string Command { get; init; }

    /// <summary>The words of that command which name the problem, so that merging can load it again.</summary>
    public ImmutableArray<string> Source { get; init; } = [];

    public required int FeatureCount { get; init; }

    public required double Discount { get; init; }

    public required int Runs { get; init; }

    /// <summary>
    /// The length of a run. Here and in the curves, a step is an episode if it <see cref="CountsEpisodes"/>.
    /// </summary>
    public required long Steps { get; init; }

    public bool CountsEpisodes { get; init; }

    /// <summary>Their number in control, and otherwise null.</summary>
    public int? Actions { get; init; }

    /// <summary>The steps after which the engine cuts an episode off.</summary>
    public long? TimeLimit { get; init; }

    public ImmutableArray<KeptField> Kept { get; init; } = [];

    /// <summary>Null unless the true values are estimated.</summary>
    public MonteCarloError? MonteCarlo { get; init; }

    public required long Seed { get; init; }

    public required Sampling Sampling { get; init; }

    public required long RecordEvery { get; init; }

    public ImmutableArray<Metric> Metrics { get; init; } = [];

    public required ImmutableArray<Setting> Settings { get; init; }

    /// <summary>The names of the rules whose step size or c was chosen by pilot runs.</summary>
    public ImmutableArray<string> TunedRules { get; init; } = [];

    /// <summary>For each setting, the metrics at its closed-form fixed point. Empty with no closed form.</summary>
    public ImmutableArray<Dictionary<Metric, double>> References { get; init; } = [];

    /// <summary>For each setting, those of these metrics that its runs can approach from their start.</summary>
    public ImmutableArray<Metric[]> Reachable { get; init; } = [];

    public ImmutableArray<Finding> Warnings { get; init; } = [];

    public RankBy RankBy { get; init; }

    /// <summary>The number of further runs that score each algorithm's best setting.</summary>
    public int FreshRuns { get; init; }

    /// <summary>Where episodes start, if that is known and the same in all runs.</summary>
    public StartOfEpisodes? Start { get; init; }

    /// <summary>The targets whose mean each metric is; empty for a problem with one.</summary>
    public ImmutableArray<PlannedTarget> Targets { get; init; } = [];

    /// <summary>Whether the runs keep each target's own records. If not, those are had by repeating the runs.</summary>
    public bool KeepsTargets { get; init; }

    /// <summary>If not, a run's last θ is had by repeating it. Runs in lanes always keep it.</summary>
    public bool KeepsWeights { get; init; } = true;

    public int VectorLength => FeatureCount * (Actions ?? 1);

    /// <summary>The length of the θ that a run keeps. The mean over targets has none.</summary>
    public int WeightCount => Targets.IsEmpty && KeepsWeights ? VectorLength : 0;

    public bool HasRoomForWeights =>
        VectorLength <= MostKeptWeights && (long)VectorLength * Runs * Settings.Length <= MostKeptNumbers;

    /// <summary>The numbers of the kept fields at one point.</summary>
    public int KeptLength => Kept.Sum(each => each.Numbers);

    /// <summary>What a run's length counts.</summary>
    public string Unit => CountsEpisodes ? "episode" : "step";

    public Criterion Criterion => Criterion.Among(Metrics, RankBy);

    /// <summary>False if the runs keep only their first and last records. A curve is then had by repeating its runs.</summary>
    public bool KeepsCurves { get; init; } = true;

    /// <summary>How often a run is measured: at step 0, at each multiple of the distance, and at the end.</summary>
    public long Records => ((Steps - 1) / RecordEvery) + 2;

    /// <summary>How many numbers the curves of all runs would be.</summary>
    public long CurveNumbers =>
        (long)WholeCurveSteps().Length * Metrics.Length * Runs * Settings.Length * (KeepsTargets ? 1 + Targets.Length : 1);

    /// <summary>The same plan, keeping what there is room for.</summary>
    /// <param name="mostCurveNumbers">Above this, the runs keep no curves.</param>
    public Plan Keeping(long mostCurveNumbers)
    {
        // This rests on the experiment alone, so that its results have the same keys however it was run.
        long ofTargets = (long)Targets.Length * ((3 * Metrics.Length) + FeatureCount) * Runs * Settings.Length;
        Plan plan = this with { KeepsTargets = ofTargets is > 0 and <= MostKeptNumbers };
        return plan with { KeepsCurves = plan.CurveNumbers <= mostCurveNumbers || !Kept.IsEmpty };
    }

    /// <summary>The same runs of other settings, with only what scores them.</summary>
    public Plan Scoring(ImmutableArray<Setting> settings) =>
        this with { Settings = settings, KeepsCurves = false, KeepsTargets = false, Kept = [] };

    /// <summary>Where a field lies among the kept numbers of a point.</summary>
    public Range RangeOf(KeptField kept)
    {
        int first = Kept.TakeWhile(each => each != kept).Sum(each => each.Numbers);
        return first..(first + kept.Numbers);
    }

    public RecordTable NewTable(int runs) => new(runs, Metrics, CurveSteps().Length, WeightCount, KeptLength);

    /// <summary>The plan as one target's results read it. Its fixed points are not kept.</summary>
    public Plan OfTarget(int target) => this with
    {
        Discount = Targets[target].Gamma,
        Start = Targets[target].Start,
        References = [],
        Reachable = [],
        Targets = [],
        KeepsTargets = false,
    };

    /// <summary>
    /// The steps of the points that a run keeps. Control has none at 0, where there is no return yet.
    /// </summary>
    public long[] CurveSteps() => KeepsCurves ? WholeCurveSteps() : Actions is null ? [0, Steps] : [Steps];

    /// <summary>The steps of a whole curve's points.</summary>
    public long[] WholeCurveSteps()
    {
        long mostPoints = !Kept.IsEmpty ? Records : CountsEpisodes ? MostEpisodePoints : MostPoints;
        long recordsPerPoint = ((Records - 2) / mostPoints) + 1;
        long spacing = RecordEvery * recordsPerPoint;
        int pointsBeforeTheEnd = (int)((Steps - 1) / spacing) + 1;
        IEnumerable<long> before = Enumerable.Range(0, pointsBeforeTheEnd).Select(point => point * spacing);
        return [.. before.Skip(Actions is null ? 0 : 1), Steps];
    }
}
