namespace RGtd.Generators.Rules;

/// <summary>Writes what each learner does for itself in a step, as the members of an <c>IOwnPart</c>.</summary>
internal sealed class OwnStepEmitter(BodyWriter body, Tape tape, OwnStep step)
{
    /// <summary>The purpose of the fields that hold the numbers of the tape.</summary>
    public const string Taped = "taped";

    /// <summary>The purpose of the fields that hold the dot products.</summary>
    public const string Sum = "sum";

    private const string Factor = "factor";
    private const string Coefficient = "share";
    private const string Place = "ref T block, nint i, nint count";

    private readonly SourceWriter _code = body.Code;
    private readonly SweepPlan _plan = body.Plan;

    /// <summary>The numbers that the update of each feature reads.</summary>
    public List<Node> Coefficients => _plan.NumbersOf(NewVectors, readsStored: true);

    private List<Node> NewVectors => [.. step.Vectors.Select(step.Update.After)];

    public void Emit()
    {
        _code.Inlined(
            $"public void ReadTape(in StepNumbers<T> tape)",
            tape.Numbers.Select((number, i) => $"tape.Read(out {body.FieldFor(Taped, number)}, {i});"));
        _code.Inlined(
            $"public void Load({Place})", _plan.OwnVectors.Select(own => $"{body.FieldFor(own)} = {body.Cell(own)};"));
        _code.Inlined($"public void GetWeight(out T weight)", [$"weight = {body.FieldFor(_plan.Vectors[0])};"]);
        EmitForEachSweep("StartDots(int sweep, ref T block, in T stepSize)", StartDots);
        EmitForEachSweep("AddDots(int sweep, in FeatureValues<T> x, bool isPartial)", AddDots);
        _code.Inlined(
            $"static void IOwnPart<T>.TakeLaterDots<TStep>(ref TStep step)",
            step.DotSweeps.Select((_, sweep) => $"step.TakeDots({sweep});").Skip(1));
        EmitUpdate();
    }

    /// <summary>
    /// Two blocks that take turns need registers for the coefficients of both, and for the sums, the weights and the
    /// two features of one. Each register that is missing sends a coefficient to memory between turns.
    /// </summary>
    public void EmitParking()
    {
        int needed = (2 * Coefficients.Count) + step.DotSweeps.Sum(dots => dots.Count) + _plan.Vectors.Count + 2;
        List<string> fields = [.. Coefficients.Select(number => body.FieldFor(Coefficient, number))];
        _code.Inlined(
            $"public void Park(ref T places, int registers)",
            fields.Select((field, i) => $"if (registers < {needed - i}) Unsafe.Add(ref places, {2 * i}) = {field};"));
        _code.Inlined(
            $"public void Unpark(ref T places, int registers)",
            fields.Select((field, i) => $"if (registers < {needed - i}) {field} = Unsafe.Add(ref places, {2 * i});"));
    }

    public void EmitForEachSweep(string signature, Action<List<Node>> emit)
    {
        _code.OpenInlined($"public void {signature}");
        for (int sweep = 0; sweep < step.DotSweeps.Count; sweep++)
        {
            _code.Open($"if (sweep == {sweep})");
            emit(step.DotSweeps[sweep]);
            _code.Close();
        }

        _code.Close();
    }

    /// <summary>The numbers that a sweep reads for each feature, to take some dot products.</summary>
    public List<Node> FactorsOf(IEnumerable<Node> dots) =>
        _plan.NumbersOf(dots.SelectMany(dot => dot.Operands), readsStored: true);

    private void StartDots(List<Node> dots)
    {
        body.WriteNumbers(Factor, FactorsOf(dots), NumberPlace, step.Update, scalars: []);
        dots.ForEach(dot => _code.Line($"{body.FieldFor(Sum, dot)} = default;"));
    }

    private void AddDots(List<Node> dots)
    {
        List<Node> operands = [.. dots.SelectMany(dot => dot.Operands).Distinct()];
        List<string> places = body.WriteVectors(operands, node => VectorPlace(node, Factor), isOverwritten: _ => false);
        foreach (Node dot in dots)
        {
            string sum = body.FieldFor(Sum, dot);
            string left = places[operands.IndexOf(dot[0])];
            string right = places[operands.IndexOf(dot[1])];
            _code.Line($"T.MultiplyAdd(out {sum}, {left}, {right}, {sum});");
        }
    }

    private void EmitUpdate()
    {
        _code.OpenInlined($"public void StartUpdate(ref T block, in T stepSize)");
        body.WriteNumbers(Coefficient, Coefficients, NumberPlace, step.Update, step.Scalars);
        _code.Close();

        _code.OpenInlined($"public void Update(in FeatureValues<T> x, {Place}, bool isPartial)");
        List<string> values = body.WriteVectors(NewVectors, node => VectorPlace(node, Coefficient), node => node.Op == Op.State);
        for (int i = 0; i < values.Count; i++)
        {
            Field vector = step.Vectors[i];
            body.Assign(vector, body.FieldFor(vector), values[i]);
            _code.Line($"{body.Cell(vector)} = {body.FieldFor(vector)};");
        }

        _code.Close();
    }

    private string? NumberPlace(Node node) => node.Op switch
    {
        _ when tape.Numbers.Contains(node) => body.FieldFor(Taped, node),
        Op.Dot => body.FieldFor(Sum, node),
        Op.StepSize => "stepSize",
        _ => body.InHeader(node),
    };

    private string? VectorPlace(Node node, string purposeOfNumbers) => node switch
    {
        { IsVector: false } => body.FieldFor(purposeOfNumbers, node),
        _ when _plan.Stored.TryGetValue(node, out Field? shared) => BodyWriter.SharedPlaces[_plan.SharedVectors.IndexOf(shared)],
        { Op: Op.State } => body.FieldFor(_plan.Vectors.First(vector => vector.Name == node.Name)),
        _ => null,
    };
}
