namespace RGtd.Generators.Emit;

/// <summary>
/// Writes the sweeps over one number of features as straight lines. Every rule is a type argument of these, so a build writes
/// each size once and each rule once, and the JIT joins the two into a kernel when it is first used.
/// </summary>
internal sealed class SizeEmitter(int size)
{
    private const string Sweep = "<TSweep>(ref TSweep sweep, int phase, nint count";

    // The doubles in a vector of 128, 256 and 512 bits.
    private static readonly int[] Widths = [2, 4, 8];

    private readonly SourceWriter _code = new();

    public string Emit()
    {
        _code.Line($"#pragma warning disable CS8981 // The aliases below.");
        _code.OpenOwnNamespace();
        _code.Line($"// Every update rule, unrolled for {size} features.");
        _code.Open($"file readonly struct Size{size} : ISize");
        _code.Line($"[ModuleInitializer]");
        _code.Line($"internal static void Offer() => Sizes.Register<Size{size}>({size});");
        _code.Inlined(
            $"static void ISize.EachFeature{Sweep})",
            Enumerable.Range(0, size).Select(feature => $"sweep.Visit(phase, {feature}, {size}, part: 0);"));
        EmitEachVector();
        return _code.Finish();
    }

    private void EmitEachVector()
    {
        _code.OpenInlined($"static void ISize.EachVector{Sweep}, int width)");
        foreach (int width in Widths)
        {
            int vectors = (size + width - 1) / width;
            _code.Open($"if (width == {width})");
            for (int vector = 0; vector < vectors; vector++)
            {
                int part = vector < size / width ? 0 : size % width;
                _code.Line($"sweep.Visit(phase, {vector}, {vectors}, part: {part});");
            }

            _code.Close();
        }

        _code.Close();
    }
}
