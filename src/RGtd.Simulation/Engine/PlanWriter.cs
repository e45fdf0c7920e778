namespace RGtd.Simulation;

/// <summary>Works out what can be known of an experiment before it runs: where its settings end, and what may go wrong.</summary>
/// <param name="experiment">The experiment, with its defaults filled in.</param>
/// <param name="taskSet">The tasks of its first run.</param>
internal sealed class PlanWriter(Experiment experiment, TaskSet taskSet, Plan outline)
{
    private readonly Algorithm[] _algorithms = [.. outline.Settings.Select(setting => setting.Algorithm).Distinct()];

    // Where the problem differs from run to run, so do its start and its fixed points.
    private readonly bool _isFixed = experiment.Draw is null;

    public Plan Write(CancellationToken cancellation)
    {
        ImmutableArray<Metric> metrics = Metrics();
        Outlook[] outlooks = OutlookOfEachTask(metrics, cancellation);
        var references = _algorithms.ToDictionary(each => each, each => MeanReference(each, outlooks));
        var reachable = _algorithms.ToDictionary(each => each, each => ReachableOnAll(each, outlooks));
        return outline with
        {
            Metrics = metrics,
            References = [.. outline.Settings.Select(setting => references[setting.Algorithm])],
            Reachable = [.. outline.Settings.Select(setting => reachable[setting.Algorithm])],
            MonteCarlo = metrics.Contains(Metric.ValueError) ? taskSet.Tasks[0].Sample?.MonteCarlo : null,
            Start = taskSet.Targets.IsEmpty ? StartOn(taskSet.Tasks[0]) : null,
            Targets = [.. taskSet.Targets.Zip(taskSet.Tasks, Planned)],
            Warnings = [.. Warnings(outlooks)],
        };
    }

    private static Dictionary<Metric, double> MeanReference(Algorithm algorithm, Outlook[] outlooks)
    {
        Dictionary<Metric, double>[] ofTasks = Array.ConvertAll(outlooks, outlook => outlook.References[algorithm]);
        IEnumerable<Metric> known = ofTasks[0].Keys.Where(metric => ofTasks.All(values => values.ContainsKey(metric)));
        return known.ToDictionary(metric => metric, metric => ofTasks.Average(values => values[metric]));
    }

    private static Metric[] ReachableOnAll(Algorithm algorithm, Outlook[] outlooks)
    {
        bool IsReachable(Metric metric) => outlooks.All(outlook => outlook.Reachable[algorithm].Contains(metric));
        return Array.FindAll(outlooks[0].Reachable[algorithm], IsReachable);
    }

    private Finding[] WarningsOf(Algorithm algorithm, PredictionTask task)
    {
        Finding[] ofRatio = algorithm.Variant.ReadsRatio || task.IsOnPolicy ? [] : [Catalogue.IgnoresRatio(algorithm)];
        if (!task.ReachesItsForm)
        {
            return ofRatio;
        }

        IEnumerable<Finding> ofPenalty =
            EquationDiagnosis.OfPenalty(task.Form, algorithm, experiment.Grid.LeavesC(algorithm));
        IEnumerable<Finding> ofTraces = EquationDiagnosis.OfTraces(task.Form, algorithm);
        return [.. ofPenalty, .. ofTraces, .. ofRatio, .. task.Judge.Warnings(algorithm)];
    }

    private StartOfEpisodes? StartOn(PredictionTask task) => _isFixed ? task.Start : null;

    private PlannedTarget Planned(FiniteProblem target, PredictionTask task) =>
        new(target.Name, target.Discount) { Start = StartOn(task) };

    private ImmutableArray<Metric> Metrics()
    {
        bool CanMeasure(Metric metric) => taskSet.Tasks.All(task =>
            task.MetricNorms.CanMeasure(metric, _algorithms)
            && (task.ReachesItsForm || metric != Metric.FixedPointDistance));
        Metric[] possible = [.. Enum.GetValues<Metric>().Where(CanMeasure)];
        if (experiment.Metrics.Select(Guard.Defined).Except(possible).ToArray() is [var impossible, ..])
        {
            string lacking = impossible switch
            {
                Metric.FixedPointDistance => "every rule's fixed point on these samples",
                Metric.Return or Metric.Length => "a backup",
                _ => "the true values",
            };
            throw new ArgumentException($"{impossible.ToName()} cannot be measured without {lacking}.");
        }

        return [.. possible.Where(metric => experiment.Metrics.Count == 0 || experiment.Metrics.Contains(metric))];
    }

    private Outlook[] OutlookOfEachTask(ImmutableArray<Metric> metrics, CancellationToken cancellation)
    {
        var outlooks = new Outlook[taskSet.Tasks.Length];
        void Look(int task) => outlooks[task] = OutlookOn(taskSet.Tasks[task], metrics);
        Workers.Do([.. Enumerable.Range(0, outlooks.Length)], Look, experiment.Threads, cancellation);
        return outlooks;
    }

    private Outlook OutlookOn(PredictionTask task, ImmutableArray<Metric> metrics)
    {
        bool hasReferences = _isFixed && task.ReachesItsForm;
        var references = _algorithms.ToDictionary(
            algorithm =>
                algorithm, algorithm => hasReferences ? task.MetricNorms.AtFixedPoint(algorithm, metrics) : []);
        Metric[] ReachableBy(Algorithm algorithm) =>
            [.. references[algorithm].Keys.Where(metric => task.Judge.CanReach(algorithm, metric))];

        IEnumerable<Finding> ofAlgorithms = _algorithms.SelectMany(algorithm => WarningsOf(algorithm, task)).Distinct();
        Finding[] gathered = [.. Catalogue.Gathered(ofAlgorithms, "algorithms")];
        return new(references, _algorithms.ToDictionary(each => each, ReachableBy), [.. task.Warnings], gathered);
    }

    private IEnumerable<Finding> Warnings(Outlook[] outlooks)
    {
        IEnumerable<Finding> OfTasks(Func<Outlook, IEnumerable<Finding>> some) => taskSet.Targets.IsEmpty
            ? some(outlooks[0])
            : Catalogue.OfTargets([.. taskSet.Targets.Zip(outlooks, (target, own) => (target.Name, some(own)))]);

        return
        [
            .. taskSet.Warnings,
            .. OfTasks(outlook => outlook.OfTask),
            .. Catalogue.OfUnusedLists(experiment.Grid),
            .. WarningsOfOwnRules().Distinct(),
            .. OfTasks(outlook => outlook.OfAlgorithms),
        ];
    }

    /// <summary>Users' rules may lose their start. Ours keep it.</summary>
    private IEnumerable<Finding> WarningsOfOwnRules() =>
        from algorithm in _algorithms
        where !algorithm.Rule.IsBuiltIn && taskSet.Tasks[0].InitialWeights.Any(weight => weight != 0)
        where StartProbe.LosesTheStart(algorithm, experiment.Steps)
        select Catalogue.DiscardsTheStart(algorithm.Name);

    /// <summary>What the closed forms of one task say of each algorithm, and their warnings.</summary>
    private sealed record Outlook(
        Dictionary<Algorithm, Dictionary<Metric, double>> References,
        Dictionary<Algorithm, Metric[]> Reachable,
        Finding[] OfTask,
        Finding[] OfAlgorithms);
}
