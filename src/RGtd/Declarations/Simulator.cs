namespace RGtd;

/// <summary>Takes one step of the behavior policy. All chance must come from <paramref name="random"/>, and calls may be concurrent.</summary>
public delegate Outcome<TState> StepFunction<TState>(in TState state, Random random);

/// <summary>A problem that is given as code. A <see cref="GtdProblemAttribute"/> type with <c>Start</c> and <c>Step</c> creates one.</summary>
public abstract class Simulator
{
    private protected Simulator(string name, GtdProblemAttribute declared)
    {
        Name = name;
        HasIndices = declared.Active > 0;
        HasValues = !HasIndices;
        HasActions = declared.Actions > 0;
        FeatureCount =
            Guard.FeatureCount(declared.Features, HasIndices ? Guard.MaxSparseFeatures : Guard.MaxDenseFeatures);
        ActiveCount = HasIndices ? declared.Active : FeatureCount;
        ActionCount = Math.Max(1, declared.Actions);
        Discount = Guard.Discount(declared.Discount);
        TimeLimit = declared.TimeLimit > 0 ? declared.TimeLimit : null;
    }

    /// <summary>Takes the next step of a trajectory.</summary>
    internal delegate DrawnStep Cursor(Span<double> features, Span<double> nextFeatures);

    /// <summary>The name to show in reports.</summary>
    public string Name { get; internal set; }

    /// <summary>The number of features of a state.</summary>
    public int FeatureCount { get; }

    /// <summary>The number of actions; 1 for a problem that takes its own.</summary>
    public int ActionCount { get; }

    /// <summary>The discount γ.</summary>
    public double Discount { get; }

    /// <summary>How many features its encoder writes.</summary>
    internal int ActiveCount { get; }

    internal int? TimeLimit { get; }

    internal bool HasActions { get; }

    /// <summary>Whether its encoder says which features are active. If not, all are.</summary>
    internal bool HasIndices { get; }

    /// <summary>Whether it gives their values. If not, they are 1.</summary>
    internal bool HasValues { get; init; }

    /// <summary>Creates a simulator from its three functions.</summary>
    /// <exception cref="ArgumentException">The feature count or the discount is out of range.</exception>
    public static Simulator Create<TState>(
        string name, int featureCount, double discount, FeatureEncoder<TState> encoder, Func<Random, TState> start, StepFunction<TState> step)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(encoder);
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(step);
        var declared = new GtdProblemAttribute { Features = featureCount, Discount = discount };
        return new Simulator<TState, Functions<TState>>(name, declared, new(encoder, start, step));
    }

    /// <summary>The action with the greatest value in a state. Of several, it is the first.</summary>
    /// <param name="state">A state of the problem's own type.</param>
    /// <param name="weights">θ as [action][feature], as the result of an experiment has it.</param>
    /// <exception cref="ArgumentException">The number of weights is wrong.</exception>
    public int GreedyAction(object? state, ImmutableArray<double> weights)
    {
        Guard.InRange(weights.Length, FeatureCount * ActionCount, FeatureCount * ActionCount, "The number of weights");
        (int[] indices, double[] values) = FeaturesOf(state);
        double ValueOf(int action) =>
            new SparseFeatures(indices, values).Dot(weights.AsSpan(action * FeatureCount, FeatureCount));
        return Enumerable.Range(0, ActionCount).Where(action => Allows(state, action)).MaxBy(ValueOf);
    }

    /// <summary>A trajectory of a problem that has dense features and no actions.</summary>
    internal abstract Cursor Begin(Random random);

    internal abstract World CreateWorld();

    // These take a state as an object. They serve what is done once for an experiment.
    internal abstract object? Start(Random random);

    internal abstract DrawnStep Step(object? state, int action, Random random, out object? next);

    internal abstract bool Allows(object? state, int action);

    internal FeatureEntries FeaturesOf(object? state)
    {
        int[] indices = [.. HasIndices ? Enumerable.Repeat(-1, ActiveCount) : Enumerable.Range(0, ActiveCount)];
        double[] values = [.. Enumerable.Repeat(HasValues ? 0.0 : 1, ActiveCount)];
        Encode(state, indices, values);
        Guard.Features(values, ActiveCount, "features");
        int bad = indices.AsSpan().IndexOfAnyExceptInRange(0, FeatureCount - 1);
        return bad < 0 ? new(indices, values) : throw WrongIndex(indices[bad], bad);
    }

    internal ArgumentException WrongIndex(int index, int place) => new(index == -1
        ? Invariant($"{Name}.Encode gave no index at [{place}]. It must give all {ActiveCount} that are Active.")
        : Invariant($"{Name}.Encode gave the index {index}, but there are {FeatureCount} Features."));

    /// <summary>Inlined, it lets the JIT keep an outcome in registers.</summary>
    [MethodImpl(AggressiveInlining)]
    internal DrawnStep Checked<TState>(in Outcome<TState> outcome, bool isFirst)
    {
        double target = outcome.TargetProbability ?? double.NaN;
        double behavior = outcome.BehaviorProbability ?? double.NaN;
        Guard.Outcome(outcome.Reward, outcome.Ratio);
        if (outcome.TargetProbability is not null || outcome.BehaviorProbability is not null)
        {
            CheckProbabilities(target, behavior, outcome.Ratio);
        }

        return HasActions && outcome.Ratio != 1
            ? throw new ArgumentException($"{Name} has Actions, which the learner chooses, so an outcome has no ratio.")
            : new(outcome.Reward, outcome.Ratio, target, behavior, outcome.Terminated, outcome.Truncated, isFirst);
    }

    private protected abstract void Encode(object? state, Span<int> indices, Span<double> values);

    private static void CheckProbabilities(double target, double behavior, double ratio)
    {
        Guard.Probabilities(target, behavior);
        if (Math.Abs((target / behavior) - ratio) > 1e-6 * (1 + ratio))
        {
            throw new ArgumentException(
                Invariant($"An outcome's ratio is {ratio}, but its probabilities give {target / behavior}."));
        }
    }

    private readonly struct Functions<TState>(
        FeatureEncoder<TState> encoder, Func<Random, TState> start, StepFunction<TState> step) : ISimulation<TState>
    {
        public int Active => 0;

        public bool HasActions => false;

        public TState Start(Random random) => start(random);

        public Outcome<TState> Step(in TState state, int action, Random random) => step(in state, random);

        public void Encode(in TState state, Span<int> indices, Span<double> values) => encoder(in state, values);
    }
}

/// <summary>The active features of one state, and their values.</summary>
internal sealed record FeatureEntries(int[] Indices, double[] Values);
