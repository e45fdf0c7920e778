namespace RGtd.Analysis;

/// <summary>A checked problem with finitely many states, whose true values are known.</summary>
public sealed partial class FiniteProblem
{
    private readonly EdgeTable _table;
    private readonly Lazy<double[][]> _featureRows;

    /// <summary>Checks a definition, and works out the state weights and the true values.</summary>
    /// <exception cref="ArgumentException">
    /// The definition is inconsistent or too large. The message says where.
    /// </exception>
    public FiniteProblem(ProblemDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        Name = definition.Name;
        Discount = Guard.Discount(definition.Discount);
        Warnings = definition.Warnings;

        _table = new(definition);

        IsTabular = definition.Features is null && !definition.Intercept;
        _featureRows = new(() => FeatureTable.Read(definition.Features, definition.Intercept, Terminal));
        FeatureCount = IsTabular ? StateCount : FeatureRows[0].Length;
        InitialWeights = [.. definition.InitialWeights ?? new double[FeatureCount]];
        Guard.Features(InitialWeights.AsSpan(), FeatureCount, "theta0");

        Target = _table.Policy(definition.Target, "target");
        bool isOnPolicy = definition.Behavior is null && !definition.UniformBehavior;
        Behavior = isOnPolicy ? Target : _table.Policy(definition.Behavior, "behavior");
        Chain = new(Edges, Target);

        double[]? start = ReadStart(definition);
        Start = [.. start ?? []];
        (double[] weights, HasOwnDistribution) =
            definition.Distribution is { } given ? (Weights(given, "distribution"), true) : Visits(start);
        Distribution = WithoutTerminalStates(weights);
        HasIteratedWeights = definition.Distribution is null && StateCount > MarkovChain.LargestEliminated;
        HasStartValue = start is not null && !definition.LacksStart;

        Targets = TargetsOf(definition);
        Endless = FindEndless();
        Values = Endless < 0 && Targets.IsEmpty ? TrueValues() : [];
    }

    /// <summary>The name to show in reports.</summary>
    public string Name { get; }

    /// <summary>The discount γ.</summary>
    public double Discount { get; }

    /// <summary>The number of states, terminal ones included.</summary>
    public int StateCount => _table.States;

    /// <summary>The number of actions.</summary>
    public int ActionCount => _table.Actions;

    /// <summary>The number of features.</summary>
    public int FeatureCount { get; }

    /// <summary>The weights d of the states; 0 for terminal ones.</summary>
    public ImmutableArray<double> Distribution { get; }

    /// <summary>Where episodes start; empty for a continuing problem that names no start.</summary>
    public ImmutableArray<double> Start { get; }

    /// <summary>
    /// The true values V of the target policy. They are empty if γ is 1 and the policy may never terminate, and where
    /// there are <see cref="Targets"/>, which have their own.
    /// </summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The weights θ that simulated learners start from.</summary>
    public ImmutableArray<double> InitialWeights { get; }

    internal IReadOnlyList<Finding> Warnings { get; }

    /// <summary>What the problem's file calls each state; null unless the states were renumbered.</summary>
    internal IReadOnlyList<string>? StateLabels => _table.StateLabels;

    internal IReadOnlyList<string>? ActionLabels => _table.ActionLabels;

    /// <summary>For a problem that is meant for control: the steps after which its episodes are cut off.</summary>
    internal int? ControlTimeLimit { get; init; }

    /// <summary>
    /// For a problem that stands for a family: draws another member, as each run of an experiment does.
    /// </summary>
    internal Func<Random, FiniteProblem>? Redraw { get; init; }

    /// <summary>Whether an experiment samples trajectories unless it is told otherwise.</summary>
    internal bool PrefersTrajectories
    {
        get => Whole?.PrefersTrajectories ?? field;
        init;
    }

    internal Edge[] Edges => _table.Edges;

    internal bool[] Terminal => _table.Terminal;

    /// <summary>Φ. For tabular states it is made on request, and only up to the limit on dense features.</summary>
    internal double[][] FeatureRows => _featureRows.Value;

    internal double[][] Target { get; }

    internal double[][] Behavior { get; }

    /// <summary>The target policy's chain.</summary>
    internal MarkovChain Chain { get; }

    internal bool IsTabular { get; }

    internal bool HasOwnDistribution { get; }

    /// <summary>Whether iteration found the state weights, so that their last digits depend on the processor.</summary>
    internal bool HasIteratedWeights { get; }

    /// <summary>
    /// False without a start, and where <see cref="Start"/> only stands in for one that is not known.
    /// </summary>
    internal bool HasStartValue { get; }

    /// <summary>A state from which the target policy never terminates at γ = 1, or −1.</summary>
    internal int Endless { get; }

    internal Matrix FeatureMatrix => field ??= Matrix.Build.DenseOfRowArrays(FeatureRows);

    private IEnumerable<int> States => Enumerable.Range(0, StateCount);

    /// <summary>The features of a state.</summary>
    public ReadOnlySpan<double> Features(int state)
    {
        Guard.InRange(state, 0, StateCount - 1, "The state");
        if (FeatureCount <= Limits.ProblemFeatures)
        {
            return FeatureRows[state];
        }

        var oneHot = new double[FeatureCount];
        oneHot[state] = Terminal[state] ? 0 : 1;
        return oneHot;
    }

    private double[]? ReadStart(ProblemDefinition definition)
    {
        if (definition.Start is not null)
        {
            return Weights(definition.Start, "start");
        }

        int ongoing = Terminal.Count(isTerminal => !isTerminal);
        return ongoing < StateCount ? Array.ConvertAll(Terminal, isTerminal => isTerminal ? 0 : 1.0 / ongoing) : null;
    }

    /// <summary>
    /// The behavior's visits. A start that is never seen again would have no weight, and so no value. Such states get
    /// half of the weight, and then the weights are other than those of a long trajectory.
    /// </summary>
    private (double[] Weights, bool AreMixed) Visits(double[]? start)
    {
        MarkovChain chain = Behavior == Target ? Chain : new(Edges, Behavior);
        string fault = Terminal.Contains(true)
            ? "may never reach a terminal state, so its visits are not defined"
            : "has more than one stationary distribution";
        double[] lasting = chain.Occupancy(start, Terminal)
            ?? throw new ArgumentException($"The behavior policy {fault}. Give the state weights as distribution.");
        double[]? passing = start is null ? null : chain.Passing(start, lasting, Terminal);
        return passing is null
            ? (lasting, false)
            : ([.. lasting.Zip(passing, (one, other) => (one + other) / 2)], true);
    }

    private ImmutableArray<double> WithoutTerminalStates(double[] weights)
    {
        double total = weights.Where((_, state) => !Terminal[state]).Sum();
        return [.. weights.Select((weight, state) => Terminal[state] ? 0 : weight / total)];
    }

    private int FindEndless() =>
        Discount < 1 ? -1 : Array.IndexOf(Chain.Reaching(States.Where(state => Terminal[state])), false);

    private ImmutableArray<double> TrueValues()
    {
        double[] values = Chain.Values(Discount);
        return values.All(double.IsFinite)
            ? [.. values]
            : throw new ArgumentException(
                "The true values overflow double precision: the rewards are too large, or episodes all but never end.");
    }

    private double[] Weights(double[] values, string name)
    {
        double[] weights = Probabilities.Normalize(values, StateCount, name);
        bool hasOngoing = States.Any(state => !Terminal[state] && weights[state] > 0);
        return hasOngoing ? weights : throw new ArgumentException($"{name} has all its weight on terminal states.");
    }
}
