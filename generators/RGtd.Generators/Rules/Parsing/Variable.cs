namespace RGtd.Generators.Rules;

/// <summary>What an expression gives: a node, or the parts of a tuple. The step itself has neither.</summary>
internal sealed record Value(Node? Node, Value[] Parts)
{
    public static Value Nothing { get; } = new(null, []);

    public static Value Of(Node node) => new(node, []);

    /// <summary>One value where a condition holds, and another where it does not.</summary>
    public static Value Choose(Graph graph, Node condition, Value whenTrue, Value whenFalse, bool ofConditions)
    {
        if (whenTrue.Node is not { } yes || whenFalse.Node is not { } no)
        {
            return new(null, [.. whenTrue.Parts.Zip(whenFalse.Parts, (a, b) => Choose(graph, condition, a, b, ofConditions: false))]);
        }

        return Of(ofConditions
            ? graph.Apply(Op.Or, graph.Apply(Op.And, condition, yes), graph.Apply(Op.And, graph.Not(condition), no))
            : graph.Select(condition, yes, no));
    }
}

/// <summary>A field, a local or a parameter, with its value at the present point of the reading.</summary>
internal sealed class Variable(Value? value, bool isCondition = false)
{
    /// <summary>Null before the first assignment.</summary>
    public Value? Value { get; private set; } = value;

    /// <summary>Whether it is a rule's parameter, which no step may change.</summary>
    public bool IsFixed { get; init; }

    /// <summary>Both branches of a choice are read, so an assignment takes effect only where its branch is taken.</summary>
    public void Assign(Graph graph, Node isReached, Value assigned) =>
        Value = Value is null ? assigned : Value.Choose(graph, isReached, assigned, Value, isCondition);
}
