using RGtd.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>Turns an experiment into a job: it checks it, solves its problem, and expands its settings.</summary>
internal static class Planner
{
    public static Job Prepare(Experiment given, CancellationToken cancellation)
    {
        Validator.Check(given);
        Experiment experiment = given.WithDefaults();
        Subject subject = SubjectOf(experiment, cancellation);
        ImmutableArray<Setting> settings = experiment.Grid.ExpandWith(decay => subject.Form.AutomaticCFor(decay));

        var options = new LearnerOptions
        {
            Kernel = experiment.Kernel,
            VectorBits = experiment.VectorBits,
            InitialWeights = subject.InitialWeights,
        };
        KernelInfo kernel = KernelRegistry.Select(settings[0].Algorithm, subject.FeatureCount, KernelShape.OwnStreams, options).Info;

        bool withDistance = settings.Select(setting => setting.Algorithm).Distinct().All(subject.Form.KnowsFixedPoint);
        var meter = new Meter(subject.Form, subject.Truth, withDistance);
        var judge = new DivergenceJudge(subject, meter);
        Plan plan = Describe(experiment, subject, settings, meter, judge);
        Validator.CheckMemory(plan);
        return new()
        {
            Plan = plan,
            Subject = subject,
            Meter = meter,
            Judge = judge,
            Options = options,
            Kernel = kernel,
            Threads = experiment.Threads ?? Environment.ProcessorCount,
        };
    }

    private static Subject SubjectOf(Experiment experiment, CancellationToken cancellation) =>
        experiment.Problem is { } problem
            ? new ProblemSubject(problem, experiment.Sampling!.Value, experiment.Seed)
            : new SimulatorSubject(experiment.Simulator!, experiment.Seed, cancellation);

    private static Plan Describe(
        Experiment experiment, Subject subject, ImmutableArray<Setting> settings, Meter meter, DivergenceJudge judge)
    {
        IEnumerable<Warning> ofAlgorithms = settings
            .Select(setting => setting.Algorithm)
            .Distinct()
            .SelectMany(algorithm => EquationDiagnosis.OfPenalty(subject.Form, algorithm)
                .Concat(EquationDiagnosis.OfTraces(subject.Form, algorithm))
                .Concat(algorithm.Variant.ReadsRatio || subject.IsOnPolicy ? [] : [Catalogue.IgnoresRatio(algorithm)])
                .Concat(judge.Warnings(algorithm)));
        IEnumerable<Warning> ofGrid = experiment.Grid.UnusedParameters().Select(Catalogue.UnusedParameter);
        return new()
        {
            Problem = subject.Name,
            Fingerprint = subject.Fingerprint,
            Version = typeof(Planner).Assembly.GetName().Version!.ToString(3),
            Command = experiment.Speller?.Invoke(experiment) ?? "",
            FeatureCount = subject.FeatureCount,
            Discount = subject.Discount,
            Runs = experiment.Runs,
            Steps = experiment.Steps,
            Seed = experiment.Seed,
            Sampling = experiment.Sampling!.Value,
            RecordEvery = experiment.RecordEvery!.Value,
            Metrics = meter.Metrics,
            Settings = settings,
            References = [.. settings.Select(setting => meter.AtFixedPoint(setting.Algorithm))],
            Warnings = [.. subject.Warnings, .. ofGrid, .. ofAlgorithms.Distinct()],
        };
    }
}
