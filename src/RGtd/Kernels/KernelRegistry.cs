using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.Intrinsics;
using RGtd.CompilerServices;

namespace RGtd.Kernels;

/// <summary>The code that runs an algorithm: an unrolled kernel or its fallback, or else the rule's own sweeps.</summary>
/// <param name="Info">Its description.</param>
/// <param name="OneStep">Null unless the rule runs in its one-step form.</param>
/// <param name="Sweeps">Null if it does, or if it runs as written.</param>
internal sealed record Routine(KernelInfo Info, KernelRoutine? OneStep, SweepRoutine? Sweeps);

/// <summary>The generated kernels of this process, and the choice between them and the fallback.</summary>
internal static class KernelRegistry
{
    private static readonly ConcurrentDictionary<int, Kernel> Generated = new();
    private static readonly ConcurrentDictionary<string, bool> Announced = new();

    public static int HardwareBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    public static void Add(int featureCount, Kernel kernel) =>
        Generated.AddOrUpdate(featureCount, kernel, (_, known) => WarningOfBuild(known.GetType().Assembly) is null ? known : kernel);

    /// <summary>The numbers of a step that an algorithm's routine reads.</summary>
    public static IEnumerable<StepColumn> ColumnsOf(Algorithm algorithm, LearnerOptions options) => options.Kernel == KernelChoice.Written
        ? Enum.GetValues<StepColumn>().Where(column => column < StepColumn.TargetProbability || algorithm.Variant.NeedsProbabilities)
        : algorithm.Unrolled?.Columns ?? algorithm.Variant.Columns;

    public static Routine Select(Algorithm algorithm, int featureCount, KernelShape shape, LearnerOptions options)
    {
        int bits = options.VectorBits ?? HardwareBits;
        if (shape == KernelShape.OneLearner)
        {
            // With few features, a wider vector saves less in the products than its longer sum across the lanes costs.
            bits = options.VectorBits ?? Math.Min(bits, featureCount <= 4 ? 128 : featureCount <= 16 ? 256 : 512);
        }

        bool isSingle = algorithm.Precision == Precision.Single;
        if (isSingle && (shape == KernelShape.OneLearner || options.Kernel == KernelChoice.Written))
        {
            throw Guard.NeedsLanes();
        }

        string details = Invariant($"{featureCount} features, {(shape == KernelShape.OneLearner ? "one learner" : "lanes")}, {bits}-bit");
        if (options.Kernel == KernelChoice.Written)
        {
            return new(new(isSpecialized: false, bits, "the rule as written", warning: null), OneStep: null, Sweeps: null);
        }

        if (algorithm.Unrolled is { } oneStep)
        {
            (Kernel kernel, string? warning) = Unrolled(featureCount, options);
            return new(new(kernel is not GenericKernel, bits, details, warning), oneStep.Bind(kernel, shape, bits), Sweeps: null);
        }

        SweepRoutine sweeps = algorithm.Variant.Bind(shape, bits, algorithm.Precision);
        string? slow = WarningOfBuild(algorithm.Variant.Source);
        Announce(slow);
        return new(new(options.Kernel != KernelChoice.Generic, bits, $"{details}{(isSingle ? ", single precision" : "")}, the rule's own sweeps", slow), OneStep: null, sweeps);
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
