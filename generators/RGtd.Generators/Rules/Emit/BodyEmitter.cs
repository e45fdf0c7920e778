namespace RGtd.Generators.Rules;

/// <summary>
/// Writes a step as one body, whose methods each do one thing for one step or one feature. The library has the loops over steps
/// and blocks, and a size has the sweeps over the features. So this body serves every layout, size, width and precision.
/// </summary>
internal sealed class BodyEmitter(SourceWriter code, SweepPlan plan, bool hasSparseForm)
{
    private readonly Tape _tape = new(plan);

    public void Emit()
    {
        Rest? rest = new Resting(plan, _tape).Find();
        string resting = rest is null ? "Body<T>" : "RestingBody<T>";
        string offer = $"builder.Take<Body<T>, {resting}, T>()";
        code.Line($"static void ICompiledRule.Offer<T, TBuilder>(ref TBuilder builder) => {offer};");

        var body = new BodyWriter(code, plan);
        var own = new OwnStepEmitter(body, _tape, OwnStep.Of(plan));
        EmitWholeStep(body, own);
        if (rest is not null)
        {
            EmitRest(rest);
        }

        EmitShape(body.FieldCount, own.Coefficients.Count, rest);
    }

    private void EmitWholeStep(BodyWriter body, OwnStepEmitter own)
    {
        List<Node> firstFactors = own.FactorsOf(plan.DotSweeps.FirstOrDefault() ?? []);
        bool readsTapeEarly = Node.Closure(firstFactors).Any(_tape.Numbers.Contains);

        code.Line();
        code.Open($"private struct Body<T> : IRuleBody<T> where T : struct, ILanes<T>");
        new SharedStepEmitter(body, _tape, readsTapeEarly).Emit();
        own.Emit();
        own.EmitParking();
        own.EmitForEachSweep("TotalDots(int sweep)", dots =>
        {
            foreach (string sum in dots.Select(dot => body.FieldFor(OwnStepEmitter.Sum, dot)))
            {
                code.Line($"T.Total(ref {sum});");
            }
        });
        body.EmitFields();
        code.Close();
    }

    private void EmitRest(Rest rest)
    {
        var body = new BodyWriter(code, plan);
        code.Line();
        code.Line($"// What is left of a step that leaves the weights alone.");
        code.Open($"private struct RestingBody<T> : IOwnPart<T> where T : struct, ILanes<T>");
        new OwnStepEmitter(body, _tape, rest.Step).Emit();
        body.EmitFields();
        code.Close();
    }

    private void EmitShape(int fields, int coefficients, Rest? rest)
    {
        var idle = new IdleFeatures(plan);
        IEnumerable<int> zeros = rest?.Zeros.Select(number => _tape.Numbers.IndexOf(number)) ?? [];
        code.Line();
        code.Open($"private static BodyShape Shape => new BodyShape");
        code.Line($"TapedNumbers = {_tape.Numbers.Count},");
        code.Line($"ZerosAtRest = {(rest is null ? "null" : $"new int[] {{ {string.Join(", ", zeros)} }}")},");
        code.Line($"SkipsInDots = {NodeWriter.Literal(idle.AddNothingToDots)},");
        code.Line($"SkipsInUpdate = {NodeWriter.Literal(idle.KeepTheirWeights)},");
        code.Line($"HasSparseForm = {NodeWriter.Literal(hasSparseForm)},");
        code.Line($"Bootstraps = {NodeWriter.Literal(plan.Nodes.Contains(plan.Update.Graph.NextPhi))},");
        code.Line($"IsRotatable = {NodeWriter.Literal(Rotation.LeavesUnchanged(plan.Update))},");
        code.Line($"IsPolynomial = {NodeWriter.Literal(Polynomial.Describes(plan))},");
        code.Line($"ExposesBadInput = {NodeWriter.Literal(Polynomial.ExposesBadInput(plan.Update))},");
        code.Line($"Sweeps = {Math.Max(1, plan.DotSweeps.Count) + 1},");
        code.Line($"Sums = {plan.DotSweeps.Sum(dots => dots.Count)},");
        code.Line($"Coefficients = {coefficients},");
        code.Line($"Fields = {fields},");
        code.Line($"OperationsPerFeature = {plan.Nodes.Count(node => IsComputedVector(node) || node.Op == Op.Dot)},");
        code.Line($"LocalsPerFeature = {plan.Nodes.Where(IsComputedVector).Sum(StatementWriter.LocalsOf)},");
        code.Line($"LocalsPerStep = {plan.Nodes.Where(node => !node.IsVector).Sum(StatementWriter.LocalsOf)},");
        code.Close(";");
    }

    private static bool IsComputedVector(Node node) => node.IsVector && node.Operands.Length > 0;
}
