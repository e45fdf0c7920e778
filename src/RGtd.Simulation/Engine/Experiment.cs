namespace RGtd.Simulation;

/// <summary>
/// Settings × runs on one problem. All settings of a run see the same samples. A run's result depends only on the seed,
/// its number and its own setting: not on threads, vector width, or which other settings and runs there are.
/// </summary>
public sealed partial record Experiment
{
    /// <summary>
    /// An experiment on a finite problem. If that has <see cref="FiniteProblem.Targets"/>, each has learners of its own, and
    /// a metric is the mean of theirs.
    /// </summary>
    public Experiment(FiniteProblem problem) => Problem = problem ?? throw new ArgumentNullException(nameof(problem));

    /// <summary>
    /// An experiment on a simulator. If that has actions, it is on control. If not, the value error is measured against
    /// Monte Carlo returns, and with dense features RMSPBE against the closed form of one long trajectory.
    /// </summary>
    public Experiment(Simulator simulator) => Simulator = simulator ?? throw new ArgumentNullException(nameof(simulator));

    /// <summary>An experiment in which each run draws a problem of its own, such as with other features.</summary>
    /// <param name="draw">
    /// Makes a problem, with all chance from its argument. Calls may be concurrent. Every problem must have the same
    /// discount, number of features and targets.
    /// </param>
    /// <remarks>The name, the warnings and the automatic c are those of the first run's problem.</remarks>
    public static Experiment OnDrawnProblems(Func<Random, FiniteProblem> draw) =>
        new((draw ?? throw new ArgumentNullException(nameof(draw)))(new SplitMix(0))) { Draw = draw };

    /// <summary>The metrics to record. The default is all that the problem and the rules allow.</summary>
    public IReadOnlyList<Metric> Metrics { get; init; } = [];

    /// <summary>The settings. Where it has no step size or no c, pilot runs choose them.</summary>
    public SettingGrid Grid { get; init; } = new();

    /// <summary>The number of runs of each setting.</summary>
    public int Runs { get; init; } = 30;

    /// <summary>The number of updates in a run.</summary>
    public long Steps { get; init; } = 100_000;

    /// <summary>The number of episodes in a run, in place of <see cref="Steps"/>. Each then has a record.</summary>
    public long? Episodes { get; init; }

    /// <summary>
    /// In control or with <see cref="Episodes"/>: the steps after which an episode is cut off. The default is the
    /// problem's own limit, or else 10,000.
    /// </summary>
    public long? TimeLimit { get; init; }

    /// <summary>Fields of the rules, such as <c>theta</c>, to keep for each run at each record.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];

    /// <summary>The seed of the samples.</summary>
    public long Seed { get; init; }

    /// <summary>How states are drawn. The default is independently, except for a simulator or if any setting has traces.</summary>
    /// <remarks>Set it to compare the results of experiments with different grids.</remarks>
    public Sampling? Sampling { get; init; }

    /// <summary>
    /// The updates or episodes between records. The default is a hundredth of the steps, or one episode.
    /// </summary>
    public long? RecordEvery { get; init; }

    /// <summary>The most threads to use. The default is one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Which kernel to run on. Both give the same numbers.</summary>
    public KernelChoice Kernel { get; init; }

    /// <summary>
    /// θ at the start of every run. The default is the problem's own, or zeros. In control it serves each action.
    /// </summary>
    public IReadOnlyList<double>? InitialWeights { get; init; }

    /// <summary>How <see cref="ExperimentResult.Best"/> is chosen. The default is by the average error.</summary>
    public RankBy RankBy { get; init; }

    /// <summary>
    /// The number of further runs, with fresh seeds, that score each algorithm's best setting. The default is
    /// <see cref="Runs"/>, or 0 where no algorithm has more than one setting.
    /// </summary>
    public int? FreshRuns { get; init; }

    internal FiniteProblem? Problem { get; }

    internal Simulator? Simulator { get; }

    /// <summary>The hash of the file that the simulator was compiled from, if it was.</summary>
    internal string? SourceHash { get; init; }

    internal bool IsControl => Simulator?.HasActions ?? (Grid.AsksForControl || Problem!.ControlTimeLimit is not null);

    /// <summary>Whether it is an <see cref="AgentTask"/>.</summary>
    internal bool HasAgents => IsControl
        || Episodes is not null
        || Simulator is { HasIndices: true } or { FeatureCount: > Limits.LogFeatures };

    /// <summary>Draws each run's problem; null where all have the same.</summary>
    internal Func<Random, FiniteProblem>? Draw
    {
        get => field ?? Problem?.Redraw;
        init;
    }

    /// <summary>The settings of the grid after tuning, where that has been done already.</summary>
    internal ImmutableArray<Setting>? Tuned { get; init; }

    internal int? VectorBits { get; init; }

    internal bool? SettingsInLanes { get; init; }

    /// <summary>Whether rules may learn in the eigenbasis of B. Only tests say no.</summary>
    internal bool MayRotate { get; init; } = true;

    internal LearnerOptions Options => new() { Kernel = Kernel, VectorBits = VectorBits };

    /// <inheritdoc cref="Plan.Command"/>
    internal string Command { get; init; } = "";

    /// <inheritdoc cref="Plan.Source"/>
    internal ImmutableArray<string> Source { get; init; } = [];

    /// <summary>An algorithm that needs consecutive steps, if there is one.</summary>
    internal Algorithm? Remembering => Algorithms.FirstOrDefault(algorithm => algorithm.Variant.Remembers);

    /// <summary>Whether some settings would be sampled otherwise by default, were the others left out.</summary>
    internal bool SamplingFollowsOtherSettings => Sampling is null
        && !HasAgents
        && Problem is { PrefersTrajectories: false }
        && Algorithms.Select(algorithm => algorithm.Variant.Remembers).Distinct().Count() > 1;

    /// <summary>The algorithms, for questions that do not depend on c.</summary>
    private IEnumerable<Algorithm> Algorithms => Expand(automaticC: _ => 1).Select(each => each.Algorithm).Distinct();

    /// <summary>The settings of the grid, with stand-ins for what it leaves open.</summary>
    internal ImmutableArray<Setting> Expand(Func<double, double?> automaticC)
    {
        SettingGrid grid = Grid with { StepSizes = [.. Grid.StepSizes.DefaultIfEmpty(Tuner.PaperStepSize)] };
        return grid.ExpandWith(automaticC, IsControl ? Backup.Expected : null);
    }

    /// <summary>The same experiment, with the defaults that need no runs filled in.</summary>
    internal Experiment WithDefaults()
    {
        bool needsTrajectories =
            HasAgents || Problem is null or { PrefersTrajectories: true } || Remembering is not null;
        return this with
        {
            Sampling = Sampling ?? (needsTrajectories ? Simulation.Sampling.Trajectory : Simulation.Sampling.Iid),
            RecordEvery = Math.Min(Episodes ?? Steps, RecordEvery ?? (Episodes is null ? Math.Max(1, Steps / 100) : 1)),
        };
    }
}
