namespace RGtd.Generators.Rules;

/// <summary>Puts in the settings that a variant fixes, and drops what they make dead. At λ = 0, that is the trace.</summary>
internal static class Specializer
{
    public static Update Run(Update update, IReadOnlyDictionary<string, double> settings)
    {
        Graph graph = update.Graph;
        Node Rebuild(Node node, Node[] operands) => node.Op switch
        {
            Op.Setting when settings.TryGetValue(node.Name, out double value) => graph.Constant(value),
            Op.Multiply when IsRatio(operands[0]) && Weighted(graph, operands[1]) is { } product => product,
            Op.Multiply when IsRatio(operands[1]) && Weighted(graph, operands[0]) is { } product => product,
            Op.Divide when SettingTerms.IsFixed(operands[1]) && !SettingTerms.IsFixed(operands[0]) =>
                graph.Multiply(operands[0], graph.Apply(Op.Divide, graph.One, operands[1])),
            _ => operands.Length == 0 ? node : graph.Apply(node.Op, operands),
        };

        return WithoutDeadFields(update.Select(Graph.Rewriter(Rebuild)));
    }

    private static bool IsRatio(Node node) => node.Is(Op.Column, "Ratio");

    /// <summary>
    /// ρ times a number, multiplied out so that it has ρr or ργ, which are known before the dot products and are worked out
    /// once for all learners. Null if the number has neither r nor γ.
    /// </summary>
    private static Node? Weighted(Graph graph, Node number)
    {
        if (number.Op == Op.Column)
        {
            return number.Name is "Reward" or "Discount" ? graph.Leaf(Op.Column, $"Weighted{number.Name}") : null;
        }

        if (number.IsVector || number.Op is not (Op.Add or Op.Subtract or Op.Multiply))
        {
            return null;
        }

        Node? left = Weighted(graph, number[0]);
        Node? right = Weighted(graph, number[1]);
        Node Plain(int operand) => graph.Multiply(graph.Leaf(Op.Column, "Ratio"), number[operand]);
        return (number.Op, left, right) switch
        {
            (_, null, null) => null,
            (Op.Multiply, not null, _) => graph.Multiply(left, number[1]),
            (Op.Multiply, _, _) => graph.Multiply(number[0], right!),
            _ => graph.Apply(number.Op, left ?? Plain(0), right ?? Plain(1)),
        };
    }

    /// <summary>A trace stays only if a field that stays reads it. All other fields stay, for whoever looks at them.</summary>
    private static Update WithoutDeadFields(Update update)
    {
        List<(Field Field, Node Value)> live = [.. update.Assignments.Where(each => !each.Field.IsTrace)];
        for (int count = 0; count < live.Count;)
        {
            count = live.Count;
            HashSet<Node> read = [.. Node.Closure(live.Select(each => each.Value))];
            live = [.. update.Assignments.Where(each => !each.Field.IsTrace || read.Contains(update.Before(each.Field)))];
        }

        return new(update.Graph, live);
    }
}
