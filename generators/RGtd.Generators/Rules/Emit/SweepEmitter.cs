using RGtd.Generators.Emit;

namespace RGtd.Generators.Rules;

/// <summary>
/// Writes a step as sweeps over the features, for any size. The width, the precision and the layout are type arguments,
/// which the JIT fills in. A block's state is its setting terms, its scalars, and then each feature's vectors.
/// </summary>
internal sealed class SweepEmitter
{
    private readonly SourceWriter _code;
    private readonly Update _update;
    private readonly List<Node> _nodes;
    private readonly List<Field> _vectors;
    private readonly List<Field> _scalars;
    private readonly Schedule _schedule;

    // The new values of shared vectors, which the lanes read from the first block.
    private readonly Dictionary<Node, Field> _stored = [];

    public SweepEmitter(SourceWriter code, Update fused)
    {
        _code = code;
        _update = fused;
        _vectors = fused.Vectors;
        _scalars = fused.Scalars;
        _schedule = new(fused.Nodes);
        Sharing = new(fused);
        Terms = SettingTerms.Find(fused.Assignments.Select(each => each.Value));
        _nodes = Node.Closure(fused.Assignments.Select(each => each.Value), Terms.Contains);
    }

    public List<Node> Terms { get; }

    public Sharing Sharing { get; }

    private int Header => Terms.Count + _scalars.Count;

