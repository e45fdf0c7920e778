namespace RGtd.Kernels;

/// <summary>Makes every choice of how a rule is run: the layout, the size, the width, the loops and the blocks in flight.</summary>
internal static class KernelPlanner
{
    // A lane on a shared stream reads less and shares its trace, so it is worth this many lanes with streams of their own.
    private const double SharedLaneWorth = 1.25;

    /// <summary>The numbers of a step that an algorithm's kernel may read.</summary>
    public static IEnumerable<StepColumn> ColumnsOf(Algorithm algorithm, LearnerOptions options)
    {
        bool IsKnown(StepColumn column) => column < StepColumn.TargetProbability || algorithm.Variant.NeedsProbabilities;
        return options.Kernel == KernelChoice.Written
            ? Enum.GetValues<StepColumn>().Where(IsKnown)
            : algorithm.Variant.Columns;
    }

    /// <summary>Whether a sweep is quicker with its settings in the lanes than with its runs. Both give the same bits.</summary>
    /// <param name="groups">The sizes of the groups of settings that can share a bank.</param>
    /// <param name="width">The lanes of one vector.</param>
    public static bool PrefersSharedStream(IReadOnlyList<int> groups, int runs, int width)
    {
        long Blocks(int lanes) => (lanes + width - 1) / width;
        long shared = groups.Sum(Blocks) * runs;
        long own = Blocks(runs) * groups.Sum();

        // With few settings, drawing one run at a time would cost more than the lanes save.
        bool hasMany = groups.Sum() >= 4 * width;
        return shared < own || (hasMany && shared <= SharedLaneWorth * own);
    }

    /// <summary>The number of features to pad a basis to, so that it finds a declared size. Zeros change no bit.</summary>
    /// <param name="rank">The size of the basis.</param>
    /// <param name="featureCount">The user's own number of features, which is at least that.</param>
    public static int PaddedSize(int rank, int featureCount, LearnerOptions options)
    {
        int declared = SizeRegistry.Declared.FirstOrDefault(size => size >= rank && size <= featureCount, rank);
        bool isNear = 4 * declared <= 5 * (rank + 1);
        bool isWanted = options.Kernel == KernelChoice.Specialized;
        return options.Kernel != KernelChoice.Generic && (isNear || isWanted) ? declared : rank;
    }

    /// <exception cref="ArgumentException">Single precision is asked of one learner.</exception>
    /// <exception cref="NotSupportedException">A specialized kernel is insisted on, and there is none.</exception>
    public static KernelPlan Plan(KernelRequest request)
    {
        bool isWritten = request.Options.Kernel == KernelChoice.Written;
        if (request.Algorithm.Precision == Precision.Single && (request.Shape == KernelShape.OneLearner || isWritten))
        {
            throw Guard.NeedsLanes();
        }

        KernelPlan plan = isWritten
            ? new(request) { Loop = KernelLoop.Written, Info = DescribeWritten(request) }
            : Unrolled(InLoops(request));
        SizeRegistry.Announce(plan.Info.Warning);
        return plan;
    }

    private static int BitsOf(KernelRequest request)
    {
        // With few features, a wider vector saves less in the products than its longer sum across the lanes costs.
        int alongFeatures = request.FeatureCount <= 4 ? 128 : request.FeatureCount <= 16 ? 256 : 512;
        return request.Options.VectorBits
            ?? (request.Shape == KernelShape.OneLearner ? Math.Min(Processor.PreferredBits, alongFeatures) : Processor.LaneBits);
    }

    /// <summary>A pipeline neither shares a trace, nor skips zeros, nor measures, and each call costs it a sweep.</summary>
    private static bool NeedsTiles(KernelRequest request) =>
        request.Shape == KernelShape.SharedStream
        && (request.Algorithm.Variant.SharedVectors > 0 || request.Hints != default);

    private static KernelInfo DescribeWritten(KernelRequest request) =>
        new(isSpecialized: false, BitsOf(request), "the rule as written", warning: null);

