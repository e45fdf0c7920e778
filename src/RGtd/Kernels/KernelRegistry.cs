using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.Intrinsics;
using RGtd.CompilerServices;
using RGtd.Rules;

namespace RGtd.Kernels;

/// <summary>The generated kernels of this process, and the choice between them and the fallback.</summary>
internal static class KernelRegistry
{
    private static readonly ConcurrentDictionary<int, Kernel> Generated = new();
    private static readonly ConcurrentDictionary<string, bool> Announced = new();

    public static int HardwareBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    public static void Add(int featureCount, Kernel kernel) =>
        Generated.AddOrUpdate(featureCount, kernel, (_, known) => IsOptimized(known) ? known : kernel);

    public static (KernelRoutine Routine, KernelInfo Info) Select(Rule rule, int featureCount, KernelShape shape, LearnerOptions options)
    {
        int bits = options.VectorBits ?? HardwareBits;
        if (shape == KernelShape.OneLearner)
        {
            // With few features, a wider vector saves less in the products than its longer sum across the lanes costs.
            bits = options.VectorBits ?? Math.Min(bits, featureCount <= 4 ? 128 : featureCount <= 16 ? 256 : 512);
        }

        Kernel? generated = options.Kernel == KernelChoice.Generic ? null : Generated.GetValueOrDefault(featureCount);
        string? warning = options.Kernel == KernelChoice.Generic ? null : Warning(generated, featureCount);
        if (generated is null && options.Kernel == KernelChoice.Specialized)
        {
            throw new NotSupportedException(warning ?? Invariant(
                $"There is no specialized kernel for {featureCount} features; this program has kernels for: {Sizes()}. Use the generic kernel, or in C# declare the size with [assembly: GtdKernels]."));
        }

        Announce(warning);
        string layout = shape == KernelShape.OneLearner ? "one learner" : "lanes";
        var info = new KernelInfo(generated is not null, bits, Invariant($"{featureCount} features, {layout}, {bits}-bit"), warning);
        return (rule.Bind(generated ?? GenericKernel.Instance, shape, bits), info);
    }

    private static string Sizes() => Generated.IsEmpty ? "none" : string.Join(", ", Generated.Keys.Order());

    private static bool IsOptimized(Kernel kernel) =>
        kernel.GetType().Assembly.GetCustomAttribute<DebuggableAttribute>()?.IsJITOptimizerDisabled != true;

    private static string? Warning(Kernel? generated, int featureCount)
    {
        if (generated is not null)
        {
            return IsOptimized(generated) ? null : $"The kernels in {generated.GetType().Assembly.GetName().Name} were built without optimization and are many times slower for it. Build with -c Release, or set the property Optimize to true.";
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
