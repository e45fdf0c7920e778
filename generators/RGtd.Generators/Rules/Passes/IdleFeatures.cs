namespace RGtd.Generators.Rules;

/// <summary>Tells which sweeps can pass over a feature that is 0 in φ, in φ′ and in the shared vectors.</summary>
internal sealed class IdleFeatures(SweepPlan plan)
{
    public bool AddNothingToDots => plan.DotSweeps.SelectMany(dots => dots).All(dot => dot.Operands.Any(IsZero));

    public bool KeepTheirWeights => plan.OwnVectors.All(own => IsStill(plan.Update.After(own), plan.Update.Before(own)));

    private bool IsZero(Node node) => node.Op switch
    {
        _ when plan.Stored.ContainsKey(node) => true,
        Op.Features => true,
        Op.Multiply or Op.Negate => node.Operands.Any(IsZero),
        Op.Add or Op.Subtract => node.Operands.All(IsZero),
        Op.MultiplyAdd or Op.MultiplySubtract => IsZero(node[2]) && (IsZero(node[0]) || IsZero(node[1])),
        _ => false,
    };

    private bool IsStill(Node node, Node before) => node == before || node.Op switch
    {
        Op.Add => (IsZero(node[0]) && IsStill(node[1], before)) || (IsZero(node[1]) && IsStill(node[0], before)),
        Op.MultiplyAdd => (IsZero(node[0]) || IsZero(node[1])) && IsStill(node[2], before),
        _ => false,
    };
}
