namespace RGtd.Kernels;

/// <summary>How many blocks of a rule the processor's registers and the JIT's limits have room for.</summary>
internal readonly struct KernelBudget(BodyShape shape, int sharedVectors)
{
    // The JIT inlines nothing more once a method has about 900 local variables, and a call in a sweep would triple its time.
    private const int Locals = 800;

    // What a kernel's own loops take of those. Each sweep takes one more for each feature of a block.
    private const int LocalsOfLoops = 100;

    // It also inlines no more than the length of KernelRoot allows, which is about this many operations on vectors. Besides
    // a rule's arithmetic, each sweep has a few for each feature.
    private const int Operations = 3000;
    private const int OperationsPerVisit = 7;

    // It keeps at most 64 fields of one struct in registers, of which a tile needs some for itself.
    private const int Fields = 64 - 14;

    // A longer sweep hides the latency of its coefficients by itself.
    private const int LongestPairedSweep = 32;

    // In a longer sweep, a tile with fewer blocks waits for its sums, and that costs more than a loop does.
    private const int LongestThinnedTile = 16;

    /// <summary>The most blocks that a tile can have without spilling a sum or a coefficient.</summary>
    public int BlocksInRegisters(int registers, bool measures)
    {
        const int Temporaries = 1;
        int free = registers - (2 + sharedVectors) - Temporaries;

        // A block that measures keeps its new weight and a sum of squares.
        int perBlock = Math.Max(shape.Sums, shape.Coefficients + (measures ? 2 : 0));
        int most = Math.Min(free / Math.Max(1, perBlock), Fields / (shape.Fields + 3));
        return most >= 4 ? 4 : most >= 2 ? 2 : 1;
    }

    /// <summary>The blocks that take turns in a pipeline. One works while the other waits for its coefficients.</summary>
    public static int BlocksInTurn(int count) => count <= LongestPairedSweep ? 2 : 1;

    /// <summary>The fewest blocks with which unrolling still beats a plan's loops.</summary>
    public static int FewestBlocks(KernelPlan plan) =>
        plan is { Loop: KernelLoop.Tiles, Count: > LongestThinnedTile } ? plan.Blocks : 1;

    /// <summary>Whether a kernel can be unrolled whole.</summary>
    public bool CanUnroll(KernelPlan plan)
    {
        // One learner's first and last sweeps are unrolled too. Beside a tile, there is the code for one block that is
        // left over, and for those at rest.
        bool isOneLearner = plan.Shape == KernelShape.OneLearner;
        int leftOver = plan.Blocks > 1 ? 1 : 0;
        int atRest = shape.ZerosAtRest is null ? 0 : plan is { MeasuresInSweep: true, Blocks: > 1 } ? 3 : 1;
        int copies = plan.Loop == KernelLoop.Tiles ? plan.Blocks + leftOver + atRest : isOneLearner ? 2 : plan.Blocks;
        int visits = copies * plan.Count;
        int operations = visits * (shape.OperationsPerFeature + (OperationsPerVisit * shape.Sweeps));

        // A pipeline has its step twice, since it takes the first one apart.
        int steps = copies * (plan.Loop == KernelLoop.Tiles || isOneLearner ? 1 : 2);
        int locals = LocalsOfLoops + (visits * (shape.LocalsPerFeature + shape.Sweeps)) + (steps * shape.LocalsPerStep);
        return operations <= Operations && locals <= Locals;
    }
}
