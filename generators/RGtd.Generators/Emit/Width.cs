namespace RGtd.Generators.Emit;

/// <summary>A vector width, and how its operations are spelled.</summary>
internal sealed record Width(int Bits)
{
    public static IEnumerable<Width> All => [new(512), new(256), new(128)];

    public int Lanes => Bits / 64;

    /// <summary>How many vector registers can be counted on where this is the widest vector.</summary>
    public int Registers => Bits == 512 ? 32 : 16;

    public string Class => SourceWriter.Text($"Vector{Bits}");

    public string Type => $"{Class}<double>";

    public string Load(string source, object offset) => SourceWriter.Text($"{Class}.LoadUnsafe<double>(ref {source}, {offset})");

    public string Store(string value, string destination, object offset) => SourceWriter.Text($"{Class}.StoreUnsafe<double>({value}, ref {destination}, {offset});");

    public string Broadcast(string value) => $"{Class}.Create<double>({value})";

    public string MultiplyAdd(string left, string right, string addend) => $"{Class}.MultiplyAddEstimate({left}, {right}, {addend})";

    public string Accumulate(string sum, string left, string right) => $"{sum} = {MultiplyAdd(left, right, sum)};";
}
