namespace RGtd.Generators.Rules;

/// <summary>What each property of <c>Step</c> stands for, and what must be remembered to know the step before.</summary>
internal sealed class StepInputs(Graph graph)
{
    public const string TraceDecay = "TraceDecay";
    public const string StepRatio = "StepRatio";

    /// <summary>The flags that say whether u and v are ρ, and not 1.</summary>
    public const string WeighsValue = "WeighsValue";

    public const string WeighsGradient = "WeighsGradient";

    private static readonly string[] Remembered =
        ["Discount", "Ratio", "TargetProbability", "BehaviorProbability", "Terminated", "Truncated"];

    public Node IsFirst => graph.IsSet(Column("First"));

    public IEnumerable<(Field Field, Node Value)> Memory =>
        Remembered.Select(name => (new Field($"last.{name}", IsVector: false, IsTrace: true), Column(name)));

    /// <summary>The settings for λ = 0 and one importance form: next is 0, all is 1 and mixed is 2.</summary>
    public static Dictionary<string, double> WithoutTraces(int importance) =>
        new() { [TraceDecay] = 0, [WeighsValue] = importance == 0 ? 0 : 1, [WeighsGradient] = importance == 1 ? 1 : 0 };

    public Node Read(string property) => property switch
    {
        "Features" => graph.Phi,
        "NextFeatures" => graph.NextPhi,
        "StepSize" => graph.StepSize,
        TraceDecay or StepRatio => graph.Leaf(Op.Setting, property),
        "NextTraceDecay" => graph.Select(graph.IsSet(Column("Truncated")), graph.Zero, Read(TraceDecay)),
        "ValueWeight" => RatioIf(WeighsValue),
        "GradientWeight" => RatioIf(WeighsGradient),
        "IsFirst" => IsFirst,
        "Terminated" or "Truncated" => graph.IsSet(Column(property)),
        "AfterTermination" => graph.IsSet(Last("Terminated")),
        "AfterTruncation" => graph.IsSet(Last("Truncated")),
        "LastDiscount" => graph.Select(IsFirst, graph.Zero, Last("Discount")),
        "LastRatio" or "LastTargetProbability" or "LastBehaviorProbability" =>
            graph.Select(IsFirst, graph.One, Last(property.Substring("Last".Length))),
        _ => Column(property),
    };

    private Node Column(string name) => graph.Leaf(Op.Column, name);

    private Node Last(string name) => graph.Leaf(Op.State, $"last.{name}");

    /// <summary>ρ where a flag is 1, and 1 where it is 0. As one multiply-add, this is exact and quicker than a choice.</summary>
    private Node RatioIf(string name)
    {
        Node flag = graph.Leaf(Op.Setting, name);
        return graph.Add(graph.Multiply(flag, Column("Ratio")), graph.Apply(Op.Subtract, graph.One, flag));
    }
}
