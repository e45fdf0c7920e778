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

    public required long Steps { get; init; }

    public required long Seed { get; init; }

    public required Sampling Sampling { get; init; }

    public required long RecordEvery { get; init; }

    public required ImmutableArray<Metric> Metrics { get; init; }

    public required ImmutableArray<Setting> Settings { get; init; }

    /// <summary>The names of the rules whose step size or c was chosen by pilot runs.</summary>
    public ImmutableArray<string> TunedRules { get; init; } = [];

    /// <summary>For each setting, the metrics at its closed-form fixed point.</summary>
    public required ImmutableArray<Dictionary<Metric, double>> References { get; init; }

    /// <summary>For each setting, those of these metrics that its runs can approach from their start.</summary>
    public required ImmutableArray<Metric[]> Reachable { get; init; }

    public required ImmutableArray<Finding> Warnings { get; init; }

    public RankBy RankBy { get; init; }

    /// <summary>The number of further runs that score each algorithm's best setting.</summary>
    public int FreshRuns { get; init; }

    /// <summary>Where episodes start, if that is known and the same in all runs.</summary>
    public StartOfEpisodes? Start { get; init; }

    /// <summary>The targets whose mean each metric is; empty for a problem with one.</summary>
    public ImmutableArray<PlannedTarget> Targets { get; init; } = [];

    /// <summary>Whether the runs keep each target's own records. If not, those are had by repeating the runs.</summary>
    public bool KeepsTargets { get; init; }

    /// <summary>The length of a run's θ. The mean over targets has none.</summary>
    public int WeightCount => Targets.IsEmpty ? FeatureCount : 0;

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
        return plan with { KeepsCurves = plan.CurveNumbers <= mostCurveNumbers };
    }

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

    /// <summary>The steps of the points that a run keeps, from 0 to the last.</summary>
    public long[] CurveSteps() => KeepsCurves ? WholeCurveSteps() : [0, Steps];

    /// <summary>The steps of a whole curve's points.</summary>
    public long[] WholeCurveSteps()
    {
        long recordsPerPoint = ((Records - 2) / MostPoints) + 1;
        long spacing = RecordEvery * recordsPerPoint;
        int pointsBeforeTheEnd = (int)((Steps - 1) / spacing) + 1;
        return [.. Enumerable.Range(0, pointsBeforeTheEnd).Select(point => point * spacing), Steps];
    }
}
