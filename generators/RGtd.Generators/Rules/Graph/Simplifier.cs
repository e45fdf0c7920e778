namespace RGtd.Generators.Rules;

/// <summary>The identities that <see cref="Graph"/> applies. Signs move outward, where they cancel.</summary>
internal static class Simplifier
{
    /// <summary>A simpler node for an operation, or null if there is none.</summary>
    public static Node? Simplify(Graph graph, Op op, Node[] x)
    {
        if (x.All(operand => operand.IsConstant))
        {
            return graph.Constant(Evaluate(op, x[0].Value, x.ElementAtOrDefault(1)?.Value ?? 0, x[x.Length - 1].Value));
        }

        return op switch
        {
            Op.Add => OfSum(graph, x[0], x[1]),
            Op.Subtract => OfDifference(graph, x[0], x[1]),
            Op.Multiply => OfProduct(graph, x[0], x[1]),
            Op.Divide when x[0].Is(0) || x[1].Is(1) => x[0],
            Op.Negate or Op.Not when x[0].Op == op => x[0][0],
            Op.And => OfLogic(x[0], x[1], decisive: 0),
            Op.Or => OfLogic(x[0], x[1], decisive: 1),
            Op.Select => OfChoice(graph, x[0], x[1], x[2]),
            _ => null,
        };
    }

    private static Node? OfSum(Graph graph, Node left, Node right) => (left, right) switch
    {
        _ when left.Is(0) => right,
        _ when right.Is(0) => left,
        (_, { Op: Op.Negate }) => graph.Apply(Op.Subtract, left, right[0]),
        ({ Op: Op.Negate }, _) => graph.Apply(Op.Subtract, right, left[0]),
        _ => null,
    };

    private static Node? OfDifference(Graph graph, Node left, Node right) => right switch
    {
        _ when right.Is(0) => left,
        _ when left.Is(0) => graph.Negate(right),
        _ when left == right => graph.Zero,
        { Op: Op.Negate } => graph.Add(left, right[0]),
        _ => null,
    };

    private static Node? OfProduct(Graph graph, Node left, Node right) => (left, right) switch
    {
        _ when left.Is(0) || right.Is(1) => left,
        _ when right.Is(0) || left.Is(1) => right,
        _ when left.Is(-1) => graph.Negate(right),
        _ when right.Is(-1) => graph.Negate(left),
        ({ Op: Op.Negate }, _) => graph.Negate(graph.Multiply(left[0], right)),
        (_, { Op: Op.Negate }) => graph.Negate(graph.Multiply(left, right[0])),
        _ => null,
    };

    /// <param name="decisive">The value of one operand that settles the result.</param>
    private static Node? OfLogic(Node left, Node right, double decisive) => (left, right) switch
    {
        ({ IsConstant: true }, _) => left.Is(decisive) ? left : right,
        (_, { IsConstant: true }) => right.Is(decisive) ? right : left,
        _ => left == right ? left : null,
    };

    private static Node? OfChoice(Graph graph, Node condition, Node whenTrue, Node whenFalse) => condition switch
    {
        { IsConstant: true } => condition.Is(0) ? whenFalse : whenTrue,
        _ when whenTrue == whenFalse => whenTrue,
        { Op: Op.Not } => graph.Select(condition[0], whenFalse, whenTrue),
        _ => null,
    };

    private static double Evaluate(Op op, double a, double b, double c) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Negate => -a,
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Abs => Math.Abs(a),
        Op.Sqrt => Math.Sqrt(a),
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Pow => Math.Pow(a, b),
        Op.Remainder => a % b,
        Op.Floor => Math.Floor(a),
        Op.Less => Truth(a < b),
        Op.LessOrEqual => Truth(a <= b),
        Op.Equal => Truth(a == b),
        Op.And => Truth(a != 0 && b != 0),
        Op.Or => Truth(a != 0 || b != 0),
        Op.Not => Truth(a == 0),
        Op.Select => a != 0 ? b : c,
        _ => throw new InvalidOperationException($"{op} has no constant value."),
    };

    private static double Truth(bool condition) => condition ? 1 : 0;
}
