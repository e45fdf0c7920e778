namespace RGtd.Generators.Rules;

/// <summary>
/// A step as sweeps over the features, and where a block of learners keeps what: its setting terms, its scalars, and then
/// its vectors. What the lanes can share comes first, and the lanes then read the new values of the shared vectors.
/// </summary>
internal sealed class SweepPlan
{
    public SweepPlan(Update fused)
    {
        Update = fused;
        Vectors = fused.Vectors;
        Scalars = fused.Scalars;
        Sharing = new(fused);
        Terms = SettingTerms.Find(fused.Assignments.Select(each => each.Value));
        Nodes = Node.Closure(fused.Assignments.Select(each => each.Value), Terms.Contains);

        // A step is cut at its dot products. A node's stage is the number of sweeps that must come before it.
        Dictionary<Node, int> stages = [];
        foreach (Node node in fused.Nodes)
        {
            int latest = node.Operands.Select(operand => stages[operand]).DefaultIfEmpty().Max();
            stages.Add(node, node.Op == Op.Dot ? latest + 1 : latest);
        }

        ILookup<int, Node> dots = Nodes.Where(node => node.Op == Op.Dot).ToLookup(node => stages[node]);
        DotSweeps = [.. Enumerable.Range(1, stages.Values.Max()).Select(stage => dots[stage].ToList())];
        foreach (Field field in SharedVectors.Where(field => fused.After(field).Operands.Length > 0))
        {
            Stored[fused.After(field)] = field;
        }
    }

    public Update Update { get; }

    public List<Field> Vectors { get; }

    public List<Field> Scalars { get; }

    public Sharing Sharing { get; }

    public List<Node> Terms { get; }

    /// <summary>What a step computes or reads, without the insides of the terms.</summary>
    public List<Node> Nodes { get; }

    /// <summary>The dot products of each sweep.</summary>
    public List<List<Node>> DotSweeps { get; }

    /// <summary>The new values of the shared vectors.</summary>
    public Dictionary<Node, Field> Stored { get; } = [];

    public int Header => Terms.Count + Scalars.Count;

    public List<Field> SharedVectors => [.. Vectors.Where(Sharing.Fields.Contains)];

    public List<Field> SharedScalars => [.. Scalars.Where(Sharing.Fields.Contains)];

    public List<Field> OwnVectors => [.. Vectors.Except(Sharing.Fields)];

    public List<Field> OwnScalars => [.. Scalars.Except(Sharing.Fields)];

    /// <summary>The numbers that a sweep needs beforehand, to compute some vectors.</summary>
    /// <param name="vectors">What it computes.</param>
    /// <param name="readsStored">Whether the shared vectors already have their new values.</param>
    public List<Node> NumbersOf(IEnumerable<Node> vectors, bool readsStored) =>
        [.. Node.Closure(vectors, node => !node.IsVector || (readsStored && Stored.ContainsKey(node))).Where(node => !node.IsVector)];

    /// <summary>Where a block keeps a term or a scalar; null for any other node.</summary>
    public int? HeaderSlot(Node node) => node switch
    {
        _ when Terms.Contains(node) => Terms.IndexOf(node),
        { Op: Op.State, IsVector: false } => Terms.Count + Scalars.FindIndex(field => field.Name == node.Name),
        _ => null,
    };
}
