using RGtd.Generators.Emit;

namespace RGtd.Generators.Rules;

/// <summary>
/// Writes a step for learners on a shared stream, as the library's <c>ITileRule</c>. What they share goes to a tape, and each
/// block then does its own part, or less where the weights rest.
/// </summary>
internal sealed class TileEmitter(SourceWriter code, SweepPlan plan)
{
    // The JIT stops inlining at about 900 local variables, which is about this many of a rule's operations.
    private const int MostOperations = 140;

    // Of the 32 vector registers, so many can hold sums.
    private const int MostSums = 24;

    private readonly StateWriter _state = new(code, plan);
    private readonly Tape _tape = new(plan);

    public void Emit()
    {
        OwnStep? atRest = new Resting(plan, _tape).Find();
        string tiles = atRest is null ? "Tile<T>" : "Tile<T>, RestingTile<T>";
        code.Line($"public static TileKernel Tiles<T>() where T : struct, ILanes<T> => TileKernel.Of<{tiles}, T>();");
        code.Line();
        code.Open($"private struct Tile<T> : ITileRule<T> where T : struct, ILanes<T>");
        new OwnStepEmitter(code, plan, _tape, OwnStep.Of(plan)).Emit();
        EmitShape();
        EmitShare();
        code.Close();
        if (atRest is not null)
        {
            code.Line();
            code.Line($"// What is left of a step when every number on the tape is 0.");
            code.Open($"private struct RestingTile<T> : ITile<T> where T : struct, ILanes<T>");
            new OwnStepEmitter(code, plan, _tape, atRest).Emit();
            code.Close();
        }
    }

    private void EmitShape()
    {
        var idle = new IdleFeatures(plan);
        int sums = plan.DotSweeps.Sum(dots => dots.Count);
        int blocksThatFit = Math.Min(MostOperations / Math.Max(1, _tape.OwnOperations), MostSums / Math.Max(1, sums));
        code.Line();
        code.Line($"public static int Header => {plan.Header};");
        code.Line($"public static int Stride => {plan.Vectors.Count};");
        code.Line($"public static int TapedNumbers => {_tape.Numbers.Count};");
        code.Line($"public static int TapedVectors => {_tape.Vectors.Count};");
        code.Line($"public static int MostBlocks => {Math.Max(1, Math.Min(4, blocksThatFit))};");
        code.Line($"public static bool SkipsInDots => {NodeWriter.Literal(idle.AddNothingToDots)};");
        code.Line($"public static bool SkipsInUpdate => {NodeWriter.Literal(idle.KeepTheirWeights)};");
    }

    private void EmitShare()
    {
        OwnStepEmitter.OpenMethod(code, "static void Share(in TileStep<T> at, ref T state)");
        var scope = new NodeWriter(code, "T", SharedSource);
        for (int i = 0; i < _tape.Numbers.Count; i++)
        {
            code.Line($"at.WriteNumber({i}, {scope.Write(_tape.Numbers[i])});");
        }

        List<Field> vectors = plan.SharedVectors;
        plan.NumbersOf(vectors.Select(plan.Update.After), readsStored: false).ForEach(node => scope.Write(node));
        _state.StoreScalars(scope, plan.SharedScalars);
        if (vectors.Count > 0)
        {
            _state.OpenSweep("at.Count");
            _state.StoreVectors(vectors, new NodeWriter(code, "T", SharedSource, scope).Write);
            for (int i = 0; i < _tape.Vectors.Count; i++)
            {
                code.Line($"at.WriteVector({i}, i, {_state.Cell(plan.Stored[_tape.Vectors[i]])});");
            }

            _state.CloseSweep();
        }

        code.Close();
    }

    private string? SharedSource(Node node) => _state.Read(node) ?? node.Op switch
    {
        Op.Column => $"at.Column(StepColumn.{node.Name})",
        Op.Features => node == plan.Update.Graph.Phi ? "at.PhiAt(i)" : "at.NextAt(i)",
        _ => null,
    };
}
