namespace RGtd.Simulation;

/// <summary>
/// A problem on which each learner has a stream of its own: for control, for sparse features, or for runs that are
/// counted in episodes. It has no closed form.
/// </summary>
internal sealed class AgentTask : IExperimentTask
{
    // With no closed form to go by, this stands for a c that shrinks nothing.
    private const double LargeC = 1e6;

    // Values in control may be sums of a great many rewards, so they get more room than the judge gives to predictions.
    private const double Explosion = 1e12;

    private const int MostPolicyStates = 1000;

    private readonly FiniteProblem? _problem;
    private readonly (FeatureEntries Features, DrawnStep Step)[] _probe;

    /// <param name="problem">Null for the experiment's simulator.</param>
    public AgentTask(Experiment experiment, FiniteProblem? problem, CancellationToken cancellation)
    {
        _problem = problem;
        Simulator = problem is null ? experiment.Simulator! : FiniteSimulation.Of(problem, experiment.IsControl);
        _probe = SimulatorWalk.Probe(Simulator);
        Truth = Simulator.HasActions ? null : problem is null ? Estimated(experiment, cancellation) : Exact(problem);

        // Weights for one state's features serve for each of its actions.
        double[] given = [.. experiment.InitialWeights ?? problem?.InitialWeights ?? []];
        int copies = given.Length == FeatureCount ? Simulator.ActionCount : 1;
        InitialWeights =
            given.Any(weight => weight != 0) ? [.. Enumerable.Repeat(given, copies).SelectMany(own => own)] : null;

        IEnumerable<double> sizes = _probe.Select(each => each.Step.Reward).Concat(given).Concat(Truth?.Values ?? []);
        Limit = (Truth is null ? Explosion : DivergenceJudge.Explosion) * Math.Max(1, sizes.Max(Math.Abs));
        Sha256 = problem is null ? ProblemHash.Of(experiment, _probe) : ProblemHash.Of(problem, given);
    }

    public Simulator Simulator { get; }

    /// <summary>Null in control.</summary>
    public ValueSample? Truth { get; }

    /// <summary>θ₀ as [action][feature]; null for zeros.</summary>
    public double[]? InitialWeights { get; }

    /// <summary>The most that a value can be in a run that has not diverged.</summary>
    public double Limit { get; }

    public string Name => Simulator.Name;

    public string Sha256 { get; }

    public double Discount => Simulator.Discount;

    public int FeatureCount => Simulator.FeatureCount;

    public IEnumerable<double> SquaredLengths =>
        [_probe.Average(each => each.Features.Values.Sum(value => value * value))];

    /// <summary>Whether a policy can be given for every state.</summary>
    public bool IsFinite => _problem is not null;

    public double AutomaticC(double traceDecay) => LargeC;

    public KernelInfo KernelOf(Algorithm algorithm, LearnerOptions options) =>
        new AgentPlan(Simulator, algorithm, options).Info;

    public Plan Complete(Plan outline, Experiment experiment, CancellationToken cancellation)
    {
        Metric[] possible = Truth is null ? [Metric.Return, Metric.Length] : [Metric.ValueError];
        if (experiment.Metrics.Except(possible).ToArray() is [var impossible, ..])
        {
            string names = string.Join(" and ", possible.Select(metric => metric.ToName()));
            throw new ArgumentException(
                $"{impossible.ToName()} cannot be measured in this experiment, which has {names}.");
        }

        Algorithm[] algorithms = [.. outline.Settings.Select(setting => setting.Algorithm).Distinct()];
        Array.ForEach(algorithms, Check);

        bool isOnPolicy = _probe.All(each => each.Step.Ratio == 1);
        IEnumerable<Algorithm> blind = algorithms.Where(algorithm => !isOnPolicy && !algorithm.Variant.ReadsRatio);
        bool IsMoot(Finding finding) => Truth is null && finding.Kind == FindingKind.NoTargetPolicy;
        long? usualLimit = Truth is null || outline.CountsEpisodes ? Plan.UsualTimeLimit : null;
        return outline with
        {
            // The first ranks the settings, so it is always there.
            Metrics = [.. experiment.Metrics.Count == 0 ? possible : possible[..1].Union(experiment.Metrics)],
            Actions = Simulator.HasActions ? Simulator.ActionCount : null,
            TimeLimit = experiment.TimeLimit ?? Simulator.TimeLimit ?? usualLimit,
            MonteCarlo = Truth?.MonteCarlo,
            Warnings =
            [
                .. (_problem?.Warnings ?? []).Where(finding => !IsMoot(finding)),
                .. Catalogue.OfUnusedLists(experiment.Grid),
                .. Catalogue.Gathered(blind.Select(Catalogue.IgnoresRatio), "algorithms"),
            ],
        };
    }

