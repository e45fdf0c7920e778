namespace RGtd.Generators.Rules;

/// <summary>Finds the numbers that depend on the setting alone. They are worked out once, and not in every step.</summary>
internal static class SettingTerms
{
    public static bool IsFixed(Node node) => Node.Closure([node]).All(IsFixedKind);

    /// <summary>The largest such numbers that the roots rest on, other than constants.</summary>
    public static List<Node> Find(IEnumerable<Node> roots) => [.. Node.Closure(roots, IsTerm).Where(IsTerm)];

    // A condition cannot be stored as a number, so its operands are.
    private static bool IsTerm(Node node) => !node.IsConstant && !IsCondition(node) && IsFixed(node);

    private static bool IsCondition(Node node) => node.Op is Op.Less or Op.LessOrEqual or Op.Equal or Op.And or Op.Or or Op.Not;

    private static bool IsFixedKind(Node node) => !node.IsVector && node.Op is not (Op.Column or Op.StepSize or Op.State);
}
