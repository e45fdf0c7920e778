namespace RGtd.Generators.Emit;

/// <summary>
/// Writes the routine for one learner. Its speed is the latency of dot product → coefficient → update, so the weights
/// stay in registers from row to row where they fit, and long dot products are split into two chains.
/// </summary>
internal sealed class OneLearnerEmitter(SourceWriter code, int size, Width width)
{
    private static readonly string[] Vectors = ["theta", "h", "w"];
    private readonly int _count = (size + width.Lanes - 1) / width.Lanes;

    // Of 32 registers, the rule needs about eight, each vector of weights three and each of features two.
    private bool KeepsFeatures => _count <= 4;

    private bool KeepsWeights => KeepsFeatures || (3 * _count) + 8 <= width.Registers;

    // A second chain needs four more registers, which seven or eight vectors of weights do not leave.
    private int Chains => _count >= 3 && !(KeepsWeights && _count >= 7) ? 2 : 1;

    public void Emit()
    {
        KernelEmitter.OpenRoutine(code, SourceWriter.Text($"OneLearner{width.Bits}<TRule>"), "One learner, with vectors along the features.");
        code.Line($"bool hasH = (TRule.Terms & RuleTerms.Gradient) != 0, hasW = (TRule.Terms & RuleTerms.Slack) != 0;");
        code.Line($"bool decays = (TRule.Terms & RuleTerms.Decay) != 0, hDecays = (TRule.Terms & RuleTerms.AuxiliaryDecay) != 0;");
        code.Line($"ref double state = ref call.State, phi = ref call.Features, next = ref call.NextFeatures;");
        if (!KeepsFeatures)
        {
            code.Line($"// Through references of their own, the features are read again and not spilled.");
            code.Line($"ref double phiAgain = ref call.Features, nextAgain = ref call.NextFeatures;");
        }

        code.Line($"{width.Type} parameter = {width.Broadcast("call.Parameter")}, stepRatio = {width.Broadcast("call.StepRatio")};");
        for (int i = 0; KeepsWeights && i < _count; i++)
        {
            code.Line($"{width.Type} {string.Join(", ", Vectors.Select(v => $"{Weight(v, i)} = {Load(v, i)}"))};");
        }

        code.Open($"for (nint row = 0; row < call.Rows; row++)");
        for (int at = 0; size > 32 && at < size; at += 8)
        {
            code.Line($"KernelMath.Prefetch(ref phi, {at + (4 * size)}); KernelMath.Prefetch(ref next, {at + (4 * size)});");
        }

        EmitDots();
        code.Line($"{width.Type} stepSize = {Row("StepSizes", "row * call.StepSizeStride")};");
        code.Line($"KernelStep<{width.Type}> step = KernelMath.Step<TRule>(");
        code.Line($"    {string.Join(", ", ((string[])["value", "nextValue", "auxiliary", "slack"]).Select(Total))},");
        code.Line($"    {Row("Rewards", "row")}, {Row("Discounts", "row")}, {Row("Weights", "row")},");
        code.Line($"    parameter, stepSize, stepRatio, scaled: {(KeepsFeatures ? "false" : "true")});");
        EmitUpdate();
        foreach (string reference in KeepsFeatures ? (string[])["phi", "next"] : ["phi", "next", "phiAgain", "nextAgain"])
        {
            code.Line($"{reference} = ref Unsafe.Add(ref {reference}, {size});");
        }

        code.Close();
        for (int i = 0; KeepsWeights && i < _count; i++)
        {
            code.Line($"{Store("theta", i)} if (hasH) {Store("h", i)} if (hasW) {Store("w", i)}");
        }

        code.Close();
    }

