namespace RGtd.Generators.Emit;

/// <summary>
/// Writes the struct that holds a block of learners, one per lane, while a routine runs; the JIT turns its fields into
/// registers. One sweep applies the pending update of a row and takes the next row's dot products, so each weight is
/// loaded and stored once. The arithmetic of a feature is written once and inlined for each index: the machine code is
/// the same as from flat text, which takes the C# compiler several times as long.
/// </summary>
/// <param name="code">Where to write.</param>
/// <param name="size">The feature count.</param>
/// <param name="width">The vector width.</param>
/// <param name="resident">How many features keep their weights in registers. Loads and stores are what bounds a sweep.</param>
internal sealed class BlockEmitter(SourceWriter code, int size, Width width, int resident)
{
    public const int HeaderSlots = 2;
    private const string Inline = "[MethodImpl(MethodImplOptions.AggressiveInlining)]";
    private static readonly string[] Vectors = ["theta", "h", "w"];

    public void Emit()
    {
        code.Line();
        code.Open($"private ref struct Block{width.Name}<TRule, TStream> where TRule : struct, IRule");
        foreach (string reference in (string[])["state", "phi", "next", "phiAhead", "nextAhead"])
        {
            code.Line($"private ref {width.Number} {reference};");
        }

        code.Line($"private KernelStep<{width.Type}> step;");
        code.Line($"private {width.Type} value, nextValue, auxiliary, slack{string.Concat(Residents().Select(r => ", " + r.Name))};");

        OpenMethod(SourceWriter.Text($"public Block{width.Name}(ref {width.Number} source)"));
        code.Line($"state = ref source;");
        code.Line($"step.Keep = step.KeepAuxiliary = {width.Type}.One;");
        foreach ((string name, int offset) in Residents())
        {
            code.Line($"{name} = {width.Load("state", offset)};");
        }

        code.Close();
        OpenMethod("public readonly void Save()");
        foreach ((string name, int offset) in Residents())
        {
            code.Line($"{width.Store(name, "state", offset)}");
        }

        code.Close();
        EmitSweep();
        for (int i = 0; i < resident; i++)
        {
            EmitFeature(SourceWriter.Text($"Feature{i}"), i);
        }

        if (resident < size)
        {
            EmitFeature("Feature", null);
        }

        code.Close();
    }

    private static string Has(string term) => $"(TRule.Terms & RuleTerms.{term}) != 0";

    private IEnumerable<(string Name, int Offset)> Residents() =>
        Enumerable.Range(0, 3 * resident).Select(j => (SourceWriter.Text($"{Vectors[j % 3]}{j / 3}"), (HeaderSlots + j) * width.Lanes));

    private void OpenMethod(string signature)
    {
        code.Line();
        code.Line($"{Inline}");
        code.Open($"{signature}");
    }

    private void EmitSweep()
    {
        OpenMethod("public void Sweep(in KernelCall call, nint now, nint ahead, nint stepSize, nuint lane)");
        code.Line($"phi = ref Unsafe.Add(ref {width.Operand("Features")}, now * {size});");
        code.Line($"next = ref Unsafe.Add(ref {width.Operand("NextFeatures")}, now * {size});");
        code.Line($"phiAhead = ref Unsafe.Add(ref {width.Operand("Features")}, ahead * {size});");
        code.Line($"nextAhead = ref Unsafe.Add(ref {width.Operand("NextFeatures")}, ahead * {size});");
        code.Line($"value = nextValue = auxiliary = slack = default;");
        for (int i = 0; i < size; i++)
        {
            code.Line($"Feature{(i < resident ? i : "")}({i});");
        }

        code.Line($"ref {width.Number} alpha = ref Unsafe.Add(ref {width.Operand("StepSizes")}, stepSize);");
        code.Line($"step = KernelMath.{(width.IsSingle ? "StepInSingle" : "Step")}<TRule>(");
        code.Line($"    value, nextValue, auxiliary, slack,");
        foreach (string term in (string[])["Rewards", "Discounts", "Weights"])
        {
            code.Line($"    {KernelEmitter.IsShared} ? {width.Broadcast($"Unsafe.Add(ref {width.Operand(term)}, ahead)")} : {width.Load(width.Operand(term), "(nuint)ahead")},");
        }

        code.Line($"    {width.Load("state", 0)}, {KernelEmitter.IsShared} ? {width.Load("alpha", "lane")} : {width.Broadcast("alpha")}, {width.Load("state", width.Lanes)}, scaled: true);");
        code.Close();
    }

    private void EmitFeature(string name, int? register)
    {
        string Offset(int vector) => SourceWriter.Text($"((3 * i) + {HeaderSlots + vector}) * {width.Lanes}");
        string Place(int vector) => SourceWriter.Text($"{Vectors[vector]}{register}");
        string Fetch(int vector) => $"x = {(register is null ? width.Load("state", Offset(vector)) : Place(vector))};";
        string Move(int vector, string coefficient) =>
            $"x = {width.MultiplyAdd("step." + coefficient, "f", "x")}; {(register is null ? width.Store("x", "state", Offset(vector)) : $"{Place(vector)} = x;")}";
        string Read(string target, string source) =>
            $"if ({KernelEmitter.IsShared}) {target} = {width.Broadcast($"Unsafe.Add(ref {source}, i)")}; else {target} = {width.Load(source, SourceWriter.Text($"i * {width.Lanes}"))};";

        OpenMethod($"private void {name}(nuint i)");
        code.Line($"{width.Type} f, g, x;");
        code.Line($"{Fetch(0)}");
        code.Line($"if ({Has("Decay")}) x *= step.Keep;");
        code.Line($"if ({Has("Gradient")}) {{ {Read("g", "next")} x = {width.MultiplyAdd("step.NextFeatures", "g", "x")}; }}");
        code.Line($"{Read("f", "phi")}");
        code.Line($"{Move(0, "Features")}");
        code.Line($"{Read("g", "nextAhead")}");
        code.Line($"{width.Accumulate("nextValue", "g", "x")}");
        code.Line($"{Read("g", "phiAhead")}");
        code.Line($"{width.Accumulate("value", "g", "x")}");
        code.Line($"if ({Has("Gradient")}) {{ {Fetch(1)} if ({Has("AuxiliaryDecay")}) x *= step.KeepAuxiliary; {Move(1, "Auxiliary")} {width.Accumulate("auxiliary", "g", "x")} }}");
        code.Line($"if ({Has("Slack")}) {{ {Fetch(2)} {Move(2, "Slack")} {width.Accumulate("slack", "g", "x")} }}");
        code.Close();
    }
}
