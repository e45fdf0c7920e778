namespace RGtd.Generators.Emit;

/// <summary>A vector width and precision, and how its operations are spelled.</summary>
internal sealed record Width(int Bits, bool IsSingle = false)
{
    public static IEnumerable<Width> All => [new(512), new(256), new(128)];

    public int Lanes => Bits / (IsSingle ? 32 : 64);

    public string Number => IsSingle ? "float" : "double";

    /// <summary>What tells its routines and types from those of the others.</summary>
    public string Name => SourceWriter.Text($"{Bits}{(IsSingle ? "Single" : "")}");

    /// <summary>How many vector registers can be counted on where this is the widest vector.</summary>
    public int Registers => Bits == 512 ? 32 : 16;

    public string Class => SourceWriter.Text($"Vector{Bits}");

    public string Type => $"{Class}<{Number}>";

    /// <summary>One of a call's references, as one to this precision.</summary>
    public string Operand(string field) => IsSingle ? $"Unsafe.As<double, float>(ref call.{field})" : $"call.{field}";

    public string Load(string source, object offset) => SourceWriter.Text($"{Class}.LoadUnsafe<{Number}>(ref {source}, {offset})");

    public string Store(string value, string destination, object offset) => SourceWriter.Text($"{Class}.StoreUnsafe<{Number}>({value}, ref {destination}, {offset});");

    public string Broadcast(string value) => $"{Class}.Create<{Number}>({value})";

    public string MultiplyAdd(string left, string right, string addend) => $"{Class}.MultiplyAddEstimate({left}, {right}, {addend})";

    public string Accumulate(string sum, string left, string right) => $"{sum} = {MultiplyAdd(left, right, sum)};";
}
