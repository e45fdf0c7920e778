using RGtd.Rules;

namespace RGtd;

/// <summary>An update rule with its parameter. Use <c>with</c> to change the importance form or the step ratio.</summary>
public sealed record Algorithm
{
    private Algorithm(Rule rule, double? parameter)
    {
        Rule = rule;
        Parameter = parameter;
        Importance = rule.Info.DefaultImportance;
    }

    /// <summary>The names that <see cref="FromName"/> takes.</summary>
    public static ImmutableArray<string> Names { get; } = [.. Rule.All.Select(rule => rule.Info.Name)];

    /// <summary>The rule's name, as on the command line.</summary>
    public string Name => Rule.Info.Name;

    /// <summary>The name of the rule's parameter (c, eta or beta), if it has one.</summary>
    public string? ParameterName => Rule.Info.Parameter?.Name;

    /// <summary>The value of the rule's parameter, if it has one.</summary>
    public double? Parameter { get; }

    /// <summary>The importance form. Each rule defaults to the one that its authors use.</summary>
    public Importance Importance
    {
        get;
        init => field = Guard.Defined(value);
    }

    /// <summary>The step size of the auxiliary weights h over that of θ. The default is 1.</summary>
    public double StepRatio
    {
        get;
        init => field = Guard.Positive(value, "The step ratio");
    } = 1;

    internal Rule Rule { get; }

    internal double KernelParameter => Rule.Info.Parameter?.ForKernel(Parameter.GetValueOrDefault()) ?? 0;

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

    /// <summary>TD(0), which can diverge off-policy.</summary>
    public static Algorithm Td() => FromName("td");

    /// <summary>The rule of that name, with its parameter or the parameter's default.</summary>
    /// <exception cref="ArgumentException">The name is unknown, or the parameter is missing, out of range or not the rule's.</exception>
    public static Algorithm FromName(string name, double? parameter = null)
    {
        Rule rule = Find(name);
        if (rule.Info.Parameter is not { } declared)
        {
            return parameter is null ? new(rule, null) : throw new ArgumentException($"{name} takes no parameter.");
        }

        double value = parameter ?? declared.Default ?? throw new ArgumentException($"{name} needs a value for {declared.Name}.");
        _ = declared.Default is null ? Guard.Positive(value, declared.Name) : Guard.NotNegative(value, declared.Name);
        return new(rule, value);
    }

    /// <summary>The name of a rule's parameter, if it has one.</summary>
    /// <exception cref="ArgumentException">The name is unknown.</exception>
    public static string? ParameterNameOf(string name) => Find(name).Info.Parameter?.Name;

    /// <summary>The name, with whatever else sets this algorithm apart: <c>rgtd c=2 importance=all</c>.</summary>
    public override string ToString() => Name
        + (Parameter is { } value ? Invariant($" {ParameterName}={value:G6}") : "")
        + (Importance == Rule.Info.DefaultImportance ? "" : $" importance={Importance.ToName()}")
        + (StepRatio == 1 ? "" : Invariant($" ratio={StepRatio}"));

    internal static Rule Find(string name) => Rule.All.FirstOrDefault(rule => rule.Info.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException($"'{name}' is not an algorithm. Choose from: {string.Join(", ", Names)}.");
}
