namespace RGtd.Simulation;

/// <summary>Prepares an experiment: it checks it, solves its problem, and expands its settings.</summary>
internal static class Planner
{
    /// <param name="mostCurveNumbers">Above this, the runs keep no curves.</param>
    /// <param name="progress">Gets that of the pilot runs.</param>
    public static PreparedExperiment Prepare(
        Experiment given, long mostCurveNumbers, IProgress<double>? progress, CancellationToken cancellation)
    {
        Validator.Check(given);
        Experiment experiment = given.WithDefaults();
        TaskSet first = TasksOf(experiment, run: 0, cancellation);

        // The largest c shrinks no target by more than it would alone.
        double? AutomaticC(double decay) => first.Tasks.Max(task => task.Form.AutomaticCFor(decay));
        ImmutableArray<Setting> settings = experiment.Tuned ?? experiment.Expand(AutomaticC);

        // This plan refuses what is wrong before any pilot run is made.
        Plan plan = new PlanWriter(experiment, first, settings).Write(cancellation);
        Validator.Check(plan);
        if (experiment.Tuned is null && plan.TunedRules.Length > 0)
        {
            var tuner = new Tuner(experiment.Grid, first.Tasks.Max(task => task.SquaredLength));
            settings =
                tuner.Choose(settings, candidates => TryOut(experiment, first, candidates, progress, cancellation));
            plan = new PlanWriter(experiment, first, settings).Write(cancellation);
        }

        Validator.CheckPrecision(plan, first.Tasks.Min(task => task.SquaredLength));
        return Prepared(experiment, plan.Keeping(mostCurveNumbers), first);
    }

    /// <summary>What can repeat the runs of a stored plan.</summary>
    /// <param name="plan">The plan, whose rules must be loaded.</param>
    /// <param name="given">An experiment on its problem.</param>
    /// <exception cref="ArgumentException">The problem is another.</exception>
    public static PreparedExperiment Revive(Plan plan, Experiment given, CancellationToken cancellation)
    {
        Validator.Check(given);
        Experiment experiment = given with { Seed = plan.Seed, Sampling = plan.Sampling };
        TaskSet first = TasksOf(experiment, run: 0, cancellation);
        return first.Sha256 == plan.Sha256 && first.FeatureCount == plan.FeatureCount
            ? Prepared(experiment, plan, first)
            : throw new ArgumentException($"{first.Name} is not the problem that the shards were run on.");
    }

    /// <summary>Makes the pilot runs. What the experiment records has no say in their score.</summary>
    private static (RunRecord[][], Criterion) TryOut(
        Experiment experiment,
        TaskSet first,
        ImmutableArray<Setting> candidates,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        long steps = Math.Min(experiment.Steps, Tuner.MostSteps);
        Experiment pilot =
            (experiment with { Runs = Tuner.Runs, Steps = steps, RecordEvery = null, Metrics = [] }).WithDefaults();
        Plan whole = new PlanWriter(pilot, first, candidates).Write(cancellation);
        Plan plan = whole with { Metrics = [whole.Criterion.Metric], KeepsCurves = false };
        Validator.Check(plan);
        PreparedExperiment prepared = Prepared(pilot, plan, first);
        return (prepared.Run(plan, Tuner.FirstRun, Tuner.Runs, progress, cancellation), plan.Criterion);
    }

    private static PreparedExperiment Prepared(Experiment experiment, Plan plan, TaskSet first)
    {
        LearnerOptions options = experiment.Options;
        Algorithm[] algorithms = [.. plan.Settings.Select(setting => setting.Algorithm).Distinct()];
        KernelPlan KernelOf(Algorithm algorithm) =>
            KernelPlanner.Plan(first.Tasks[0].ViewOf(algorithm).RequestFor(algorithm, KernelShape.OwnStreams, options));
        return new()
        {
            Plan = plan,
            TasksOf = run => experiment.Draw is null ? first : TasksOf(experiment, run, CancellationToken.None),
            KeepsRunsApart = experiment.Draw is not null || first.SharesAWalk,
            Columns = [.. algorithms.SelectMany(algorithm => KernelPlanner.ColumnsOf(algorithm, options)).Distinct()],
            Options = options,
            Kernels = algorithms.ToDictionary(algorithm => algorithm, KernelOf),
            Threads = experiment.Threads ?? Environment.ProcessorCount,
            SettingsInLanes = experiment.SettingsInLanes,
        };
    }

    private static TaskSet TasksOf(Experiment experiment, int run, CancellationToken cancellation)
    {
        if (experiment.Problem is null)
        {
            return new(SimulatorTask.Create(experiment, cancellation));
        }

        PredictionTask TaskOf(FiniteProblem problem)
        {
            cancellation.ThrowIfCancellationRequested();
            return new FiniteTask(problem, experiment);
        }

        FiniteProblem own = ProblemOf(experiment, experiment.Problem, run);
        return own is { Targets: [], Whole: null } ? new(TaskOf(own)) : new(own, experiment.Sampling!.Value, TaskOf);
    }

    private static FiniteProblem ProblemOf(Experiment experiment, FiniteProblem model, int run)
    {
        // The streams of the steps are numbered from 0 up, and −1 is a simulator's long trajectory.
        FiniteProblem own = experiment.Draw?.Invoke(new SplitMix(SplitMix.Key(experiment.Seed, -2 - run))) ?? model;
        if (own.FeatureCount != model.FeatureCount || own.Discount != model.Discount)
        {
            throw new ArgumentException(Invariant($"The problem of run {run} has another discount or number of features."));
        }

        static IEnumerable<(string, double)> TargetsOf(FiniteProblem problem) =>
            problem.Targets.Select(target => (target.Name, target.Discount));
        return TargetsOf(own).SequenceEqual(TargetsOf(model))
            ? own
            : throw new ArgumentException(Invariant($"The problem of run {run} has other targets."));
    }
}
