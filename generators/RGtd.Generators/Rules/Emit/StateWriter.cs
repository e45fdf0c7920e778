using RGtd.Generators.Emit;

namespace RGtd.Generators.Rules;

/// <summary>Writes the reads and stores of a block's fields, through the references <c>state</c> and <c>cell</c>.</summary>
internal sealed class StateWriter(SourceWriter code, SweepPlan plan)
{
    /// <summary>The values to store.</summary>
    public Update Update { get; init; } = plan.Update;

    /// <summary>The text that reads a term or an old value; null for any other node.</summary>
    public string? Read(Node node) => node switch
    {
        _ when plan.HeaderSlot(node) is { } slot => SourceWriter.Text($"Unsafe.Add(ref state, {slot})"),
        { Op: Op.State } => Cell(plan.Vectors.First(field => field.Name == node.Name)),
        _ => null,
    };

    public string Cell(Field field) => SourceWriter.Text($"Unsafe.Add(ref cell, {plan.Vectors.IndexOf(field)})");

    /// <summary>Computes all the new values before it stores any.</summary>
    public void StoreScalars(NodeWriter scope, List<Field> fields)
    {
        List<string> values = [.. fields.Select(field => scope.Write(Update.After(field)))];
        for (int i = 0; i < fields.Count; i++)
        {
            code.Line($"{Read(Update.Before(fields[i]))} = {values[i]};");
        }
    }

    /// <param name="fields">The vectors.</param>
    /// <param name="write">Computes a node, and gives its text.</param>
    public void StoreVectors(List<Field> fields, Func<Node, string> write)
    {
        List<string> values = [.. fields.Select(field => write(Update.After(field)))];
        for (int i = 0; i < fields.Count; i++)
        {
            // A decaying trace would end in subnormal numbers, which are many times slower.
            string value = fields[i].IsTrace ? $"T.Flush({values[i]})" : values[i];
            code.Line($"{Cell(fields[i])} = {value};");
        }
    }

    /// <summary>Opens a loop over the features, in which <c>i</c> and <c>cell</c> advance. It takes two closes.</summary>
    public void OpenSweep(string count)
    {
        code.Open($"// A sweep");
        code.Line($"ref T cell = ref Unsafe.Add(ref state, {plan.Header});");
        code.Open($"for (nint i = 0; i < {count}; i++, cell = ref Unsafe.Add(ref cell, {plan.Vectors.Count}))");
    }

    public void CloseSweep()
    {
        code.Close();
        code.Close();
    }
}