    private void EmitDots()
    {
        code.Line($"// φ·θ, φ′·θ, φ·h and φ·w");
        if (!KeepsFeatures)
        {
            code.Line($"{width.Type} f, n{(KeepsWeights ? "" : ", theta, h, w")};");
        }

        for (int i = 0; i < _count; i++)
        {
            string declare = KeepsFeatures ? width.Type + " " : "", first = i < Chains ? width.Type + " " : "";
            code.Line($"{declare}{Feature("f", i)} = {Read("phi", i)}; {declare}{Feature("n", i)} = {Read("next", i)};{Fetch("theta", i)}");
            code.Line($"{first}{Accumulate("value", "f", Weight("theta", i), i)}");
            code.Line($"{first}{Accumulate("nextValue", "n", Weight("theta", i), i)}");
            code.Line($"{first}{Accumulate("auxiliary", "f", KeepsWeights ? Weight("h", i) : Load("h", i), i)}");
            code.Line($"{first}{Accumulate("slack", "f", KeepsWeights ? Weight("w", i) : Load("w", i), i)}");
        }
    }

    private void EmitUpdate()
    {
        code.Line($"// θ, h and w move along φ and φ′");
        for (int i = 0; i < _count; i++)
        {
            (string f, string n, string theta, string h, string w) = (Feature("f", i), Feature("n", i), Weight("theta", i), Weight("h", i), Weight("w", i));
            if (!KeepsFeatures)
            {
                code.Line($"f = {Read("phiAgain", i)}; if (hasH) n = {Read("nextAgain", i)};");
            }

            // With few features it pays to scale them by the step size, which unlike the coefficients they need not wait for.
            string forH = KeepsFeatures ? $"{f} * (stepSize * stepRatio)" : f;
            (f, n) = KeepsFeatures ? ($"{f} * stepSize", $"{n} * stepSize") : (f, n);
            code.Line($"{{{Fetch("theta", i)} if (decays) {theta} *= step.Keep; if (hasH) {Move(theta, "NextFeatures", n)} {Move(theta, "Features", f)}{Spill("theta", i)} }}");
            code.Line($"if (hasH) {{{Fetch("h", i)} if (hDecays) {h} *= step.KeepAuxiliary; {Move(h, "Auxiliary", forH)}{Spill("h", i)} }}");
            code.Line($"if (hasW) {{{Fetch("w", i)} {Move(w, "Slack", f)}{Spill("w", i)} }}");
        }
    }

    private string Accumulate(string sum, string feature, string weight, int i) =>
        $"{Sum(sum, i)} = {(i < Chains ? $"{Feature(feature, i)} * {weight}" : width.MultiplyAdd(Feature(feature, i), weight, Sum(sum, i)))};";

    private string Move(string weight, string coefficient, string feature) => $"{weight} = {width.MultiplyAdd("step." + coefficient, feature, weight)};";

    private string Feature(string name, int i) => KeepsFeatures ? SourceWriter.Text($"{name}{i}") : name;

    private string Weight(string vector, int i) => KeepsWeights ? SourceWriter.Text($"{vector}{i}") : vector;

    private string Sum(string name, int i) => SourceWriter.Text($"{name}{i % Chains}");

    private string Total(string name) => $"KernelMath.Total({string.Join(" + ", Enumerable.Range(0, Chains).Select(i => Sum(name, i)))})";

    private string Row(string field, string index) => width.Broadcast($"Unsafe.Add(ref call.{field}, {index})");

    private int Offset(string vector, int i) => (Array.IndexOf(Vectors, vector) * ((size + 7) & ~7)) + (i * width.Lanes);

    private string Load(string vector, int i) => width.Load("state", Offset(vector, i));

    private string Store(string vector, int i) => width.Store(Weight(vector, i), "state", Offset(vector, i));

    private string Fetch(string vector, int i) => KeepsWeights ? "" : $" {vector} = {Load(vector, i)};";

    private string Spill(string vector, int i) => KeepsWeights ? "" : " " + Store(vector, i);

    private string Read(string source, int i) => size - (i * width.Lanes) is int left && left < width.Lanes
        ? SourceWriter.Text($"KernelMath.LoadFirst{width.Bits}(ref Unsafe.Add(ref {source}, {i * width.Lanes}), {left})")
        : width.Load(source, i * width.Lanes);
}
