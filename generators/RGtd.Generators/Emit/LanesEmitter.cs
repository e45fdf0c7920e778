namespace RGtd.Generators.Emit;

/// <summary>
/// Writes the routine with one learner per lane. Two blocks take turns, which hides the latency of one block's
/// coefficients behind the other's sweep.
/// </summary>
internal static class LanesEmitter
{
    // A longer sweep makes that latency small by itself.
    private const int LargestPaired = 32;

    public static void Emit(SourceWriter code, int size, Width width)
    {
        bool paired = size <= LargestPaired;
        int blocks = paired ? 2 : 1;
        int blockLength = (BlockEmitter.HeaderSlots + (3 * size)) * width.Lanes;

        KernelEmitter.OpenRoutine(code, SourceWriter.Text($"Lanes{width.Name}<TRule, TStream>"), "One learner per lane.");
        code.Line($"nint stride = {KernelEmitter.IsShared} ? 1 : call.Blocks * {width.Lanes};");
        code.Open($"for (nint block = 0; block < call.Blocks; block += {blocks})");
        code.Line($"Block{width.Name}<TRule, TStream> a = new(ref Unsafe.Add(ref {width.Operand("State")}, block * {blockLength}));");
        if (paired)
        {
            code.Line($"Block{width.Name}<TRule, TStream> b = new(ref Unsafe.Add(ref {width.Operand("State")}, (block + 1) * {blockLength}));");
            code.Line($"bool isPair = block + 1 < call.Blocks;");
        }

        code.Line($"nint now = {KernelEmitter.IsShared} ? 0 : block * {width.Lanes}, ahead = now, stepSize = {KernelEmitter.IsShared} ? block * {width.Lanes} : 0;");
        code.Line();
        code.Line($"// The first sweep has no update pending and only takes dot products. Those of the last sweep are not used.");
        code.Open($"for (nint left = call.Rows; left >= 0; left--)");
        code.Line($"a.Sweep(in call, now, ahead, stepSize, 0);");
        if (paired)
        {
            code.Line($"if (isPair) b.Sweep(in call, {KernelEmitter.IsShared} ? now : now + {width.Lanes}, {KernelEmitter.IsShared} ? ahead : ahead + {width.Lanes}, stepSize, {width.Lanes});");
        }

        code.Line($"now = ahead;");
        code.Line($"if (left > 1) {{ ahead += stride; stepSize += call.StepSizeStride; }}");
        code.Close();
        code.Line($"a.Save();{(paired ? " b.Save();" : "")}");
        code.Close();
        code.Close();

        // Each block holds four coefficients; a sweep needs four sums and three temporaries.
        new BlockEmitter(code, size, width, Math.Min(size, (width.Registers - 8 - (4 * blocks)) / (3 * blocks))).Emit();
    }
}
