namespace RGtd.Generators.Rules;

/// <summary>
/// Recognizes a step that touches only active features: each vector is scaled and then gains shares of φ, φ′ and the new
/// traces, and each dot product has one of those on one side.
/// </summary>
internal sealed class SparseForm
{
    private SparseForm(Linearizer linear)
    {
        Update = linear.Result;
        Graph graph = Update.Graph;
        Values = Update.Vectors.ToDictionary(field => field, linear.Of);
        Slots[graph.Phi] = -1;
        Slots[graph.NextPhi] = -2;
        foreach (Field field in Update.Vectors)
        {
            Node known = field.IsTrace ? Update.After(field) : Update.Before(field);
            Slots[known] = Slots.TryGetValue(known, out int taken) ? taken : Update.Vectors.IndexOf(field);
        }
    }

    public Update Update { get; }

    public Dictionary<Field, Combination> Values { get; }

    /// <summary>Where each vector that can be read lies: a field by its place, φ at −1 and φ′ at −2.</summary>
    public Dictionary<Node, int> Slots { get; } = [];

    public bool ScalesWeights => !Values[Update.Vectors[0]].ShareOf(Update.Before(Update.Vectors[0])).Is(1);

    /// <summary>The numbers that the step needs.</summary>
    public IEnumerable<Node> Roots =>
        Values.Values.SelectMany(value => value.Terms).Select(term => term.Share).Concat(Update.Scalars.Select(Update.After));

    /// <summary>Null if the step may touch every feature.</summary>
    public static SparseForm? Match(Linearizer linear)
    {
        var form = new SparseForm(linear);
        bool fits = form.Update.Vectors.All(form.MovesSparsely) && Dots(form.Roots).All(form.IsSparseDot);
        return fits ? form : null;
    }

    private static IEnumerable<Node> Dots(IEnumerable<Node> roots) => Node.Closure(roots).Where(node => node.Op == Op.Dot);

    private bool IsActive(Node vector) => Slots.ContainsKey(vector) && vector.Op != Op.State;

    private bool IsSparseDot(Node dot) => dot.Operands.All(Slots.ContainsKey) && dot.Operands.Any(IsActive);

    /// <summary>Traces move first, so their own shares cannot wait for a dot product.</summary>
    private bool MovesSparsely(Field field)
    {
        IEnumerable<Node> gains = Values[field].Bases.Where(basis => basis != Update.Before(field));
        return field.IsTrace
            ? gains.All(basis => basis.Op == Op.Features) && !Dots(Values[field].Terms.Select(term => term.Share)).Any()
            : gains.All(IsActive);
    }
}
