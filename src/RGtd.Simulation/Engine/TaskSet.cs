namespace RGtd.Simulation;

/// <summary>All that learns from one stream: a task for each target, or the one task of any other problem.</summary>
internal sealed class TaskSet : IExperimentTask
{
    // For targets: the problem whose stream they share.
    private readonly FiniteProblem? _whole;
    private readonly Lazy<Regions>? _regions;
    private readonly ImmutableArray<FiniteProblem> _learned = [];

    public TaskSet(PredictionTask task) => Tasks = [task];

    /// <param name="problem">A problem with targets, or one of them.</param>
    public TaskSet(FiniteProblem problem, Sampling sampling, Func<FiniteProblem, PredictionTask> taskOf)
    {
        _whole = problem.Whole ?? problem;
        _learned = problem.Whole is null ? problem.Targets : [problem];
        _regions = new(() => new(new(_whole, sampling), _learned));
        Targets = problem.Targets;
        Tasks = [.. _learned.Select(target => target.Naming(() => taskOf(target)))];
    }

    public PredictionTask[] Tasks { get; }

    /// <summary>The targets whose mean is the result; empty where there is only one task's own.</summary>
    public ImmutableArray<FiniteProblem> Targets { get; } = [];

    /// <summary>Whether the tasks each see a part of a stream, so that runs cannot keep step in lanes.</summary>
    public bool SharesAWalk => _whole is not null;

    public string Name => Targets.IsEmpty ? First.Name : _whole!.Name;

    public double Discount => Targets.IsEmpty ? First.Discount : _whole!.Discount;

    public int FeatureCount => First.FeatureCount;

    public string Sha256 =>
        _whole is null ? First.Sha256 : ProblemHash.Of(_whole, _learned, First.InitialWeights);

    /// <summary>What the reader of the whole problem's file noticed.</summary>
    public IEnumerable<Finding> Warnings => _whole?.Warnings ?? [];

    public IEnumerable<double> SquaredLengths => Tasks.Select(task => task.Form.Moments.Gram.Trace());

    private PredictionTask First => Tasks[0];

    /// <summary>The largest c shrinks no target by more than it would alone.</summary>
    public double AutomaticC(double traceDecay) => Tasks.Max(task => task.Form.AutomaticCFor(traceDecay));

    public Plan Complete(Plan outline, Experiment experiment, CancellationToken cancellation) =>
        new PlanWriter(experiment, this, outline).Write(cancellation);

    public KernelInfo KernelOf(Algorithm algorithm, LearnerOptions options) =>
        KernelPlanner.Plan(First.ViewOf(algorithm).RequestFor(algorithm, KernelShape.OwnStreams, options)).Info;

    /// <summary>Null unless it <see cref="SharesAWalk"/>.</summary>
    public SharedWalk? BeginWalk(long seed, int run) => _regions is null ? null : new(_regions.Value, seed, run);
}
