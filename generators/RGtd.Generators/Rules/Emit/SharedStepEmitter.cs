namespace RGtd.Generators.Rules;

/// <summary>
/// Writes the part of a step that rests on the stream alone, such as a trace. Learners on one stream have it done once for them
/// all, onto a tape. Any other learner does it beside its own part.
/// </summary>
/// <param name="tape">What the own part reads of this one.</param>
/// <param name="isReadEarly">Whether the own part needs numbers of the tape before its first sweep.</param>
internal sealed class SharedStepEmitter(BodyWriter body, Tape tape, bool isReadEarly)
{
    private const string Factor = "shared";

    private readonly SourceWriter _code = body.Code;
    private readonly SweepPlan _plan = body.Plan;

    private List<Node> NewVectors => [.. _plan.SharedVectors.Select(_plan.Update.After)];

    private List<Node> Factors => _plan.NumbersOf(NewVectors, readsStored: false);

    public void Emit()
    {
        EmitNumbers();
        EmitVectors();

        _code.Inlined(
            $"public void WriteTape(in StepNumbers<T> tape)",
            tape.Numbers.Select((number, i) => $"tape.Write({i}, {body.FieldFor(OwnStepEmitter.Taped, number)});"));
    }

    /// <summary>What can wait until after the first sweep does, and so holds no register during it.</summary>
    private void EmitNumbers()
    {
        _code.OpenInlined($"public void StartSharing(in StepNumbers<T> step, ref T block)");
        _code.Open($"// What the shared vectors move by");
        body.WriteNumbers(Factor, Factors, body.InHeader, _plan.Update, scalars: []);
        _code.Close();
        WriteTapedNumbersIf(isReadEarly);
        _code.Close();

        _code.OpenInlined($"public void FinishSharing(in StepNumbers<T> step, ref T block)");
        WriteTapedNumbersIf(!isReadEarly);
        _code.Close();
    }

    private void WriteTapedNumbersIf(bool isTime)
    {
        if (isTime)
        {
            _code.Open($"// What the own part reads, and the shared scalars");
            body.WriteNumbers(OwnStepEmitter.Taped, tape.Numbers, body.InHeader, _plan.Update, _plan.SharedScalars);
            _code.Close();
        }
    }

    private void EmitVectors()
    {
        List<Field> vectors = _plan.SharedVectors;
        _code.OpenInlined($"public void Recall(ref FeatureValues<T> x, ref T block, nint i, nint count)");
        vectors.ForEach(vector => _code.Line($"{PlaceOf(vector)} = {body.Cell(vector)};"));
        _code.Close();

        _code.OpenInlined($"public void Share(ref FeatureValues<T> x, ref T block, nint i, nint count, bool isPartial)");
        List<string> values = body.WriteVectors(NewVectors, PlaceOf, node => node.Op == Op.State);
        for (int i = 0; i < vectors.Count; i++)
        {
            body.Assign(vectors[i], PlaceOf(vectors[i]), values[i]);
            _code.Line($"{body.Cell(vectors[i])} = {PlaceOf(vectors[i])};");
        }

        _code.Close();
    }

    private string PlaceOf(Field vector) => BodyWriter.SharedPlaces[_plan.SharedVectors.IndexOf(vector)];

    private string? PlaceOf(Node node) => node switch
    {
        { IsVector: false } => body.FieldFor(Factor, node),
        { Op: Op.State } => PlaceOf(_plan.Vectors.First(vector => vector.Name == node.Name)),
        _ => null,
    };
}
