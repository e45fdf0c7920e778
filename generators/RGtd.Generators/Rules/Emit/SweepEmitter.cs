using RGtd.Generators.Emit;

namespace RGtd.Generators.Rules;

/// <summary>
/// Writes a step as sweeps over the features, for one learner or for lanes with streams of their own. The width, the precision
/// and the layout are type arguments, which the JIT fills in. <see cref="TileEmitter"/> writes the same arithmetic.
/// </summary>
internal sealed class SweepEmitter(SourceWriter code, SweepPlan plan)
{
    private readonly StateWriter _state = new(code, plan);

    public void Emit()
    {
        code.Line($"[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Open($"public static void Run<T, TLayout>(in SweepCall call) where T : struct, ILanes<T> where TLayout : struct, ILayout");
        code.Line($"nint count = call.Count;");
        code.Open($"for (nint row = 0; row < call.Rows; row++)");
        code.Line($"ref T state = ref Unsafe.As<byte, T>(ref call.State);");
        code.Open($"for (nint block = 0; block < call.Blocks; block++, state = ref Unsafe.Add(ref state, {plan.Header} + ({plan.Vectors.Count} * count)))");
        code.Line($"ref byte phi = ref TLayout.Row<T>(ref call.Features, in call, row, block);");
        code.Line($"ref byte next = ref TLayout.Row<T>(ref call.NextFeatures, in call, row, block);");

        var scope = new NodeWriter(code, "T", Source);
        EmitShared(scope);
        plan.DotSweeps.ForEach(dots => TakeDots(scope, dots));

        // Old scalars are read before any new one is stored.
        WriteNumbers(scope, plan.OwnVectors.Select(plan.Update.After));
        _state.StoreScalars(scope, plan.OwnScalars);
        StoreVectors(plan.OwnVectors, new(code, "T", SourceAfterSharing, scope));
        code.Close();
        code.Close();
        code.Close();
    }

    /// <summary>One learner's last lanes are padding. Only an operation that is not linear can put anything there.</summary>
    private static string Masked(NodeWriter sweep, Node vector)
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

    private void EmitShared(NodeWriter scope)
    {
        foreach (Node number in plan.Nodes.Where(node => !node.IsVector && plan.Sharing.IsShared(node) && !node.IsConstant))
        {
            scope.Write(number);
        }

        _state.StoreScalars(scope, plan.SharedScalars);
        StoreVectors(plan.SharedVectors, new(code, "T", Source, scope));
    }

    private void TakeDots(NodeWriter scope, List<Node> dots)
    {
        WriteNumbers(scope, dots.SelectMany(dot => dot.Operands));
        dots.ForEach(dot => code.Line($"T {NodeWriter.NameOf(dot)} = default;"));
        _state.OpenSweep("count");
        var sweep = new NodeWriter(code, "T", SourceAfterSharing, scope);
        foreach (Node dot in dots)
        {
            string left = Masked(sweep, dot[0]);
            string right = Masked(sweep, dot[1]);
            code.Line($"T.Accumulate(ref {NodeWriter.NameOf(dot)}, {left}, {right});");
        }

        _state.CloseSweep();
        foreach (Node dot in dots)
        {
            code.Line($"{NodeWriter.NameOf(dot)} = TLayout.Total({NodeWriter.NameOf(dot)});");
            scope.Assume(dot);
        }
    }

    private void StoreVectors(List<Field> fields, NodeWriter sweep)
    {
        if (fields.Count > 0)
        {
            _state.OpenSweep("count");
            _state.StoreVectors(fields, node => Masked(sweep, node));
            _state.CloseSweep();
        }
    }

    private void WriteNumbers(NodeWriter scope, IEnumerable<Node> vectors) =>
        plan.NumbersOf(vectors, readsStored: true).ForEach(node => scope.Write(node));

    private string? SourceAfterSharing(Node node) => plan.Stored.TryGetValue(node, out Field? field) ? _state.Cell(field) : Source(node);

    private string? Source(Node node) => _state.Read(node) ?? node.Op switch
    {
        Op.Column => $"TLayout.Column<T>(in call, StepColumn.{node.Name}, row, block)",
        Op.StepSize => "TLayout.StepSize<T>(in call, row, block)",
        Op.Features => $"TLayout.Feature<T>(ref {node.Name}, i)",
        _ => null,
    };
}
