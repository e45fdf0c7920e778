using RGtd.Generators.Emit;

namespace RGtd.Generators.Rules;

/// <summary>
/// Writes a step for learners on a shared stream, as the library's <c>ITileRule</c>: what they share goes to a tape, and one
/// block's own part is cut into the bodies of its sweeps. The library has the loops. A number that outlives one of these
/// methods is a field.
/// </summary>
internal sealed class TileEmitter
{
    // The JIT stops inlining at about 900 local variables, which is about this many of a rule's operations.
    private const int MostOperations = 140;

    private readonly SourceWriter _code;
    private readonly SweepPlan _plan;
    private readonly StateWriter _state;
    private readonly List<Node> _ownNodes;
    private readonly List<Node> _tapedNumbers;
    private readonly List<Node> _tapedVectors;

    public TileEmitter(SourceWriter code, SweepPlan plan)
    {
        _code = code;
        _plan = plan;
        _state = new(code, plan);

        IEnumerable<Node> own = plan.OwnVectors.Concat(plan.OwnScalars).Select(plan.Update.After).Concat(Dots);
        _ownNodes = Node.Closure(own, node => IsTapedNumber(node) || plan.Stored.ContainsKey(node) || plan.Terms.Contains(node));
        _tapedNumbers = [.. _ownNodes.Where(IsTapedNumber)];
        _tapedVectors = [.. _ownNodes.Where(plan.Stored.ContainsKey)];
    }

    private IEnumerable<Node> Dots => _plan.DotSweeps.SelectMany(dots => dots);

    private List<Node> UpdateNumbers => _plan.NumbersOf(_plan.OwnVectors.Select(_plan.Update.After), readsStored: true);

    public void Emit()
    {
        _code.Line($"public static TileKernel Tiles<T>() where T : struct, ILanes<T> => TileKernel.Of<Tile<T>, T>();");
        _code.Line();
        _code.Open($"private struct Tile<T> : ITileRule<T> where T : struct, ILanes<T>");
        foreach (Node number in Dots.Union(NumbersOf(Dots)).Union(UpdateNumbers))
        {
            _code.Line($"private T {FieldOf(number)};");
        }

        EmitShape();
        EmitShare();
        EmitForEachSweep("StartDots(int sweep, in TileStep<T> at, ref T state, ref T stepSize)", StartDots);
        EmitForEachSweep("TakeDots(int sweep, in TileStep<T> at, ref T cell)", TakeDots);
        EmitUpdate();
        _code.Close();
    }

    private static string FieldOf(Node number) => "_" + NodeWriter.NameOf(number);

    private bool IsTapedNumber(Node node) =>
        !node.IsVector && !node.IsConstant && _plan.Sharing.IsShared(node) && !_plan.Terms.Contains(node);

    private List<Node> NumbersOf(IEnumerable<Node> dots) => _plan.NumbersOf(dots.SelectMany(dot => dot.Operands), readsStored: true);

    private void EmitShape()
    {
        var idle = new IdleFeatures(_plan);
        int operations = _ownNodes.Count(node => node.Operands.Length > 0 && !IsTapedNumber(node));
        _code.Line();
        _code.Line($"public static int Header => {_plan.Header};");
        _code.Line($"public static int Stride => {_plan.Vectors.Count};");
        _code.Line($"public static int DotSweeps => {_plan.DotSweeps.Count};");
        _code.Line($"public static int TapedNumbers => {_tapedNumbers.Count};");
        _code.Line($"public static int TapedVectors => {_tapedVectors.Count};");
        _code.Line($"public static int MostBlocks => {Math.Max(1, Math.Min(4, MostOperations / Math.Max(1, operations)))};");
        _code.Line($"public static bool SkipsInDots => {NodeWriter.Literal(idle.AddNothingToDots)};");
        _code.Line($"public static bool SkipsInUpdate => {NodeWriter.Literal(idle.KeepTheirWeights)};");
    }

