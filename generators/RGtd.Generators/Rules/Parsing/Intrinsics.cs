using Microsoft.CodeAnalysis.Operations;

namespace RGtd.Generators.Rules;

/// <summary>The operators and library functions that a rule may use.</summary>
internal sealed class Intrinsics(Graph graph)
{
    private const int LargestPower = 8;

    public static bool IsVector(ITypeSymbol? type) => type?.ToDisplayString() == "RGtd.Rules.Vector";

    public static bool IsStep(ITypeSymbol? type) => type?.ToDisplayString() == "RGtd.Rules.Step";

    public static bool IsLibrary(INamedTypeSymbol type) =>
        IsVector(type) || type.SpecialType == SpecialType.System_Double || type.ToDisplayString() == "System.Math";

    /// <summary>Null for an operator that is not in the language.</summary>
    public Node? Binary(BinaryOperatorKind kind, Node left, Node right, bool ofConditions)
    {
        Node? result = (kind, ofConditions) switch
        {
            (BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.And, true) => graph.Apply(Op.And, left, right),
            (BinaryOperatorKind.ConditionalOr or BinaryOperatorKind.Or, true) => graph.Apply(Op.Or, left, right),
            (_, true) => null,
            (BinaryOperatorKind.Add, _) => graph.Add(left, right),
            (BinaryOperatorKind.Subtract, _) => graph.Apply(Op.Subtract, left, right),
            (BinaryOperatorKind.Multiply, _) => graph.Multiply(left, right),
            (BinaryOperatorKind.Divide, _) => graph.Apply(Op.Divide, left, right),
            (BinaryOperatorKind.Remainder, _) => graph.Apply(Op.Remainder, left, right),
            _ => null,
        };
        return result ?? (ofConditions ? null : Compare(kind, left, right));
    }

    /// <summary>Null for a function that is not in the language.</summary>
    public Node? Call(string name, Node[] x) => (name, x.Length) switch
    {
        ("Dot", 2) => graph.Apply(Op.Dot, x),
        ("Sum", 1) => graph.Apply(Op.Dot, x[0], graph.Spread(graph.One)),
        ("Min", 2) => graph.Apply(Op.Min, x),
        ("Max", 2) => graph.Apply(Op.Max, x),
        ("Abs", 1) => graph.Apply(Op.Abs, x),
        ("Sqrt", 1) => graph.Apply(Op.Sqrt, x),
        ("Exp", 1) => graph.Apply(Op.Exp, x),
        ("Log", 1) => graph.Apply(Op.Log, x),
        ("Clamp", 3) => graph.Apply(Op.Min, graph.Apply(Op.Max, x[0], x[1]), x[2]),
        ("Choose", 3) => graph.Select(graph.IsSet(x[0]), x[1], x[2]),
        ("Fill", 1) => graph.Spread(x[0]),
        ("Pow", 2) when SmallWhole(x[1]) is { } exponent => Power(x[0], exponent),
        ("Pow", 2) => graph.Apply(Op.Pow, x),
        ("Floor", 1) => graph.Apply(Op.Floor, x),
        ("Ceiling", 1) => graph.Negate(graph.Apply(Op.Floor, graph.Negate(x[0]))),
        _ => null,
    };

    private static int? SmallWhole(Node node) => node switch
    {
        { Op: Op.Spread } => SmallWhole(node[0]),
        { IsConstant: true, Value: >= 0 and <= LargestPower } when node.Value % 1 == 0 => (int)node.Value,
        _ => null,
    };

    private Node Power(Node value, int exponent)
    {
        Node one = value.IsVector ? graph.Spread(graph.One) : graph.One;
        return Enumerable.Repeat(value, exponent).Aggregate(one, graph.Multiply);
    }

    /// <summary>Vectors compare element by element, into ones and zeros.</summary>
    private Node? Compare(BinaryOperatorKind kind, Node left, Node right)
    {
        Node? condition = kind switch
        {
            BinaryOperatorKind.LessThan => graph.Apply(Op.Less, left, right),
            BinaryOperatorKind.GreaterThan => graph.Apply(Op.Less, right, left),
            BinaryOperatorKind.LessThanOrEqual => graph.Apply(Op.LessOrEqual, left, right),
            BinaryOperatorKind.GreaterThanOrEqual => graph.Apply(Op.LessOrEqual, right, left),
            BinaryOperatorKind.Equals => graph.Apply(Op.Equal, left, right),
            BinaryOperatorKind.NotEquals => graph.Not(graph.Apply(Op.Equal, left, right)),
            _ => null,
        };
        return condition is { IsVector: true } ? graph.Select(condition, graph.One, graph.Zero) : condition;
    }
}
