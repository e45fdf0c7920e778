using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>Works out what can be known of an experiment before it runs: where its settings end, and what may go wrong.</summary>
/// <param name="experiment">The experiment, with its defaults filled in.</param>
/// <param name="ensemble">The stages of its first run.</param>
/// <param name="settings">Its settings.</param>
internal sealed class PlanWriter(Experiment experiment, Ensemble ensemble, ImmutableArray<Setting> settings)
{
    private readonly Algorithm[] _algorithms = [.. settings.Select(setting => setting.Algorithm).Distinct()];

    // Where the problem differs from run to run, so do its start and its fixed points.
    private readonly bool _isFixed = experiment.Draw is null;

    public Plan Write(CancellationToken cancellation)
    {
        ImmutableArray<Metric> metrics = Metrics();
        Outlook[] outlooks = OutlookOfEachStage(metrics, cancellation);
        var references = _algorithms.ToDictionary(each => each, each => MeanReference(each, outlooks));
        var reachable = _algorithms.ToDictionary(each => each, each => ReachableOnAll(each, outlooks));
        bool choosesAmongSettings = settings.Length > _algorithms.DistinctBy(algorithm => algorithm.Name).Count();
        return new()
        {
            Problem = ensemble.Name,
            Fingerprint = ensemble.Fingerprint,
            Version = Plan.ThisRelease,
            Command = experiment.Command,
            Source = experiment.Source,
            FeatureCount = ensemble.FeatureCount,
            Discount = ensemble.Discount,
            Runs = experiment.Runs,
            Steps = experiment.Steps,
            Seed = experiment.Seed,
            Sampling = experiment.Sampling!.Value,
            RecordEvery = experiment.RecordEvery!.Value,
            Metrics = metrics,
            Settings = settings,
            References = [.. settings.Select(setting => references[setting.Algorithm])],
            Reachable = [.. settings.Select(setting => reachable[setting.Algorithm])],
            RankBy = experiment.RankBy,
            FreshRuns = experiment.FreshRuns ?? (choosesAmongSettings ? experiment.Runs : 0),
            Start = ensemble.Targets.IsEmpty ? StartOn(ensemble.Stages[0]) : null,
            Targets = [.. ensemble.Targets.Zip(ensemble.Stages, Planned)],
            Warnings = [.. Warnings(outlooks)],
        };
    }

    private static Dictionary<Metric, double> MeanReference(Algorithm algorithm, Outlook[] outlooks)
    {
        Dictionary<Metric, double>[] ofStages = Array.ConvertAll(outlooks, outlook => outlook.References[algorithm]);
        IEnumerable<Metric> known = ofStages[0].Keys.Where(metric => ofStages.All(values => values.ContainsKey(metric)));
        return known.ToDictionary(metric => metric, metric => ofStages.Average(values => values[metric]));
    }

    private static Metric[] ReachableOnAll(Algorithm algorithm, Outlook[] outlooks)
    {
        bool IsReachable(Metric metric) => outlooks.All(outlook => outlook.Reachable[algorithm].Contains(metric));
        return Array.FindAll(outlooks[0].Reachable[algorithm], IsReachable);
    }

    private static IEnumerable<Warning> WarningsOf(Algorithm algorithm, Stage stage) =>
    [
        .. EquationDiagnosis.OfPenalty(stage.Subject.Form, algorithm),
        .. EquationDiagnosis.OfTraces(stage.Subject.Form, algorithm),
        .. algorithm.Variant.ReadsRatio || stage.Subject.IsOnPolicy ? [] : (Warning[])[Catalogue.IgnoresRatio(algorithm)],
        .. stage.Judge.Warnings(algorithm),
    ];

    private StartOfEpisodes? StartOn(Stage stage) => _isFixed ? stage.Subject.Start : null;

    private PlannedTarget Planned(FiniteProblem target, Stage stage) =>
        new(target.Name, target.Discount) { Start = StartOn(stage) };