    public void Emit()
    {
        _code.Line($"[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        _code.Open($"public static void Run<T, TLayout>(in SweepCall call) where T : struct, ILanes<T> where TLayout : struct, ILayout");
        _code.Line($"nint count = call.Count;");
        _code.Line($"ref T first = ref Unsafe.As<byte, T>(ref call.State);");
        _code.Open($"for (nint row = 0; row < call.Rows; row++)");

        // Numbers that all blocks share outlive the block that computes them.
        List<Node> lasting = [.. _nodes.Where(node => !node.IsVector && Sharing.IsShared(node) && !node.IsConstant)];
        lasting.ForEach(node => _code.Line($"T {NodeWriter.NameOf(node)} = default;"));
        _code.Line($"ref T state = ref first;");
        _code.Open($"for (nint block = 0; block < call.Blocks; block++, state = ref Unsafe.Add(ref state, {Header} + ({_vectors.Count} * count)))");
        _code.Line($"ref T common = ref TLayout.SharesSteps ? ref first : ref state;");
        _code.Line($"ref byte phi = ref TLayout.Row<T>(ref call.Features, in call, row, block);");
        _code.Line($"ref byte next = ref TLayout.Row<T>(ref call.NextFeatures, in call, row, block);");
        EmitShared(lasting);
        EmitOwn(lasting);
        _code.Close();
        _code.Close();
        _code.Close();
    }

    private void EmitShared(List<Node> lasting)
    {
        _code.Open($"if (!TLayout.SharesSteps || block == 0)");
        var scope = new NodeWriter(_code, "T", Source);
        scope.Declared.UnionWith(lasting);
        lasting.ForEach(node => scope.Write(node));
        StoreScalars(scope, _scalars.Where(Sharing.Fields.Contains));
        StoreVectors(scope, [.. _vectors.Where(Sharing.Fields.Contains)]);
        _code.Close();
        foreach (Field field in _vectors.Where(Sharing.Fields.Contains).Where(field => _update.After(field).Operands.Length > 0))
        {
            _stored[_update.After(field)] = field;
        }
    }

    private void EmitOwn(List<Node> lasting)
    {
        _code.Line();
        _code.Open($"// What each lane has for itself");
        var scope = new NodeWriter(_code, "T", Source);
        lasting.ForEach(scope.Assume);
        for (int stage = 1; stage <= _schedule.LastStage; stage++)
        {
            TakeDots(scope, [.. _nodes.Where(node => node.Op == Op.Dot && _schedule.StageOf(node) == stage)]);
        }

        // Old scalars are read before any new one is stored.
        List<Field> vectors = [.. _vectors.Except(Sharing.Fields)];
        WriteNumbersOf(scope, vectors.Select(_update.After));
        StoreScalars(scope, _scalars.Except(Sharing.Fields));
        StoreVectors(scope, vectors);
        _code.Close();
    }

    private void TakeDots(NodeWriter scope, List<Node> dots)
    {
        WriteNumbersOf(scope, dots.SelectMany(dot => dot.Operands));
        dots.ForEach(dot => _code.Line($"T {NodeWriter.NameOf(dot)} = default;"));
        NodeWriter sweep = OpenSweep(scope);
        foreach (Node dot in dots)
        {
            string left = Masked(sweep, dot[0]);
            string right = Masked(sweep, dot[1]);
            _code.Line($"{NodeWriter.NameOf(dot)} = T.MultiplyAdd({left}, {right}, {NodeWriter.NameOf(dot)});");
        }

        CloseSweep();
        foreach (Node dot in dots)
        {
            _code.Line($"{NodeWriter.NameOf(dot)} = TLayout.Total({NodeWriter.NameOf(dot)});");
            scope.Assume(dot);
        }
    }

    private void StoreScalars(NodeWriter scope, IEnumerable<Field> fields)
    {
        var values = fields.Select(field => (Slot: Terms.Count + _scalars.IndexOf(field), Text: scope.Write(_update.After(field)))).ToList();
        values.ForEach(value => _code.Line($"Unsafe.Add(ref state, {value.Slot}) = {value.Text};"));
    }

    private void StoreVectors(NodeWriter scope, List<Field> fields)
    {
        if (fields.Count == 0)
        {
            return;
        }

        WriteNumbersOf(scope, fields.Select(_update.After));
        NodeWriter sweep = OpenSweep(scope);
        List<string> values = [.. fields.Select(field => Masked(sweep, _update.After(field)))];
        for (int i = 0; i < fields.Count; i++)
        {
            // A decaying trace would end in subnormal numbers, which are many times slower.
            string value = fields[i].IsTrace ? $"T.Flush({values[i]})" : values[i];
            _code.Line($"Unsafe.Add(ref cell, {_vectors.IndexOf(fields[i])}) = {value};");
        }

        CloseSweep();
    }

    /// <summary>Writes the numbers that some vectors need, ahead of the sweep.</summary>
    private void WriteNumbersOf(NodeWriter scope, IEnumerable<Node> vectors)
    {
        List<Node> inSweep = Node.Closure(vectors, node => !node.IsVector || _stored.ContainsKey(node));
        inSweep.Where(node => !node.IsVector).ToList().ForEach(node => scope.Write(node));
    }

    private NodeWriter OpenSweep(NodeWriter scope)
    {
        _code.Open($"// A sweep");
        _code.Line($"ref T cell = ref Unsafe.Add(ref state, {Header}), shared = ref Unsafe.Add(ref common, {Header});");
        string advance = SourceWriter.Text($"cell = ref Unsafe.Add(ref cell, {_vectors.Count}), shared = ref Unsafe.Add(ref shared, {_vectors.Count})");
        _code.Open($"for (nint i = 0; i < count; i++, {advance})");
        return new(_code, "T", Source, scope);
    }

    private void CloseSweep()
    {
        _code.Close();
        _code.Close();
    }

    /// <summary>One learner's last lanes are padding. Only an operation that is not linear can put anything there.</summary>
    private string Masked(NodeWriter sweep, Node vector)
    {
        string name = sweep.Write(vector);
        bool KeepsZeros(Node node) => !node.IsVector || node.Operands.Length == 0 || node.Op switch
        {
            Op.Multiply or Op.Negate => true,
            Op.Add or Op.Subtract => node.Operands.All(operand => operand.IsVector),
            Op.MultiplyAdd or Op.MultiplySubtract => node[2].IsVector && (node[0].IsVector || node[1].IsVector),
            _ => false,
        };
        return Node.Closure([vector], node => !node.IsVector).All(KeepsZeros) ? name : $"TLayout.Mask({name}, in call, i)";
    }

    private string? Source(Node node) => node switch
    {
        _ when Terms.Contains(node) => SourceWriter.Text($"Unsafe.Add(ref state, {Terms.IndexOf(node)})"),
        _ when _stored.TryGetValue(node, out Field? field) => SourceWriter.Text($"Unsafe.Add(ref shared, {_vectors.IndexOf(field)})"),
        { Op: Op.Column } => $"TLayout.Column<T>(in call, StepColumn.{node.Name}, row, block)",
        { Op: Op.StepSize } => "TLayout.StepSize<T>(in call, row, block)",
        { Op: Op.Features } => $"TLayout.Feature<T>(ref {node.Name}, i)",
        { Op: Op.State, IsVector: true } =>
            SourceWriter.Text($"Unsafe.Add(ref cell, {_vectors.FindIndex(field => field.Name == node.Name)})"),
        { Op: Op.State } =>
            SourceWriter.Text($"Unsafe.Add(ref state, {Terms.Count + _scalars.FindIndex(field => field.Name == node.Name)})"),
        _ => null,
    };
}
