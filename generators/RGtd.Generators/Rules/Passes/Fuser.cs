namespace RGtd.Generators.Rules;

/// <summary>
/// Turns products and sums into multiply-adds. One learner waits on the chain from the dot products to the update, so a
/// sum stays apart or is regrouped where that is sooner, and a sign or a factor goes to the earlier operand.
/// </summary>
internal sealed class Fuser
{
    // How many operations later than the step's own numbers a dot product is known.
    private const int DotDelay = 100;

    private readonly Graph _graph;
    private readonly Dictionary<Node, int> _times = [];

    // The nodes that only one operation reads. They can be taken apart, and nothing is then computed twice.
    private readonly HashSet<Node> _readOnce;

    private Fuser(Update update)
    {
        _graph = update.Graph;
        IEnumerable<Node> reads = update.Nodes.SelectMany(node => node.Operands);
        _readOnce = [.. reads.GroupBy(node => node).Where(all => all.Count() == 1).Select(all => all.Key)];
    }

    public static Update Run(Update update) => update.Select(Graph.Rewriter(new Fuser(update).Rebuild));

    private Node Rebuild(Node node, Node[] x) => node.Op switch
    {
        _ when SettingTerms.IsFixed(node) || x.Length == 0 => node,
        Op.Add when Pays(x[0], x[1]) => _graph.Exactly(Op.MultiplyAdd, x[0][0], x[0][1], x[1]),
        Op.Add when Pays(x[1], x[0]) => _graph.Exactly(Op.MultiplyAdd, x[1][0], x[1][1], x[0]),
        Op.Subtract when Pays(x[0], x[1]) => _graph.Exactly(Op.MultiplySubtract, x[0][0], x[0][1], x[1]),
        Op.Subtract when Pays(x[1], x[0]) => _graph.Exactly(Op.MultiplyAdd, [.. Opposed(x[1]), x[0]]),
        Op.Add or Op.Subtract when CanOvertake(x[0], x[1]) => Regrouped(node.Op, x[0], x[1]),
        Op.Multiply when _readOnce.Contains(node[1]) && Scaled(x[0], x[1]) is { } sooner => sooner,
        Op.Multiply when _readOnce.Contains(node[0]) && Scaled(x[1], x[0]) is { } sooner => sooner,
        Op.Negate => Negated(x[0]),
        _ => _graph.Exactly(node.Op, x),
    };

    /// <summary>Whether to fuse a product with an addend. In a sweep, only the number of operations counts.</summary>
    private bool Pays(Node product, Node addend)
    {
        bool isFusible = product.Op == Op.Multiply && !SettingTerms.IsFixed(product);
        return isFusible && (product.IsVector || (!addend.IsVector && Time(addend) <= Time(product)));
    }

    /// <summary>Whether (ab + late) ± term waits only for its addend, which a term that is known sooner could replace.</summary>
    private bool CanOvertake(Node sum, Node term) => sum is { Op: Op.MultiplyAdd, IsVector: false }
        && !term.IsVector
        && Time(sum[2]) > DotDelay
        && Time(sum[2]) > Math.Max(Time(term), Math.Max(Time(sum[0]), Time(sum[1])));

    /// <summary>(ab ± term) + late.</summary>
    private Node Regrouped(Op sign, Node sum, Node term)
    {
        Node sooner = _graph.Exactly(sign == Op.Add ? Op.MultiplyAdd : Op.MultiplySubtract, sum[0], sum[1], term);
        return _graph.Exactly(Op.Add, sooner, sum[2]);
    }

    /// <summary>
    /// k(ab) as (ka)b, and k(ab + c) as kc + (ka)b, where k and a are known before the dot products, and c after b.
    /// Otherwise null.
    /// </summary>
    private Node? Scaled(Node factor, Node value)
    {
        if (factor.IsVector || value.IsVector || value.Op is not (Op.Multiply or Op.MultiplyAdd))
        {
            return null;
        }

        Node[] factors = ByTime(value);
        if (Math.Max(Time(factor), Time(factors[0])) >= DotDelay || Time(factors[1]) < DotDelay)
        {
            return null;
        }

        Node product = _graph.Exactly(Op.Multiply, _graph.Exactly(Op.Multiply, factor, factors[0]), factors[1]);
        return value.Op == Op.Multiply ? product
            : Time(value[2]) > Time(factors[1]) ? _graph.Exactly(Op.MultiplyAdd, factor, value[2], product)
            : null;
    }

    private Node Negated(Node value) => value.Op switch
    {
        _ when SettingTerms.IsFixed(value) => _graph.Exactly(Op.Negate, value),
        Op.Negate => value[0],
        Op.Multiply => _graph.Exactly(Op.Multiply, Opposed(value)),
        Op.MultiplyAdd => _graph.Exactly(Op.MultiplySubtract, [.. Opposed(value), value[2]]),
        Op.MultiplySubtract => _graph.Exactly(Op.MultiplyAdd, [.. Opposed(value), value[2]]),
        Op.Subtract => _graph.Exactly(Op.Subtract, value[1], value[0]),
        _ => _graph.Exactly(Op.Negate, value),
    };

    /// <summary>The two factors of a product, with the sign of the earlier one turned.</summary>
    private Node[] Opposed(Node product)
    {
        Node[] factors = ByTime(product);
        return [Negated(factors[0]), factors[1]];
    }

    private Node[] ByTime(Node product) => [.. product.Operands.Take(2).OrderBy(each => each.IsVector).ThenBy(Time)];

    private int Time(Node node)
    {
        if (!_times.TryGetValue(node, out int time))
        {
            time = node.Operands.Select(Time).DefaultIfEmpty(-1).Max() + (node.Op == Op.Dot ? DotDelay : 1);
            _times.Add(node, time);
        }

        return time;
    }
}
