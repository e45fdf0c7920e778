namespace RGtd.Generators.Rules;

/// <summary>Runs the passes for one variant of a rule, with traces or without, and writes every form that it has.</summary>
internal sealed class VariantEmitter(SourceWriter code, Update written, string name, Dictionary<string, double> settings)
{
    public void Emit()
    {
        var linear = new Linearizer(Specializer.Run(written, settings));
        Update fused = Fuser.Run(linear.Result);
        var sweeps = new SweepPlan(fused);
        SparseForm? sparse = SparseForm.Match(linear);

        code.Line();
        code.Open($"private readonly struct {name} : ICompiledRule");
        code.Open($"public static RuleVariant Describe() => new CompiledVariant<{name}>");
        code.Line($"Vectors = {Slots(fused.Vectors, sweeps.Sharing)},");
        code.Line($"Scalars = {Slots(fused.Scalars, sweeps.Sharing)},");
        code.Line($"Columns = {Columns(fused.Nodes.Where(node => node.Op == Op.Column).Select(node => node.Name))},");
        code.Line($"Terms = Terms,");
        code.Line($"Shape = Shape,");
        code.Close(";");
        EmitTerms(sweeps.Terms);
        code.Line();
        new BodyEmitter(code, sweeps, hasSparseForm: sparse is not null).Emit();

        int firstTrace = fused.Vectors.FindIndex(field => field.IsTrace);
        code.Line($"static int ICompiledRule.FirstTrace => {(firstTrace < 0 ? int.MaxValue : firstTrace)};");
        code.Line($"static bool ICompiledRule.ScalesWeights => {NodeWriter.Literal(sparse?.ScalesWeights == true)};");
        code.OpenInlined($"static void ICompiledRule.Apply<TStep>(ref TStep call)");
        if (sparse is not null)
        {
            new SparseEmitter(code, sparse).Emit();
        }

        code.Close();

        code.Close();
    }

    private static string Slots(List<Field> fields, Sharing sharing)
    {
        string Slot(Field field)
        {
            string isTrace = NodeWriter.Literal(field.IsTrace);
            string isShared = NodeWriter.Literal(sharing.Fields.Contains(field));
            string start = field.StartsAtWeights ? " { StartsAtWeights = true }" : "";
            return $"new(\"{field.StoredName}\", {isTrace}, {isShared}){start}";
        }

        return $"new RuleField[] {{ {string.Join(", ", fields.Select(Slot))} }}";
    }

    private static string Columns(IEnumerable<string> names) =>
        $"new StepColumn[] {{ {string.Join(", ", names.Select(column => $"StepColumn.{column}"))} }}";

    private void EmitTerms(List<Node> terms)
    {
        static string? Source(Node node) => node.Op switch
        {
            Op.Setting => $"setting.{node.Name}",
            Op.Parameter => $"setting.Parameter({node.Name})",
            _ => null,
        };

        code.Line();
        code.Open($"public static double[] Terms(RuleSetting setting)");
        var scope = new NodeWriter(code, Source);
        List<string> values = [.. terms.Select(scope.Write)];
        code.Line($"return new double[] {{ {string.Join(", ", values)} }};");
        code.Close();
    }
}
