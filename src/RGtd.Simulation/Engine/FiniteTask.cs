namespace RGtd.Simulation;

/// <summary>A finite problem under the engine.</summary>
internal sealed class FiniteTask : PredictionTask
{
    private readonly FiniteProblem _problem;
    private readonly Sampling _sampling;
    private readonly long _seed;
    private readonly Lazy<ProblemSampler> _sampler;

    public FiniteTask(FiniteProblem problem, Experiment experiment)
        : base(experiment)
    {
        _problem = problem;
        _sampling = experiment.Sampling!.Value;
        _seed = experiment.Seed;
        _sampler = new(() => new(problem, _sampling));
        Form = new(Moments.Of(problem)) { Family = new ProblemForms(problem) };
        Truth = BestFit.Of(problem, Form);
        InitialWeights = [.. experiment.InitialWeights ?? problem.InitialWeights];
        LargestReward = problem.Edges.Max(edge => Math.Abs(edge.Reward));
        ReachesItsForm = FollowsItsWeights && ProblemDiagnosis.GapsOf(problem) is null;
    }

    public override string Name => _problem.FullName;

    public override double Discount => _problem.Discount;

    public override ClosedForm Form { get; }

    public override BestFit? Truth { get; }

    public override double[] InitialWeights { get; }

    public override StartOfEpisodes? Start
    {
        get
        {
            if (!_problem.HasStartValue || _problem.Values.IsEmpty)
            {
                return null;
            }

            Column shares = _problem.Start.ToColumn();
            return new([.. _problem.FeatureMatrix.TransposedTimes(shares)], shares * _problem.Values.ToColumn());
        }
    }

    public override double LargestReward { get; }

    public override double[][] FeatureRows => _problem.FeatureRows;

    public override bool ReachesItsForm { get; }

    public override bool IsOnPolicy =>
        _problem.Edges.All(edge => _problem.Target[edge.State][edge.Action] == _problem.Behavior[edge.State][edge.Action]);

    public override IEnumerable<Finding> Warnings
    {
        get
        {
            IEnumerable<Finding> warnings = ProblemDiagnosis.Of(_problem, Form);
            return FollowsItsWeights ? warnings : warnings.Append(Catalogue.TrajectoriesIgnoreWeights());
        }
    }

    public override string Sha256 => ProblemHash.Of(_problem, InitialWeights);

    private bool FollowsItsWeights => _sampling == Sampling.Iid || !_problem.HasOwnDistribution;

    public override LaneSamples Draw(LaneLayout layout, StateFeatures? features) => (layout.Visits, _sampling) switch
    {
        ({ } visits, _) => new TargetSamples(_sampler.Value, features!, visits, layout),
        (_, Sampling.Iid) => new IidSamples(_sampler.Value, features!, _seed, layout),
        _ => new TrajectorySamples(_sampler.Value, features!, _seed, layout),
    };
}
