using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;

namespace RGtd.Kernels;

/// <summary>The sizes that this process has declared, and what is wrong with their builds.</summary>
internal static class SizeRegistry
{
    private static readonly ConcurrentDictionary<int, Unroller> Unrollers = new();
    private static readonly ConcurrentDictionary<Assembly, string?> WarningsOfBuilds = new();
    private static readonly ConcurrentDictionary<string, bool> Announced = new();

    /// <summary>Every declared size, in order.</summary>
    public static IEnumerable<int> Declared => Unrollers.Keys.Order();

    public static void Add(int featureCount, Unroller unroller) =>
        Unrollers.AddOrUpdate(featureCount, unroller, (_, known) => IsOptimized(known.Source) ? known : unroller);

    public static Unroller? UnrollerOf(int featureCount) => Unrollers.GetValueOrDefault(featureCount);

    public static string? WarningOfBuild(Assembly assembly) => WarningsOfBuilds.GetOrAdd(
        assembly,
        static each => each.GetCustomAttribute<DebuggableAttribute>()?.IsJITOptimizerDisabled == true
            ? $"The kernels in {each.GetName().Name} were built without optimization and are many times slower for it. "
                + "Build with -c Release, or set the property Optimize to true."
            : null);

    /// <summary>For a size that has no kernel: says so if it should have one.</summary>
    public static string? WarningOfAbsence(int featureCount)
    {
        IEnumerable<GtdKernelsAttribute> asked = Assembly.GetEntryAssembly()?.GetCustomAttributes<GtdKernelsAttribute>() ?? [];
        bool wasAskedFor = asked.Any(attribute => attribute.FeatureCounts.Contains(featureCount));
        return wasAskedFor && featureCount <= GtdKernelsAttribute.LargestSize
            ? Invariant($"A kernel for {featureCount} features was declared but not generated: the RGtd source generator ")
                + "did not run. Check that the package's analyzers are not excluded, and the build log for warning CS9057."
            : null;
    }

    /// <summary>Writes a warning to standard error, once in a process.</summary>
    public static void Announce(string? warning)
    {
        bool isQuiet = AppContext.TryGetSwitch("RGtd.Quiet", out bool isSet) && isSet;
        if (warning is not null && !isQuiet && Announced.TryAdd(warning, true))
        {
            Console.Error.WriteLine($"RGtd: {warning}");
        }
    }

    private static bool IsOptimized(Assembly assembly) => WarningOfBuild(assembly) is null;
}
