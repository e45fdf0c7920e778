namespace RGtd.Generators.Rules;

/// <summary>
/// Tells whether a rule keeps only weights, and moves them by sums and products that take in r, ρ, φ and φ′.
/// </summary>
internal static class Polynomial
{
    public static bool Describes(SweepPlan plan)
    {
        Update update = plan.Update;
        bool Reads(string column) => update.Uses(Op.Column, column);
        bool readsReward = Reads("WeightedReward") || (Reads("Reward") && Reads("Ratio"));
        bool readsStates = plan.Nodes.Contains(update.Graph.Phi) && plan.Nodes.Contains(update.Graph.NextPhi);
        bool hasOnlyWeights = plan.Scalars.Count == 0 && Rotation.LeavesUnchanged(update);
        return readsReward && readsStates && hasOnlyWeights && plan.Nodes.Except(plan.Terms).All(IsSumOrProduct);
    }

    private static bool IsSumOrProduct(Node node) => node.Operands.Length == 0
        || node.Op is Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Dot
        || node.Op is Op.MultiplyAdd or Op.MultiplySubtract;
}
