namespace RGtd.Generators.Rules;

/// <summary>
/// Gathers each vector into a <see cref="Combination"/>, so that its numbers are multiplied once and not for each feature.
/// The basic vectors are φ, φ′, the fields, the new value of each trace, and whatever is not linear. A dot product with a
/// combination becomes products of basic vectors, so a linear rule needs only two sweeps over the features.
/// </summary>
internal sealed class Linearizer
{
    private readonly Graph _graph;
    private readonly HashSet<Node> _traces;
    private readonly Dictionary<Node, Combination> _combinations = [];

    // A trace's new value, spelled out. Elsewhere it is a basic vector.
    private readonly Dictionary<Node, Combination> _ofTraces = [];
    private readonly Func<Node, Node> _rewrite;
    private readonly Update _given;

    public Linearizer(Update update)
    {
        _given = update;
        _graph = update.Graph;
        _traces = [.. update.Vectors.Where(field => field.IsTrace).Select(update.After)];
        _rewrite = Graph.Rewriter(Rebuild);
        Result = update.Select(_rewrite);
    }

    public Update Result { get; }

    /// <summary>The new value of a vector field.</summary>
    public Combination Of(Field field)
    {
        Node value = _given.After(field);
        return field.IsTrace ? _ofTraces[value] : _combinations[value];
    }

    private Node Rebuild(Node node, Node[] operands)
    {
        if (node.Op == Op.Dot)
        {
            return Dot(_combinations[node[0]], _combinations[node[1]]);
        }

        if (!node.IsVector)
        {
            return operands.Length == 0 ? node : _graph.Apply(node.Op, operands);
        }

        Combination combination = Combine(node, operands)
            ?? Combination.Of(_graph, operands.Length == 0 ? node : _graph.Exactly(node.Op, operands));
        Node value = combination.ToNode();
        _combinations[node] = _traces.Contains(node) ? Combination.Of(_graph, value) : combination;
        _ofTraces[node] = combination;
        return value;
    }

    /// <summary>The combination for a linear operation; null for any other.</summary>
    private Combination? Combine(Node node, Node[] operands)
    {
        Combination Part(int operand) => node[operand].IsVector ? _combinations[node[operand]] : new(_graph, []);
        bool IsVectorOrZero(Node operand) => operand.IsVector || operand.Is(0);
        bool IsNumber(int operand) => !node[operand].IsVector;
        return node.Op switch
        {
            Op.Spread when operands[0].Is(0) => new(_graph, []),
            Op.Negate => Part(0).Select(_graph.Negate),
            Op.Add or Op.Subtract when node.Operands.All(IsVectorOrZero) =>
                Part(0).Zip(Part(1), (left, right) => _graph.Apply(node.Op, left, right)),
            Op.Multiply when IsNumber(0) => Part(1).Select(share => _graph.Multiply(operands[0], share)),
            Op.Multiply or Op.Divide when IsNumber(1) => Part(0).Select(share => _graph.Apply(node.Op, share, operands[1])),
            Op.Select when IsNumber(0) && node.Operands.Skip(1).All(IsVectorOrZero) =>
                Part(1).Zip(Part(2), (left, right) => _graph.Select(operands[0], left, right)),
            _ => null,
        };
    }

    /// <summary>Two sums are not multiplied out, since rounding could then make a square negative.</summary>
    private Node Dot(Combination left, Combination right)
    {
        if (left.Terms.Count > 1 && right.Terms.Count > 1)
        {
            return _graph.Apply(Op.Dot, left.ToNode(), right.ToNode());
        }

        IEnumerable<Node> products =
            from a in left.Terms
            from b in right.Terms
            select _graph.Multiply(_graph.Multiply(a.Share, b.Share), _graph.Apply(Op.Dot, a.Basis, b.Basis));
        return products.Aggregate(_graph.Zero, _graph.Add);
    }
}
