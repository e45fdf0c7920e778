namespace RGtd.Generators.Rules;

/// <summary>
/// What the methods of one body have in common: its fields, which the JIT turns into registers, and the places of a block.
/// Numbers are worked out once a step, into fields. Vectors are worked out for each feature, from those fields.
/// </summary>
internal sealed class BodyWriter(SourceWriter code, SweepPlan plan)
{
    /// <summary>The members of <c>FeatureValues</c> that hold the shared vectors.</summary>
    public static readonly string[] SharedPlaces = ["x.First", "x.Second"];

    private readonly SortedSet<string> _fields = new(StringComparer.Ordinal);

    public SourceWriter Code => code;

    public SweepPlan Plan => plan;

    public int FieldCount => _fields.Count;

    /// <summary>A field for a number. A kernel may be at two steps at once, so each purpose has fields of its own.</summary>
    public string FieldFor(string purpose, Node number) => Declare(SourceWriter.Text($"_{purpose}{number.Id}"));

    /// <summary>The field that holds the present feature of one of the learner's own vectors.</summary>
    public string FieldFor(Field vector) => Declare(SourceWriter.Text($"_own{plan.OwnVectors.IndexOf(vector)}"));

    /// <summary>Where a block keeps the present feature of a vector. The own vectors come first.</summary>
    public string Cell(Field vector)
    {
        int place = plan.OwnVectors.Concat(plan.SharedVectors).ToList().IndexOf(vector);
        return SourceWriter.Text($"Unsafe.Add(ref block, {plan.Header} + ({place} * count) + i)");
    }

    /// <summary>Where a block keeps a term or a scalar; null for any other node.</summary>
    public string? InHeader(Node node) =>
        plan.HeaderSlot(node) is { } slot ? SourceWriter.Text($"Unsafe.Add(ref block, {slot})") : null;

    /// <summary>Computes numbers into their fields, and then gives some scalars their new values.</summary>
    public void WriteNumbers(string purpose, List<Node> numbers, Func<Node, string?> placeOf, Update update, List<Field> scalars)
    {
        var locals = new Temporaries("t", name => code.Line($"T {name};"));
        List<Node> values = [.. scalars.Select(update.After)];
        string? TargetOf(Node node) => numbers.Contains(node) ? FieldFor(purpose, node) : null;
        List<string> places = new StatementWriter(code, placeOf, locals).Write([.. values, .. numbers], TargetOf);

        // One scalar's new value may be another's old one, which must be read before anything is stored.
        for (int i = 0; i < scalars.Count; i++)
        {
            code.Line($"T new{i} = {places[i]};");
        }

        for (int i = 0; i < scalars.Count; i++)
        {
            code.Line($"{InHeader(update.Before(scalars[i]))} = new{i};");
        }
    }

    /// <summary>Computes the present feature of some vectors, and gives the variables that hold them.</summary>
    /// <param name="placeOf">The variable of a number, or of a vector that is known.</param>
    /// <param name="isOverwritten">Whether a known vector's variable may change while the results are still needed.</param>
    public List<string> WriteVectors(List<Node> vectors, Func<Node, string?> placeOf, Func<Node, bool> isOverwritten)
    {
        var temporaries = new Temporaries("_t", name => Declare(name));
        string? PlaceOf(Node node) => node.Op == Op.Features ? FeaturePlace(node) : placeOf(node);
        List<string> places = new StatementWriter(code, PlaceOf, temporaries).Write(vectors);
        for (int i = 0; i < vectors.Count; i++)
        {
            // One learner's last lanes are padding. Only an operation that is not linear can put anything there.
            bool needsMask = !Node.Closure([vectors[i]], node => PlaceOf(node) is not null).All(node => KeepsZeros(node, PlaceOf));
            if (needsMask || isOverwritten(vectors[i]))
            {
                string copy = temporaries.Take();
                string masked = needsMask ? $"isPartial ? T.And({places[i]}, x.Mask) : " : "";
                code.Line($"{copy} = {masked}{places[i]};");
                places[i] = copy;
            }
        }

        return places;
    }

    /// <summary>Gives a vector its new value. A decaying trace would end in subnormal numbers, which are many times slower.</summary>
    public void Assign(Field vector, string target, string value)
    {
        string statement = vector.IsTrace ? $"T.Flush(out {target}, {value});" : $"{target} = {value};";
        code.Line($"{statement}");
    }

    public void EmitFields()
    {
        code.Line();
        code.Line($"private T {string.Join(", ", _fields)};");
    }

    private static bool KeepsZeros(Node node, Func<Node, string?> placeOf) => placeOf(node) is not null || node.Op switch
    {
        Op.Multiply or Op.Negate => true,
        Op.Add or Op.Subtract => node.Operands.All(operand => operand.IsVector),
        Op.MultiplyAdd or Op.MultiplySubtract => node[2].IsVector && (node[0].IsVector || node[1].IsVector),
        _ => false,
    };

    private string FeaturePlace(Node features) => features == plan.Update.Graph.Phi ? "x.Phi" : "x.Next";

    private string Declare(string field)
    {
        _fields.Add(field);
        return field;
    }
}