    /// <summary>The plan for any size.</summary>
    private static KernelPlan InLoops(KernelRequest request)
    {
        RuleVariant variant = request.Algorithm.Variant;
        var plan = new KernelPlan(request) { Loop = KernelLoop.Pipeline, Info = DescribeLoops(request) };
        if (request.Shape == KernelShape.OneLearner)
        {
            return plan;
        }

        if (!NeedsTiles(request))
        {
            return plan with { Blocks = KernelBudget.BlocksInTurn(request.FeatureCount) };
        }

        BodyShape shape = variant.Shape;
        bool skipsZeros = request.Hints.IsSparse && (shape.SkipsInDots || shape.SkipsInUpdate);
        bool measures = request.Hints.HasDiagonalNorm && !skipsZeros;
        return plan with
        {
            Loop = KernelLoop.Tiles,
            SkipsZeros = skipsZeros,
            MeasuresInSweep = measures,
            Blocks = new KernelBudget(shape, variant.SharedVectors).BlocksInRegisters(Processor.Registers, measures),
        };
    }

    /// <summary>The same plan on the sweeps of its size, with as many of its blocks as the JIT then has room for.</summary>
    private static KernelPlan Unrolled(KernelPlan plan)
    {
        RuleVariant variant = plan.Algorithm.Variant;
        if (plan.Options.Kernel == KernelChoice.Generic
            || plan.SkipsZeros
            || SizeRegistry.UnrollerOf(plan.FeatureCount) is not { } unroller)
        {
            return plan;
        }

        var budget = new KernelBudget(variant.Shape, variant.SharedVectors);
        for (int blocks = plan.Blocks; blocks >= KernelBudget.FewestBlocks(plan); blocks /= 2)
        {
            if (budget.CanUnroll(plan with { Blocks = blocks }))
            {
                string? warning = SizeRegistry.WarningOfBuild(variant.Source) ?? SizeRegistry.WarningOfBuild(unroller.Source);
                KernelInfo info = Describe(plan, isSpecialized: true, remark: null, warning);
                return plan with { Unroller = unroller, Blocks = blocks, Info = info };
            }
        }

        return plan;
    }

    /// <summary>Loops count as specialized at a declared size, where they are all that the rule can have.</summary>
    private static KernelInfo DescribeLoops(KernelRequest request)
    {
        int size = request.FeatureCount;
        KernelChoice choice = request.Options.Kernel;
        bool isDeclared = SizeRegistry.UnrollerOf(size) is not null;
        string? absence = isDeclared || choice == KernelChoice.Generic ? null : SizeRegistry.WarningOfAbsence(size);
        if (choice == KernelChoice.Specialized && !isDeclared)
        {
            throw new NotSupportedException(absence ?? NoSuchSize(request.RotatedFrom ?? size));
        }

        bool isSpecialized = isDeclared && choice != KernelChoice.Generic;
        string? warning = absence ?? SizeRegistry.WarningOfBuild(request.Algorithm.Variant.Source);
        return Describe(request, isSpecialized, isSpecialized ? "the rule's own loops" : null, warning);
    }

    private static string NoSuchSize(int featureCount)
    {
        string sizes = SizeRegistry.Declared.Any() ? string.Join(", ", SizeRegistry.Declared) : "none";
        return Invariant($"There is no specialized kernel for {featureCount} features; this program has kernels for: {sizes}. ")
            + "Use the generic kernel, or in C# declare the size with [assembly: GtdKernels].";
    }

    private static KernelInfo Describe(KernelRequest request, bool isSpecialized, string? remark, string? warning)
    {
        int bits = BitsOf(request);
        string?[] details =
        [
            Invariant($"{request.RotatedFrom ?? request.FeatureCount} features"),
            request.Shape == KernelShape.OneLearner ? "one learner" : "lanes",
            Invariant($"{bits}-bit"),
            request.Algorithm.Precision == Precision.Single ? "single precision" : null,
            request.RotatedFrom is null ? null : "in the eigenbasis of B",
            remark,
        ];
        return new(isSpecialized, bits, string.Join(", ", details.OfType<string>()), warning);
    }
}