    private void EmitShare()
    {
        OpenMethod("static void Share(in TileStep<T> at, ref T state)");
        var scope = new NodeWriter(_code, "T", SharedSource);
        for (int i = 0; i < _tapedNumbers.Count; i++)
        {
            _code.Line($"at.WriteNumber({i}, {scope.Write(_tapedNumbers[i])});");
        }

        List<Field> vectors = _plan.SharedVectors;
        _plan.NumbersOf(vectors.Select(_plan.Update.After), readsStored: false).ForEach(node => scope.Write(node));
        _state.StoreScalars(scope, _plan.SharedScalars);
        if (vectors.Count > 0)
        {
            _state.OpenSweep("at.Count");
            _state.StoreVectors(vectors, new NodeWriter(_code, "T", SharedSource, scope).Write);
            for (int i = 0; i < _tapedVectors.Count; i++)
            {
                _code.Line($"at.WriteVector({i}, i, {_state.Cell(_plan.Stored[_tapedVectors[i]])});");
            }

            _state.CloseSweep();
        }

        _code.Close();
    }

    private void EmitForEachSweep(string signature, Action<List<Node>> emit)
    {
        OpenMethod("void " + signature);
        for (int sweep = 0; sweep < _plan.DotSweeps.Count; sweep++)
        {
            _code.Open($"{(_plan.DotSweeps.Count > 1 ? SourceWriter.Text($"if (sweep == {sweep})") : "// The only sweep")}");
            emit(_plan.DotSweeps[sweep]);
            _code.Close();
        }

        _code.Close();
    }

    private void StartDots(List<Node> dots)
    {
        Keep(new(_code, "T", NumberSource), NumbersOf(dots));
        dots.ForEach(dot => _code.Line($"{FieldOf(dot)} = default;"));
    }

    private void TakeDots(List<Node> dots)
    {
        var sweep = new NodeWriter(_code, "T", SweepSource);
        foreach (Node dot in dots)
        {
            string left = sweep.Write(dot[0]);
            string right = sweep.Write(dot[1]);
            _code.Line($"T.Accumulate(ref {FieldOf(dot)}, {left}, in {right});");
        }
    }

    private void EmitUpdate()
    {
        OpenMethod("void StartUpdate(in TileStep<T> at, ref T state, ref T stepSize)");
        var scope = new NodeWriter(_code, "T", NumberSource);
        Keep(scope, UpdateNumbers);
        _state.StoreScalars(scope, _plan.OwnScalars);
        _code.Close();

        OpenMethod("void Update(in TileStep<T> at, ref T cell)");
        _state.StoreVectors(_plan.OwnVectors, new NodeWriter(_code, "T", SweepSource).Write);
        _code.Close();
    }

    /// <summary>Computes numbers into their fields. A dot product is there already.</summary>
    private void Keep(NodeWriter scope, List<Node> numbers)
    {
        foreach (Node number in numbers.Where(node => node.Op != Op.Dot))
        {
            _code.Line($"{FieldOf(number)} = {scope.Write(number)};");
        }
    }

    private void OpenMethod(string signature)
    {
        _code.Line();
        _code.Line($"[MethodImpl(MethodImplOptions.AggressiveInlining)]");
        _code.Open($"public {signature}");
    }

    private string? SharedSource(Node node) => _state.Read(node) ?? node.Op switch
    {
        Op.Column => $"at.Column(StepColumn.{node.Name})",
        Op.Features => node == _plan.Update.Graph.Phi ? "at.PhiAt(i)" : "at.NextAt(i)",
        _ => null,
    };

    private string? NumberSource(Node node) => node.Op switch
    {
        _ when _tapedNumbers.Contains(node) => SourceWriter.Text($"at.Number({_tapedNumbers.IndexOf(node)})"),
        Op.Dot => FieldOf(node),
        Op.StepSize => "stepSize",
        _ => _state.Read(node),
    };

    private string? SweepSource(Node node) => node.Op switch
    {
        _ when !node.IsVector => FieldOf(node),
        _ when _tapedVectors.Contains(node) => SourceWriter.Text($"at.Vector({_tapedVectors.IndexOf(node)})"),
        Op.Features => node == _plan.Update.Graph.Phi ? "at.Phi" : "at.Next",
        _ => _state.Read(node),
    };
}
