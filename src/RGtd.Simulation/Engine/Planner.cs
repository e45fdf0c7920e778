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
        IExperimentTask first = TasksOf(experiment, run: 0, cancellation);
        ImmutableArray<Setting> settings = experiment.Tuned ?? experiment.Expand(decay => first.AutomaticC(decay));

        // This plan refuses what is wrong before any pilot run is made.
        Plan plan = PlanOf(experiment, first, settings, cancellation);
        if (experiment.Tuned is null && plan.TunedRules.Length > 0)
        {
            var tuner = new Tuner(experiment.Grid, first.SquaredLengths.Max());
            settings = tuner.Choose(settings, tried => TryOut(experiment, first, tried, progress, cancellation));
            plan = PlanOf(experiment, first, settings, cancellation);
        }

        Validator.CheckPrecision(plan, first.SquaredLengths.Min());
        return Prepared(experiment, plan.Keeping(mostCurveNumbers), first);
    }

    /// <summary>What can repeat the runs of a stored plan.</summary>
    /// <param name="plan">The plan, whose rules must be loaded.</param>
    /// <param name="given">An experiment on its problem.</param>
    /// <exception cref="ArgumentException">The problem is another.</exception>
    public static PreparedExperiment Revive(Plan plan, Experiment given, CancellationToken cancellation)
    {
        // The plan knows how the problem was put to use.
        Experiment experiment = given with
        {
            Seed = plan.Seed,
            Sampling = plan.Sampling,
            Episodes = plan.CountsEpisodes ? plan.Steps : null,
            Grid = plan.Actions is null ? given.Grid : given.Grid with { Backups = [Backup.Sampled] },
        };
        Validator.Check(experiment);
        IExperimentTask first = TasksOf(experiment, run: 0, cancellation);
        return first.Sha256 == plan.Sha256 && first.FeatureCount == plan.FeatureCount
            ? Prepared(experiment, plan, first)
            : throw new ArgumentException($"{first.Name} is not the problem that the shards were run on.");
    }

    private static Plan PlanOf(
        Experiment experiment, IExperimentTask task, ImmutableArray<Setting> settings, CancellationToken cancellation)
    {
        Algorithm[] algorithms = [.. settings.Select(setting => setting.Algorithm).Distinct()];
        bool choosesAmongSettings = settings.Length > algorithms.DistinctBy(algorithm => algorithm.Method).Count();
        var outline = new Plan
        {
            Problem = task.Name,
            Sha256 = task.Sha256,
            Version = Plan.ThisRelease,
            Command = experiment.Command,
            Source = experiment.Source,
            FeatureCount = task.FeatureCount,
            Discount = task.Discount,
            Runs = experiment.Runs,
            Steps = experiment.Episodes ?? experiment.Steps,
            CountsEpisodes = experiment.Episodes is not null,
            Seed = experiment.Seed,
            Sampling = experiment.Sampling!.Value,
            RecordEvery = experiment.RecordEvery!.Value,
            Settings = settings,
            TunedRules = [.. algorithms.Where(experiment.Grid.LeavesOpen).Select(each => each.Name).Distinct()],
            RankBy = experiment.RankBy,
            FreshRuns = experiment.FreshRuns ?? (choosesAmongSettings ? experiment.Runs : 0),
        };

        Plan plan = task.Complete(outline, experiment, cancellation);
        KeptField FieldNamed(string name) =>
            KeptField.Of(name, algorithms.Select(each => each.Variant), plan.VectorLength);
        plan = plan with
        {
            Kept = [.. experiment.Keep.Distinct().Select(FieldNamed)],
            KeepsWeights = task is TaskSet || plan.HasRoomForWeights,
        };
        Validator.Check(plan);
        return plan;
    }

    /// <summary>Makes the pilot runs. What the experiment records has no say in their score.</summary>
    private static (RunRecord[][], Criterion) TryOut(
        Experiment experiment,
        IExperimentTask first,
        ImmutableArray<Setting> candidates,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        Experiment pilot = experiment with
        {
            Runs = Tuner.Runs,
            Steps = Math.Min(experiment.Steps, Tuner.MostSteps),
            Episodes = experiment.Episodes > Tuner.MostEpisodes ? Tuner.MostEpisodes : experiment.Episodes,
            RecordEvery = null,
            Metrics = [],
            Keep = [],
        };
        Plan whole = PlanOf(pilot.WithDefaults(), first, candidates, cancellation);
        Plan plan = whole.Scoring(candidates) with { Metrics = [whole.Criterion.Metric] };
        PreparedExperiment prepared = Prepared(pilot, plan, first);
        return (prepared.Run(plan, Tuner.FirstRun, Tuner.Runs, progress, cancellation), plan.Criterion);
    }

    private static PreparedExperiment Prepared(Experiment experiment, Plan plan, IExperimentTask first)
    {
        LearnerOptions options = experiment.Options;
        Algorithm[] algorithms = [.. plan.Settings.Select(setting => setting.Algorithm).Distinct()];
        return new()
        {
            Plan = plan,
            TasksOf = run => experiment.Draw is null ? first : TasksOf(experiment, run, CancellationToken.None),
            First = first,
            KeepsRunsApart = experiment.Draw is not null || first is TaskSet { SharesAWalk: true },
            Columns = [.. algorithms.SelectMany(algorithm => KernelPlanner.ColumnsOf(algorithm, options)).Distinct()],
            Options = options,
            Kernels = algorithms.ToDictionary(algorithm => algorithm, algorithm => first.KernelOf(algorithm, options)),
            Threads = experiment.Threads ?? Environment.ProcessorCount,
            SettingsInLanes = experiment.SettingsInLanes,
        };
    }

    private static IExperimentTask TasksOf(Experiment experiment, int run, CancellationToken cancellation)
    {
        FiniteProblem? own = experiment.Problem is null ? null : ProblemOf(experiment, experiment.Problem, run);
        if (experiment.HasAgents)
        {
            return new AgentTask(experiment, own, cancellation);
        }

        if (own is null)
        {
            return new TaskSet(SimulatorTask.Create(experiment, cancellation));
        }

        PredictionTask TaskOf(FiniteProblem problem)
        {
            cancellation.ThrowIfCancellationRequested();
            return new FiniteTask(problem, experiment);
        }

        return own is { Targets: [], Whole: null }
            ? new TaskSet(TaskOf(own))
            : new TaskSet(own, experiment.Sampling!.Value, TaskOf);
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
