namespace RGtd.Kernels;

/// <summary>
/// One run of one setting, with a stream and weights of its own. It is for streams that depend on the weights, or that
/// have few active features among many. A step has three stages: the world moves, the agent chooses, and it learns.
/// </summary>
internal abstract unsafe class Agent
{
    public readonly RuleVariant Variant;
    public readonly Random Random;
    public readonly int ActiveCount;

    /// <inheritdoc cref="IAgentMemory.Stride"/>
    public readonly int Stride;

    /// <summary>θ, but for the factor that a sparse memory keeps apart.</summary>
    public readonly double* Weights;

    // It has one of these. The dense one is for a rule that touches every feature.
    public readonly SparseMemory? Sparse;
    public readonly DenseMemory? Dense;

    // The step under way. Its discount is 0 if it terminates.
    public EpsilonGreedy Policy;
    public EncodedState Here;
    public EncodedState Next;
    public int Action;
    public double Reward;
    public double Discount;
    public double Ratio = 1;
    public double TargetProbability;
    public double BehaviorProbability;
    public bool Terminated;
    public bool Truncated;

    /// <summary>The steps of the run so far.</summary>
    public long Steps;

    /// <summary>The sum of the episode's rewards so far.</summary>
    public double Return;

    private readonly StepSize _schedule;
    private readonly double _stepSize;
    private readonly double _discount;
    private readonly long _timeLimit;
    private long _episodeStart;

    private readonly AlignedBuffer<int> _places;
    private readonly AlignedBuffer<double> _values;
    private readonly bool _tellsProbabilities;

    // The places of what the rule remembers of the step before, or −1.
    private readonly int _lastRatio;
    private readonly int _lastTarget;
    private readonly int _lastBehavior;

    /// <param name="key">That of the run's random stream.</param>
    protected Agent(AgentPlan plan, Setting setting, ulong key)
    {
        Algorithm algorithm = setting.Algorithm;
        Simulator problem = plan.Simulator;
        _schedule = setting.StepSize;
        _stepSize = _schedule.IsConstant ? _schedule.Scale : 0;
        _discount = problem.Discount;
        _timeLimit = plan.TimeLimit;
        Random = new SplitMix(key);

        // Each state has whole vectors of places.
        ActiveCount = problem.ActiveCount;
        int room = (ActiveCount + 7) & ~7;
        _places = new(2 * room);
        _values = new(2 * room);
        _values.Span.Fill(1);
        Here = new(_places.Span, _values.Span);
        Next = new(_places.Span[room..], _values.Span[room..]);

        Variant = algorithm.Variant;
        _tellsProbabilities = algorithm.Backup is not null && (Variant.Remembers || Variant.NeedsProbabilities);
        Policy =
            new(algorithm, problem.ActionCount, new(SplitMix.Hash(key)), plan.DivergenceLimit, _tellsProbabilities);
        _lastRatio = Variant.PlaceOfScalar("last.Ratio");
        _lastTarget = Variant.PlaceOfScalar("last.TargetProbability");
        _lastBehavior = Variant.PlaceOfScalar("last.BehaviorProbability");

        Sparse = plan.IsSparse ? new(algorithm, problem.FeatureCount, problem.ActionCount, double.MaxValue) : null;
        Dense = plan.IsSparse ? null : new(algorithm, problem.FeatureCount, problem.ActionCount, plan.Options);
        Stride = Memory.Stride;
        Weights = Memory.Cells(vector: 0);
        foreach ((int vector, RuleField field) in Variant.Vectors.Index())
        {
            if (plan.InitialWeights is { } start && (vector == 0 || field.StartsAtWeights))
            {
                Memory.Write(vector, start);
            }
        }
    }

    /// <summary>Its place in its batch.</summary>
    public int Slot { get; init; }

    /// <summary>The number of steps after which it stops to be measured.</summary>
    public long Pause
    {
        get;
        set
        {
            field = value;
            LastStep = Math.Min(value, _episodeStart + _timeLimit) - 1;
        }
    }

    /// <summary>The number of the step that brings it to its pause or to the time limit.</summary>
    public long LastStep { get; private set; }

    /// <summary>The steps of the episode so far.</summary>
    public long Length => Steps - _episodeStart;

    /// <summary>α.</summary>
    public double StepSize => _stepSize > 0 ? _stepSize : _schedule.At(Steps);

    public IAgentMemory Memory => (IAgentMemory?)Sparse ?? Dense!;

    public double WeightFactor => Sparse?.ScaleOf(0) ?? 1;

    public bool EndsAnEpisode => Terminated | Truncated;

    public DrawnStep Step =>
        new(Reward, Ratio, TargetProbability, BehaviorProbability, Terminated, Truncated, IsFirst: Length == 0);

    public void StartEpisode()
    {
        (Terminated, Truncated) = (false, false);
        (Return, Discount) = (0, _discount);
        _episodeStart = Steps;
        LastStep = Math.Min(Pause, _episodeStart + _timeLimit) - 1;
    }

    /// <summary>Takes what most steps of control have no need to tell it.</summary>
    /// <returns>Whether it stops after this step.</returns>
    public bool TakeNote(in DrawnStep step)
    {
        Terminated = step.Terminated;
        Truncated = !Terminated && (step.Truncated || Length + 1 == _timeLimit);
        Discount = Terminated ? 0 : _discount;
        if (!_tellsProbabilities)
        {
            (Ratio, TargetProbability, BehaviorProbability) =
                (step.Ratio, step.TargetProbability, step.BehaviorProbability);
        }

        return EndsAnEpisode || Steps == LastStep;
    }

    /// <summary>The value that a prediction gives to a state.</summary>
    public double ValueOf(FeatureEntries state)
    {
        double sum = 0;
        for (int i = 0; i < state.Indices.Length; i++)
        {
            sum += state.Values[i] * Weights[state.Indices[i] * Stride];
        }

        return sum * WeightFactor;
    }

    /// <summary>Goes to the next state, and takes up the action that was chosen there.</summary>
    [MethodImpl(AggressiveInlining)]
    public void MoveOn()
    {
        (Here, Next) = (Next, Here);
        Action = Policy.Action;
        if (_tellsProbabilities && !EndsAnEpisode)
        {
            TellProbabilities();
        }
    }

    /// <summary>
    /// An action value is given its action, so the step's own ratio is 1. What decays the trace is the ratio of that
    /// action, which therefore takes the place of the step before's.
    /// </summary>
    private void TellProbabilities()
    {
        double behavior = Policy.Chance(Action);
        double target = Policy.Backup == Backup.Greedy ? Policy.GreedyChance(Action) : behavior;
        TargetProbability = behavior;
        BehaviorProbability = behavior;
        Remember(_lastRatio, target / behavior);
        Remember(_lastTarget, target);
        Remember(_lastBehavior, behavior);
    }

    private void Remember(int scalar, double value)
    {
        if (scalar >= 0)
        {
            Memory.SetScalar(scalar, value);
        }
    }
}
