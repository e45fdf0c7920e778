namespace RGtd.Generators.Rules;

/// <summary>
/// Cuts a step at its dot products into sweeps over the features. A node's stage is the number of sweeps that must come
/// before it. One more sweep at the end stores the new vectors.
/// </summary>
internal sealed class Schedule
{
    private readonly Dictionary<Node, int> _stages = [];

    public Schedule(IReadOnlyList<Node> nodes)
    {
        foreach (Node node in nodes)
        {
            int latest = node.Operands.Select(operand => _stages[operand]).DefaultIfEmpty().Max();
            _stages.Add(node, node.Op == Op.Dot ? latest + 1 : latest);
        }

        LastStage = _stages.Values.Max();
    }

    public int LastStage { get; }

    public int StageOf(Node node) => _stages[node];
}
