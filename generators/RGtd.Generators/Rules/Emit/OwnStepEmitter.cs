using RGtd.Generators.Emit;

namespace RGtd.Generators.Rules;

/// <summary>
/// Writes one block's own part of a step as the members of an <c>ITile</c>, which are the bodies of its sweeps. The library has
/// the loops. A number that outlives one of these methods is a field.
/// </summary>
internal sealed class OwnStepEmitter(SourceWriter code, SweepPlan plan, Tape tape, OwnStep step)
{
    private readonly StateWriter _state = new(code, plan) { Update = step.Update };

    private List<Node> UpdateNumbers => plan.NumbersOf(step.Vectors.Select(step.Update.After), readsStored: true);

    public static void OpenMethod(SourceWriter code, string signature)
    {
        code.Line();
        code.Line($"[MethodImpl(MethodImplOptions.AggressiveInlining)]");
        code.Open($"public {signature}");
    }

    public void Emit()
    {
        List<Node> dots = [.. step.DotSweeps.SelectMany(sweep => sweep)];
        foreach (Node number in dots.Union(NumbersOf(dots)).Union(UpdateNumbers))
        {
            code.Line($"private T {FieldOf(number)};");
        }

        code.Line($"public static int DotSweeps => {step.DotSweeps.Count};");
        EmitForEachSweep("StartDots(int sweep, in TileStep<T> at, ref T state, ref T stepSize)", StartDots);
        EmitForEachSweep("TakeDots(int sweep, in TileStep<T> at, ref T cell)", TakeDots);
        EmitUpdate();
    }

    private static string FieldOf(Node number) => "_" + NodeWriter.NameOf(number);

    private List<Node> NumbersOf(IEnumerable<Node> dots) => plan.NumbersOf(dots.SelectMany(dot => dot.Operands), readsStored: true);

    private void EmitForEachSweep(string signature, Action<List<Node>> emit)
    {
        OpenMethod(code, "void " + signature);
        for (int sweep = 0; sweep < step.DotSweeps.Count; sweep++)
        {
            string heading = step.DotSweeps.Count > 1 ? SourceWriter.Text($"if (sweep == {sweep})") : "// The only sweep";
            code.Open($"{heading}");
            emit(step.DotSweeps[sweep]);
            code.Close();
        }

        code.Close();
    }

    private void StartDots(List<Node> dots)
    {
        Keep(new(code, "T", NumberSource), NumbersOf(dots));
        dots.ForEach(dot => code.Line($"{FieldOf(dot)} = default;"));
    }

    private void TakeDots(List<Node> dots)
    {
        var sweep = new NodeWriter(code, "T", SweepSource);
        foreach (Node dot in dots)
        {
            string left = sweep.Write(dot[0]);
            string right = sweep.Write(dot[1]);
            code.Line($"T.Accumulate(ref {FieldOf(dot)}, {left}, in {right});");
        }
    }

    private void EmitUpdate()
    {
        OpenMethod(code, "void StartUpdate(in TileStep<T> at, ref T state, ref T stepSize)");
        NodeWriter scope = new NodeWriter(code, "T", NumberSource).Expecting(UpdateNumbers.Concat(step.Scalars.Select(step.Update.After)));
        Keep(scope, UpdateNumbers);
        _state.StoreScalars(scope, step.Scalars);
        code.Close();

        OpenMethod(code, "void Update(in TileStep<T> at, ref T cell)");
        NodeWriter sweep = new NodeWriter(code, "T", SweepSource).Expecting(step.Vectors.Select(step.Update.After));
        _state.StoreVectors(step.Vectors, sweep.Write);
        code.Close();
    }

    /// <summary>Computes numbers into their fields. A dot product is there already.</summary>
    private void Keep(NodeWriter scope, List<Node> numbers)
    {
        foreach (Node number in numbers.Where(node => node.Op != Op.Dot))
        {
            code.Line($"{FieldOf(number)} = {scope.Write(number)};");
        }
    }

    private string? NumberSource(Node node) => node.Op switch
    {
        _ when tape.Numbers.Contains(node) => SourceWriter.Text($"at.Number({tape.Numbers.IndexOf(node)})"),
        Op.Dot => FieldOf(node),
        Op.StepSize => "stepSize",
        _ => _state.Read(node),
    };

    private string? SweepSource(Node node) => node.Op switch
    {
        _ when !node.IsVector => FieldOf(node),
        _ when tape.Vectors.Contains(node) => SourceWriter.Text($"at.Vector({tape.Vectors.IndexOf(node)})"),
        Op.Features => node == plan.Update.Graph.Phi ? "at.Phi" : "at.Next",
        _ => _state.Read(node),
    };
}