    private ImmutableArray<Metric> Metrics()
    {
        bool CanMeasure(Metric metric) => ensemble.Stages.All(stage => stage.Meter.CanMeasure(metric, _algorithms));
        Metric[] possible = [.. Enum.GetValues<Metric>().Where(CanMeasure)];
        if (experiment.Metrics.Select(Guard.Defined).Except(possible).ToArray() is [var impossible, ..])
        {
            string lacking = impossible == Metric.FixedPointDistance ? "every rule's fixed point" : "the true values";
            throw new ArgumentException($"{impossible.ToName()} cannot be measured without {lacking}.");
        }

        return [.. possible.Where(metric => experiment.Metrics.Count == 0 || experiment.Metrics.Contains(metric))];
    }

    private Outlook[] OutlookOfEachStage(ImmutableArray<Metric> metrics, CancellationToken cancellation)
    {
        var outlooks = new Outlook[ensemble.Stages.Length];
        void Look(int stage) => outlooks[stage] = OutlookOn(ensemble.Stages[stage], metrics);
        Workers.Do([.. Enumerable.Range(0, outlooks.Length)], Look, experiment.Threads, cancellation);
        return outlooks;
    }

    private Outlook OutlookOn(Stage stage, ImmutableArray<Metric> metrics)
    {
        var references = _algorithms.ToDictionary(each => each, each => _isFixed ? stage.Meter.AtFixedPoint(each, metrics) : []);
        Metric[] ReachableBy(Algorithm algorithm) => stage.Subject.FollowsItsWeights
            ? [.. references[algorithm].Keys.Where(metric => stage.Judge.CanReach(algorithm, metric))]
            : [];

        IEnumerable<Warning> ofAlgorithms = _algorithms.SelectMany(algorithm => WarningsOf(algorithm, stage)).Distinct();
        Warning[] gathered = [.. Catalogue.Gathered(ofAlgorithms, "algorithms")];
        return new(references, _algorithms.ToDictionary(each => each, ReachableBy), [.. stage.Subject.Warnings], gathered);
    }

    private IEnumerable<Warning> Warnings(Outlook[] outlooks)
    {
        IEnumerable<Warning> OfStages(Func<Outlook, IEnumerable<Warning>> some) => ensemble.Targets.IsEmpty
            ? some(outlooks[0])
            : Catalogue.OfTargets([.. ensemble.Targets.Zip(outlooks, (target, outlook) => (target.Name, some(outlook)))]);

        double leastSquaredLength = ensemble.Stages.Min(stage => stage.Subject.Form.Moments.Gram.Trace());
        return
        [
            .. ensemble.Warnings,
            .. OfStages(outlook => outlook.OfSubject),
            .. Catalogue.OfUnusedLists(experiment.Grid),
            .. Catalogue.StepsTooSmall(settings, experiment.Steps, leastSquaredLength),
            .. WarningsOfOwnRules().Distinct(),
            .. OfStages(outlook => outlook.OfAlgorithms),
        ];
    }

    /// <summary>What users' rules may get wrong on this experiment. Ours keep their start, and read no count.</summary>
    private IEnumerable<Warning> WarningsOfOwnRules()
    {
        const long ExactInSingle = 1 << 24;
        bool hasStart = ensemble.Stages[0].Subject.InitialWeights.Any(weight => weight != 0);
        foreach (Algorithm algorithm in _algorithms.Where(algorithm => !algorithm.Rule.IsBuiltIn))
        {
            if (hasStart && StartProbe.LosesTheStart(algorithm, experiment.Steps))
            {
                yield return Catalogue.DiscardsTheStart(algorithm.Name);
            }

            bool readsCount = algorithm.Variant.Columns.Contains(StepColumn.Count);
            if (readsCount && algorithm.Precision == Precision.Single && experiment.Steps > ExactInSingle)
            {
                yield return Catalogue.CountIsRounded(algorithm.Name, ExactInSingle);
            }
        }
    }

    /// <summary>What the closed forms of one stage say of each algorithm, and their warnings.</summary>
    private sealed record Outlook(
        Dictionary<Algorithm, Dictionary<Metric, double>> References,
        Dictionary<Algorithm, Metric[]> Reachable,
        Warning[] OfSubject,
        Warning[] OfAlgorithms);
}
