namespace RGtd.Generators.Rules;

/// <summary>
/// Writes all that comes of a rule. The compiled code stands apart from the user's type, in a namespace of ours, where none of
/// the user's names can hide one that it needs. The type itself gains only two methods, which name everything in full.
/// </summary>
internal sealed class RuleEmitter(RuleDeclaration rule, Update written)
{
    /// <summary>The method that runs a rule as written. C# reserves names with two underscores for generated code.</summary>
    public const string AsWritten = "__RunAsWritten";

    private const string Definition = "global::RGtd.Generated.CompiledRule.Definition";

    private readonly SourceWriter _code = new();

    // The step with no setting put in, and without what is dead.
    private readonly Update _live = Specializer.Run(written, new Dictionary<string, double>());

    public string Emit()
    {
        _code.Line($"#pragma warning disable CS0219, CS0282, CS0414, CS0649, CS0612, CS0618, CS8981 // Unused values, and the user's own names.");
        EmitCompiled();
        _code.Line();
        EmitMembers();
        return _code.Finish();
    }

    private bool UsesTraceDecay => Reads(StepInputs.TraceDecay);

    private bool HasForms => Reads(StepInputs.WeighsValue) || Reads(StepInputs.WeighsGradient);

    private static string Number(double? value) => value is { } number ? NodeWriter.Literal(number) : "null";

    private bool Reads(string setting) => _live.Uses(Op.Setting, setting);

    private void EmitCompiled()
    {
        _code.OpenOwnNamespace();
        _code.Open($"file static class CompiledRule");
        EmitDefinition();
        new VariantEmitter(_code, written, "Plain", new() { [StepInputs.TraceDecay] = 0 }).Emit();
        if (HasForms)
        {
            new VariantEmitter(_code, written, "Usual", StepInputs.WithoutTraces(rule.Importance)).Emit();
        }

        if (UsesTraceDecay)
        {
            new VariantEmitter(_code, written, "Traced", []).Emit();
        }

        _code.Close();
        _code.Close();
    }

    private void EmitMembers()
    {
        _code.OpenType(rule.Type);
        _code.Line($"/// <summary>This rule, with its parameters at their defaults unless they are given in order.</summary>");
        _code.Line($"public static global::RGtd.Algorithm CreateAlgorithm(params double[] parameters) =>");
        _code.Line($"    {Definition}.CreateAlgorithm(parameters);");
        if (rule.IsBuiltIn)
        {
            _code.Line();
            _code.Line($"public static global::RGtd.CompilerServices.RuleDefinition Definition => {Definition};");
        }

        EmitAsWritten();
    }

    private void EmitDefinition()
    {
        IEnumerable<string> parameters = rule.Parameters.Select(parameter =>
            $"new(\"{parameter.Name}\", {Number(parameter.Default)}, {Number(parameter.Min)}, {Number(parameter.Max)})");
        _code.Open($"public static readonly RuleDefinition Definition = new(\"{rule.Name}\", \"{rule.Hashes.Whole}\")");
        _code.Line($"FormerHash = \"{rule.Hashes.OfTextAlone}\",");
        _code.Line($"Parameters = new RuleParameter[] {{ {string.Join(", ", parameters)} }},");
        _code.Line($"DefaultImportance = (global::RGtd.Importance){rule.Importance},");
        _code.Line($"FixedPoint = (global::RGtd.Rules.FixedPoint){rule.FixedPoint},");
        _code.Line($"UsesStepRatio = {NodeWriter.Literal(Reads(StepInputs.StepRatio))},");
        _code.Line($"Plain = static () => Plain.Describe(),");
        _code.Line($"Usual = {(HasForms ? "static () => Usual.Describe()" : "null")},");
        _code.Line($"Traced = {(UsesTraceDecay ? "static () => Traced.Describe()" : "null")},");
        _code.Line($"AsWritten = {rule.FullName}.{AsWritten},");
        _code.Close(";");
        if (!rule.IsBuiltIn)
        {
            _code.Line();
            _code.Line($"[ModuleInitializer]");
            _code.Line($"internal static void Offer() => RuleDefinition.Register(Definition);");
        }
    }

    private void EmitAsWritten()
    {
        const string Parameters = "global::RGtd.CompilerServices.RuleMemory memory, in global::RGtd.Rules.Step step";
        _code.Line();
        _code.Open($"internal static void {AsWritten}({Parameters})");
        _code.Line($"{rule.FullName} rule = new {rule.FullName}();");
        for (int i = 0; i < rule.Parameters.Count; i++)
        {
            _code.Line($"rule.@{rule.Parameters[i].Field} = memory.Parameter({i});");
        }

        rule.Fields.ForEach(field => _code.Line($"memory.Read(\"{field.StoredName}\", out rule.@{field.Name});"));
        _code.Line($"rule.Update(step);");
        rule.Fields.ForEach(field => _code.Line($"memory.Write(\"{field.StoredName}\", rule.@{field.Name});"));
        _code.Close();
    }
}
