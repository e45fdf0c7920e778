namespace RGtd;

/// <summary>An update rule with its parameters. Use <c>with</c> to change λ, the importance form or the step ratio.</summary>
public sealed record Algorithm
{
    internal Algorithm(RuleDefinition rule, IReadOnlyDictionary<string, double> given)
    {
        if (given.Keys.FirstOrDefault(name => !rule.Parameters.Any(declared => declared.Name == name)) is { } unknown)
        {
            throw new ArgumentException($"{rule.Name} has no parameter '{unknown}'.");
        }

        double ValueOf(RuleParameter declared) => given.TryGetValue(declared.Name, out double value)
            ? declared.Checked(value)
            : declared.Default ?? throw new ArgumentException($"{rule.Name} needs a value for {declared.Name}.");
        Rule = rule;
        Values = new([.. rule.Parameters.Select(ValueOf)]);
        Importance = rule.DefaultImportance;
    }

    /// <summary>The names of the built-in rules. <see cref="FromName"/> also takes those of your own.</summary>
    public static ImmutableArray<string> Names { get; } = [.. RuleRegistry.BuiltIn.Select(rule => rule.Name)];

    /// <summary>The rule's name, as on the command line.</summary>
    public string Name => Rule.Name;

    /// <summary>The name of the rule's first parameter, such as c, if it has one.</summary>
    internal string? ParameterName => Rule.Parameters is [var first, ..] ? first.Name : null;

    /// <summary>The value of the rule's first parameter, if it has one.</summary>
    public double? Parameter => Rule.Parameters.Count > 0 ? Values[0] : null;

    /// <summary>All of the rule's parameters, in order.</summary>
    public IReadOnlyDictionary<string, double> Parameters =>
        new OrderedDictionary<string, double>(Rule.Parameters.Select((declared, i) => KeyValuePair.Create(declared.Name, Values[i])));

    /// <summary>The importance form. Each rule defaults to the one that its authors use, and some have no other.</summary>
    public Importance Importance
    {
        get;
        init => field = Rule.HasForms || value == Rule.DefaultImportance
            ? Guard.Defined(value)
            : throw new ArgumentException($"{Name} has only the importance form {Rule.DefaultImportance.ToName()}.");
    }

    /// <summary>λ, the decay of eligibility traces, from 0 to 1. The default is 0.</summary>
    public double TraceDecay
    {
        get;
        init => field = value == 0 || Rule.UsesTraceDecay
            ? Guard.TraceDecay(value)
            : throw new ArgumentException($"{Name} does not use lambda.");
    }

    /// <summary>The step size of the auxiliary weights h over that of θ. The default is 1.</summary>
    public double StepRatio
    {
        get;
        init => field = Guard.Positive(value, "The step ratio");
    } = 1;

    /// <summary>The precision of its arithmetic. The default is double.</summary>
    public Precision Precision
    {
        get;
        init => field = Guard.Defined(value);
    }

    /// <summary>What it learns toward in an experiment on control; null where it predicts. A grid sets it.</summary>
    public Backup? Backup
    {
        get;
        internal init => field = value is { } backup ? Guard.Defined(backup) : null;
    }

    /// <summary>In control, the chance that it takes a random action and not a greedy one.</summary>
    public double Epsilon
    {
        get;
        internal init => field = value is >= 0 and <= 1
            ? value + 0.0
            : throw new ArgumentException(Invariant($"Epsilon is {value}. It must be from 0 to 1."));
    }

    /// <summary>
    /// What it is ranked as. One rule with two backups makes two methods, such as Sarsa and Q-learning.
    /// </summary>
    internal string Method => Backup is { } backup ? $"{Name} ({backup.ToName()})" : Name;

    internal RuleDefinition Rule { get; }

    internal ParameterValues Values { get; private init; }

    internal RuleVariant Variant => Rule.Variant(TraceDecay, Importance);

    /// <summary>R-GTD as in the paper. The step size must stay under about 2/(c‖φ‖²).</summary>
    /// <param name="c">How much the Bellman error counts against the size of the values. Too small a c shrinks them toward 0.</param>
    public static Algorithm RGtd(double c) => FromName("rgtd", c);

    /// <summary>R-GTD's fixed point with one weight vector fewer, and no limit on the step size from a large c.</summary>
    /// <param name="c">How much the Bellman error counts against the size of the values. Too small a c shrinks them toward 0.</param>
    public static Algorithm RGtdReduced(double c) => FromName("rgtd-reduced", c);

    /// <summary>GTD2.</summary>
    public static Algorithm Gtd2() => FromName("gtd2");

    /// <summary>GTD2 with the penalty η‖θ‖²/2.</summary>
    /// <param name="eta">The weight η of the penalty; 0.1 if left out.</param>
    public static Algorithm Ridge(double? eta = null) => FromName("ridge", eta);

    /// <summary>TD with gradient correction.</summary>
    public static Algorithm Tdc() => FromName("tdc");

    /// <summary>TD with regularized corrections.</summary>
    /// <param name="beta">The weight β of the penalty on the auxiliary weights; 1 if left out.</param>
    public static Algorithm Tdrc(double? beta = null) => FromName("tdrc", beta);

    /// <summary>TD, which can diverge off-policy.</summary>
    public static Algorithm Td() => FromName("td");

    /// <summary>The rule of that name, with its first parameter or that parameter's default.</summary>
    /// <exception cref="ArgumentException">The name is unknown, or the parameter is missing, out of range or not the rule's.</exception>
    public static Algorithm FromName(string name, double? parameter = null) =>
        RuleRegistry.Find(name).CreateAlgorithm(parameter is { } value ? [value] : []);

    /// <summary>The name of a rule's first parameter, if it has one.</summary>
    /// <exception cref="ArgumentException">The name is unknown.</exception>
    public static string? ParameterNameOf(string name) =>
        RuleRegistry.Find(name).Parameters is [var first, ..] ? first.Name : null;

    /// <summary>The same algorithm with another value of one parameter.</summary>
    /// <exception cref="ArgumentException">The rule has no such parameter, or the value is out of range.</exception>
    public Algorithm WithParameter(string name, double value) =>
        this with { Values = new Algorithm(Rule, new Dictionary<string, double>(Parameters) { [name] = value }).Values };

    /// <summary>The name, with whatever else sets this algorithm apart: <c>rgtd c=2 lambda=0.9 importance=all</c>.</summary>
    public override string ToString() => Name
        + string.Concat(Parameters.Select(parameter => Invariant($" {parameter.Key}={parameter.Value:G6}")))
        + (Backup is { } backup ? Invariant($" backup={backup.ToName()} epsilon={Epsilon}") : "")
        + (TraceDecay == 0 ? "" : Invariant($" lambda={TraceDecay}"))
        + (Importance == Rule.DefaultImportance ? "" : $" importance={Importance.ToName()}")
        + (StepRatio == 1 ? "" : Invariant($" ratio={StepRatio}"))
        + (Precision == Precision.Double ? "" : " single");
}

/// <summary>The values of a rule's parameters, which compare by content.</summary>
internal sealed record ParameterValues(double[] Items)
{
    public double this[int index] => Items[index];

    public bool Equals(ParameterValues? other) => other is not null && Items.SequenceEqual(other.Items);

    public override int GetHashCode() => Items.Aggregate(0, HashCode.Combine);
}
