namespace RGtd.Simulation;

/// <summary>A user's simulator under the engine. One long trajectory stands in for the model that it lacks.</summary>
internal sealed class SimulatorTask : PredictionTask
{
    private const int ReferenceRows = 1_000_000;
    private const int ReferenceStarts = 100_000;

    private static readonly FormKind WithoutTraces = FormKind.WithoutTraces(Importance.All);

    private readonly Simulator _simulator;
    private readonly long _seed;
    private readonly PolicySums _reference;
    private readonly string? _obstacle;

    private SimulatorTask(Experiment experiment, PolicySums reference, ClosedForm form, CancellationToken cancellation)
        : base(experiment)
    {
        _simulator = experiment.Simulator!;
        _seed = experiment.Seed;
        _reference = reference;
        Form = form;
        InitialWeights = [.. experiment.InitialWeights ?? new double[_simulator.FeatureCount]];
        Sha256 = ProblemHash.Of(experiment, SimulatorWalk.Probe(_simulator));

        var monteCarlo = new MonteCarlo(_simulator, _seed, cancellation);
        Sample = monteCarlo.Estimate(experiment.Threads);
        _obstacle = monteCarlo.Obstacle;
    }

    /// <summary>Draws the trajectory and sums it. A fixed point with traces draws it again when asked for.</summary>
    public static SimulatorTask Create(Experiment experiment, CancellationToken cancellation)
    {
        Simulator simulator = experiment.Simulator!;
        TransitionLog trajectory = SimulatorSamples.Reference(simulator, experiment.Seed, ReferenceRows);
        var passes = new LogPasses(trajectory, progress: null, cancellation);
        PolicySums sums = PolicySums.Gather(passes, simulator.Discount, [new(trajectory.Target, [WithoutTraces])])[0];
        var forms = new LogForms(sums, Importance.All, cancellation) { LaterPasses = passes };
        return new(experiment, sums, forms.Form(TraceScheme.WithoutTraces), cancellation);
    }

    public override string Name => _simulator.Name;

    public override double Discount => _simulator.Discount;

    public override ClosedForm Form { get; }

    public override BestFit? Truth => null;

    public override ValueSample? Sample { get; }

    public override double[] InitialWeights { get; }

    public override StartOfEpisodes? Start
    {
        get
        {
            double[] features = SimulatorSamples.MeanStart(_simulator, _seed, ReferenceStarts);
            return new(features, features.AsColumn() * Form.SaddlePoint(Form.AutomaticC).Weights.ToColumn());
        }
    }

    public override double LargestReward => _reference.Steps.LargestReward;

    public override bool IsOnPolicy => _reference.Ratios.IsOnPolicy;

    public override IEnumerable<Finding> Warnings =>
    [
        Catalogue.EstimatedClosedForm(ReferenceRows),
        .. _obstacle is null ? [] : (Finding[])[Catalogue.NoTrueValues(Name, _obstacle)],
        .. LogDiagnosis.OfSteps(_reference),
        .. LogDiagnosis.OfReach(_reference, _reference.Moments[WithoutTraces], Form),
        .. EquationDiagnosis.Of(Form, unusedByDesign: 0),
    ];

    public override string Sha256 { get; }

    public override LaneSamples Draw(LaneLayout layout, StateFeatures? features) =>
        new SimulatorSamples(_simulator, _seed, layout);
}
