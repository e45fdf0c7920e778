using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>The code that runs an algorithm: an unrolled kernel or its fallback, or else the rule's own sweeps.</summary>
/// <param name="Info">Its description.</param>
/// <param name="OneStep">Null unless the rule runs in its one-step form.</param>
/// <param name="Sweeps">Null if it does, if it runs as written, and on a shared stream.</param>
internal sealed record Routine(KernelInfo Info, KernelRoutine? OneStep, SweepRoutine? Sweeps)
{
    /// <summary>On a shared stream: the rule's own code, or the one-step form's, which a bank may use in place of the unrolled.</summary>
    public Func<TileKernel>? Tiles { get; init; }
}

/// <summary>The generated kernels of this process, and the choice between them and the fallback.</summary>
internal static class KernelRegistry
{
    private static readonly ConcurrentDictionary<int, Kernel> Generated = new();
    private static readonly ConcurrentDictionary<string, bool> Announced = new();

    public static int HardwareBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>
    /// The width for lanes. On processors that lower their clock for 512-bit vectors, .NET prefers 256. Lanes still run about
    /// 1.7 times as fast on 512 there, so they take it unless the user has set a preference.
    /// </summary>
    public static int LaneBits { get; } =
        Avx512F.IsSupported && Environment.GetEnvironmentVariable("DOTNET_PreferredVectorBitWidth") is null ? 512 : HardwareBits;

    /// <summary>Whether there are 32 vector registers, and not 16.</summary>
    public static bool HasManyRegisters => Avx512F.IsSupported || AdvSimd.Arm64.IsSupported;

    public static void Add(int featureCount, Kernel kernel) =>
        Generated.AddOrUpdate(featureCount, kernel, (_, known) => WarningOfBuild(known.GetType().Assembly) is null ? known : kernel);

    /// <summary>The numbers of a step that an algorithm's routine reads.</summary>
    public static IEnumerable<StepColumn> ColumnsOf(Algorithm algorithm, LearnerOptions options) => options.Kernel == KernelChoice.Written
        ? Enum.GetValues<StepColumn>().Where(column => column < StepColumn.TargetProbability || algorithm.Variant.NeedsProbabilities)
        : algorithm.OneStep?.Columns ?? algorithm.Variant.Columns;

    public static Routine Select(Algorithm algorithm, int featureCount, KernelShape shape, LearnerOptions options)
    {
        int bits = options.VectorBits ?? LaneBits;
        if (shape == KernelShape.OneLearner)
        {
            // With few features, a wider vector saves less in the products than its longer sum across the lanes costs.
            bits = options.VectorBits ?? Math.Min(HardwareBits, featureCount <= 4 ? 128 : featureCount <= 16 ? 256 : 512);
        }

        bool isSingle = algorithm.Precision == Precision.Single;
        if (isSingle && (shape == KernelShape.OneLearner || options.Kernel == KernelChoice.Written))
        {
            throw Guard.NeedsLanes();
        }

        string learners = shape == KernelShape.OneLearner ? "one learner" : "lanes";
        string details = Invariant($"{featureCount} features, {learners}, {bits}-bit{(isSingle ? ", single precision" : "")}");
        if (options.Kernel == KernelChoice.Written)
        {
            return new(new(isSpecialized: false, bits, "the rule as written", warning: null), OneStep: null, Sweeps: null);
        }

        bool sharesSteps = shape == KernelShape.SharedStream;
        if (algorithm.OneStep is { } oneStep)
        {
            (Kernel kernel, string? warning) = Unrolled(featureCount, options);
            KernelRoutine? generated = oneStep.Bind(kernel, shape, bits, algorithm.Precision);
            KernelRoutine routine = generated ?? oneStep.Bind(GenericKernel.Instance, shape, bits, algorithm.Precision)!;
            return new(new(kernel is not GenericKernel && generated is not null, bits, details, warning), routine, Sweeps: null)
            {
                Tiles = sharesSteps ? () => oneStep.BindTiles(bits, algorithm.Precision) : null,
            };
        }

        string? slow = WarningOfBuild(algorithm.Variant.Source);
        Announce(slow);
        var info = new KernelInfo(options.Kernel != KernelChoice.Generic, bits, $"{details}, the rule's own sweeps", slow);
        return sharesSteps
            ? new(info, OneStep: null, Sweeps: null) { Tiles = () => algorithm.Variant.BindTiles(bits, algorithm.Precision) }
            : new(info, OneStep: null, algorithm.Variant.Bind(shape, bits, algorithm.Precision));
    }

    private static (Kernel Kernel, string? Warning) Unrolled(int featureCount, LearnerOptions options)
    {
        Kernel? generated = options.Kernel == KernelChoice.Generic ? null : Generated.GetValueOrDefault(featureCount);
        string? warning = options.Kernel == KernelChoice.Generic ? null : Warning(generated, featureCount);
        if (generated is null && options.Kernel == KernelChoice.Specialized)
        {
            throw new NotSupportedException(warning ?? Invariant(
                $"There is no specialized kernel for {featureCount} features; this program has kernels for: {Sizes()}. Use the generic kernel, or in C# declare the size with [assembly: GtdKernels]."));
        }

        Announce(warning);
        return (generated ?? GenericKernel.Instance, warning);
    }

    private static string Sizes() => Generated.IsEmpty ? "none" : string.Join(", ", Generated.Keys.Order());

    private static string? WarningOfBuild(Assembly assembly) => assembly.GetCustomAttribute<DebuggableAttribute>()?.IsJITOptimizerDisabled == true
        ? $"The kernels in {assembly.GetName().Name} were built without optimization and are many times slower for it. "
            + "Build with -c Release, or set the property Optimize to true."
        : null;

    private static string? Warning(Kernel? generated, int featureCount)
    {
        if (generated is not null)
        {
            return WarningOfBuild(generated.GetType().Assembly);
        }

        bool declared = featureCount <= GtdKernelsAttribute.LargestSize
            && Assembly.GetEntryAssembly()?.GetCustomAttributes<GtdKernelsAttribute>().Any(a => a.FeatureCounts.Contains(featureCount)) == true;
        return declared
            ? Invariant($"A kernel for {featureCount} features was declared but not generated: the RGtd source generator did not run. Check that the package's analyzers are not excluded, and the build log for warning CS9057.")
            : null;
    }

    private static void Announce(string? warning)
    {
        if (warning is not null && !(AppContext.TryGetSwitch("RGtd.Quiet", out bool quiet) && quiet) && Announced.TryAdd(warning, true))
        {
            Console.Error.WriteLine($"RGtd: {warning}");
        }
    }
}
