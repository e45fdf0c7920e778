namespace RGtd.Generators.Rules;

/// <summary>Follows sums and products, which keep a NaN or an infinity from ever becoming finite again.</summary>
internal static class Polynomial
{
    /// <summary>Whether a rule keeps only weights, and moves them by sums and products of its inputs.</summary>
    public static bool Describes(SweepPlan plan)
    {
        bool hasOnlyWeights = plan.Scalars.Count == 0 && Rotation.LeavesUnchanged(plan.Update);
        return hasOnlyWeights && plan.Nodes.Except(plan.Terms).All(IsSumOrProduct) && Reads(plan.Update, plan.Nodes);
    }

    /// <summary>Whether r, ρ, φ and φ′ each reach a vector in that way, and so does its last value.</summary>
    public static bool ExposesBadInput(Update update)
    {
        IEnumerable<Node> reaching =
            from vector in update.Vectors
            let sources = Node.Closure([update.After(vector)], node => !IsSumOrProduct(node))
            where !vector.IsTrace && sources.Contains(update.Before(vector))
            from source in sources
            select source;
        return Reads(update, [.. reaching]);
    }

    private static bool Reads(Update update, List<Node> nodes)
    {
        bool Has(string column) => nodes.Any(node => node.Is(Op.Column, column));
        bool hasReward = Has("WeightedReward") || (Has("Reward") && Has("Ratio"));
        return hasReward && nodes.Contains(update.Graph.Phi) && nodes.Contains(update.Graph.NextPhi);
    }

    private static bool IsSumOrProduct(Node node) => node.Operands.Length == 0
        || node.Op is Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Dot
        || node.Op is Op.MultiplyAdd or Op.MultiplySubtract;
}