    /// <summary>
    /// The greedy actions of some weights: in each state that is not terminal, or for a simulator in those of one
    /// episode.
    /// </summary>
    public IEnumerable<(string State, string Action)> Policy(ImmutableArray<double> weights, long seed)
    {
        int Greedy(object? state) => Simulator.GreedyAction(state, weights);
        string Label(object? state) => _problem?.StateLabels?[(int)state!] ?? Invariant($"{state}");
        IEnumerable<object?> states = _problem is not null
            ? Enumerable.Range(0, _problem.StateCount).Where(state => !_problem.Terminal[state]).Cast<object?>()
            : SimulatorWalk.Of(Simulator, new SplitMix(SplitMix.Key(seed, -1)), Greedy)
                .TakeWhile((each, place) => place == 0 || (!each.Step.IsFirst && place < MostPolicyStates))
                .Select(each => each.State);
        return states.Select(
            state => (Label(state), _problem?.ActionLabels?[Greedy(state)] ?? Invariant($"{Greedy(state)}")));
    }

    private ValueSample Exact(FiniteProblem problem)
    {
        int[] states = [.. Enumerable.Range(0, problem.StateCount).Where(state => problem.Distribution[state] > 0)];
        return problem.Values.IsEmpty
            ? throw new ArgumentException(Catalogue.TargetNeverTerminates(problem.Endless).Message)
            : new(
                Array.ConvertAll(states, state => Simulator.FeaturesOf(state)),
                Array.ConvertAll(states, state => problem.Distribution[state]),
                Array.ConvertAll(states, state => problem.Values[state]));
    }

    private ValueSample Estimated(Experiment experiment, CancellationToken cancellation)
    {
        var monteCarlo = new MonteCarlo(Simulator, experiment.Seed, cancellation);
        return monteCarlo.Estimate(experiment.Threads)
            ?? throw new ArgumentException(Catalogue.NoTrueValues(Name, monteCarlo.Obstacle!).Message);
    }

    private void Check(Algorithm algorithm)
    {
        if (algorithm.Precision == Precision.Single)
        {
            throw new ArgumentException("Control, sparse features and runs in episodes need double precision.");
        }

        if (Truth is not null && algorithm.Variant.NeedsProbabilities && double.IsNaN(_probe[0].Step.TargetProbability))
        {
            throw Guard.NeedsProbabilities(algorithm);
        }

        if (ObstacleToBackup(algorithm) is { } obstacle)
        {
            throw new ArgumentException(
                $"{algorithm.Name} cannot have the backup {algorithm.Backup!.ToName()}: {obstacle}.");
        }
    }

    private static string? ObstacleToBackup(Algorithm algorithm)
    {
        CompilerServices.RuleVariant variant = algorithm.Variant;
        bool readsLastRatio = variant.Scalars.Any(field => field.Name is "last.Ratio" or "last.TargetProbability");
        return algorithm.Backup switch
        {
            not null when !variant.Shape.Bootstraps =>
                "it never reads NextFeatures, which is all that a backup chooses",
            not null when algorithm.Parameters.Keys.Any(name => name is "epsilon" or "backup") =>
                "one of its parameters has the name of a setting of control. Rename that",
            Backup.Greedy when algorithm.Name == "htd" =>
                "it would need the behavior's next features beside the greedy ones",
            Backup.Greedy when variant.Vectors.Any(field => field.IsTrace) && !readsLastRatio =>
                "its trace would outlast an action that is not greedy. Multiply it by LastRatio, as Ratio is 1 here",
            _ => null,
        };
    }
}
