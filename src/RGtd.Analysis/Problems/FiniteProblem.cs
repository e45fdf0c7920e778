namespace RGtd.Analysis;

/// <summary>A checked problem with finitely many states, whose true values are known.</summary>
public sealed class FiniteProblem
{
    /// <summary>Checks a definition, and works out the state weights and the true values.</summary>
    /// <exception cref="ArgumentException">The definition is inconsistent or too large. The message says where.</exception>
    public FiniteProblem(ProblemDefinition definition)
    {
        ArgumentNullException.ThrowIfNull(definition);
        (Name, Discount, Warnings) = (definition.Name, Guard.Discount(definition.Discount), definition.Warnings);
        var table = new EdgeTable(definition);
        (StateCount, ActionCount, Edges, Terminal) = (table.States, table.Actions, table.Edges, table.Terminal);
        FeatureRows = ReadFeatures(definition);
        IsTabular = definition.Features is null && !definition.Intercept;
        Target = table.Policy(definition.Target, "target");
        Behavior = definition.Behavior is null && !definition.UniformBehavior ? Target : table.Policy(definition.Behavior, "behavior");
        InitialWeights = [.. definition.InitialWeights ?? new double[FeatureCount]];
        Guard.Features(InitialWeights.AsSpan(), FeatureCount, "theta0");

        int ongoing = Terminal.Count(isTerminal => !isTerminal);
        double[]? start = definition.Start is not null
            ? Weights(definition.Start, "start")
            : ongoing < StateCount ? Array.ConvertAll(Terminal, isTerminal => isTerminal ? 0 : 1.0 / ongoing) : null;
        Start = [.. start ?? []];
        Chain = new(Edges, Target);
        HasOwnDistribution = definition.Distribution is not null;
        double[] d = definition.Distribution is not null
            ? Weights(definition.Distribution, "distribution")
            : new MarkovChain(Edges, Behavior).Occupancy(start, Terminal) ?? throw new ArgumentException(ongoing < StateCount
                ? "The behavior policy may never reach a terminal state, so its visits are not defined. Give the state weights as distribution."
                : "The behavior policy has more than one stationary distribution. Give the state weights as distribution.");
        double total = d.Where((_, s) => !Terminal[s]).Sum();
        Distribution = [.. d.Select((weight, s) => Terminal[s] ? 0 : weight / total)];

        Endless = Discount < 1 ? -1 : Array.IndexOf(Chain.Reaching(Enumerable.Range(0, StateCount).Where(s => Terminal[s])), false);
        Values = Endless < 0 ? [.. Chain.Values(Discount)] : [];
        if (!Values.All(double.IsFinite))
        {
            throw new ArgumentException("The true values overflow double precision: the rewards are too large, or episodes all but never end.");
        }
    }

    /// <summary>The name to show in reports.</summary>
    public string Name { get; }

    /// <summary>The discount γ.</summary>
    public double Discount { get; }

    /// <summary>The number of states, terminal ones included.</summary>
    public int StateCount { get; }

    /// <summary>The number of actions.</summary>
    public int ActionCount { get; }

    /// <summary>The number of features.</summary>
    public int FeatureCount => FeatureRows[0].Length;

    /// <summary>The weights d of the states; 0 for terminal ones.</summary>
    public ImmutableArray<double> Distribution { get; }

    /// <summary>Where episodes start; empty for a continuing problem that names no start.</summary>
    public ImmutableArray<double> Start { get; }

    /// <summary>The true values V of the target policy; empty if γ is 1 and the policy may never terminate.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The weights θ that simulated learners start from.</summary>
    public ImmutableArray<double> InitialWeights { get; }

    internal IReadOnlyList<Warning> Warnings { get; }

    internal Edge[] Edges { get; }

    internal bool[] Terminal { get; }

    internal double[][] FeatureRows { get; }

    internal double[][] Target { get; }

    internal double[][] Behavior { get; }

    /// <summary>The target policy's chain.</summary>
    internal MarkovChain Chain { get; }

    internal bool IsTabular { get; }

    internal bool HasOwnDistribution { get; }

    /// <summary>A state from which the target policy never terminates at γ = 1, or −1.</summary>
    internal int Endless { get; }

    internal Matrix FeatureMatrix => field ??= Matrix.Build.DenseOfRowArrays(FeatureRows);

    /// <summary>The features of a state.</summary>
    public ReadOnlySpan<double> Features(int state) => FeatureRows[Guard.InRange(state, 0, StateCount - 1, "The state")];

    private double[] Weights(double[] values, string name)
    {
        double[] weights = Probabilities.Normalize(values, StateCount, name);
        return weights.Where((_, s) => !Terminal[s]).Any(weight => weight > 0) ? weights : throw new ArgumentException($"{name} has all its weight on terminal states.");
    }

    private double[][] ReadFeatures(ProblemDefinition definition)
    {
        double[][]? rows = definition.Features;
        if (rows is not null && rows.Length != StateCount)
        {
            throw new ArgumentException(Invariant($"features has {rows.Length} rows, but there are {StateCount} states. Its shape is [state][feature]."));
        }

        int given = rows?[Array.IndexOf(Terminal, false)]?.Length ?? StateCount;
        int count = Guard.FeatureCount(given + (definition.Intercept ? 1 : 0), Limits.ProblemFeatures);
        return [.. Enumerable.Range(0, StateCount).Select(Row)];

        double[] Row(int state)
        {
            var row = new double[count];
            if (Terminal[state])
            {
                return row;
            }

            if (rows is null)
            {
                row[state] = 1;
            }
            else
            {
                Guard.Features(rows[state], given, Invariant($"features[{state}]"));
                rows[state].CopyTo(row, 0);
            }

            row.AsSpan(given).Fill(1);
            return row;
        }
    }
}
