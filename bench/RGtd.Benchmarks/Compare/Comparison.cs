using System.Diagnostics;
using System.Reflection;
using System.Runtime.Intrinsics.X86;

namespace RGtd.Benchmarks;

/// <summary>Runs RGtd and its opponents in turn, through the public API with its checks on, and prints the ratios.</summary>
internal static class Comparison
{
    /// <param name="parts">Which parts to run; none for all.</param>
    public static void Run(string[] parts)
    {
        using var baseline = new Baseline();
        var sweeps = new SweepComparison(baseline);
        var learners = new LearnerComparison(baseline);
        (string Name, Action Run)[] all =
        [
            ("collision", sweeps.OnCollision),
            ("run", sweeps.OnRandomMdp),
            ("rooms", sweeps.InFourRooms),
            ("targets", SweepComparison.WithManyTargets),
            ("control", new ControlComparison(baseline).OnMountainCar),
            ("avx2", AgainOnAvx2),
            ("jax", SweepComparison.AgainstJax),
            ("threads", SweepComparison.OnTwoThreads),
            ("lanes", learners.InLanes),
            ("one", learners.OneLearner),
            ("peak", LearnerComparison.ShareOfPeak),
            ("rules", LearnerComparison.Rules),
            ("sizes", LearnerComparison.Sizes),
        ];
        foreach ((_, Action run) in all.Where(part => parts.Length == 0 || parts.Contains(part.Name)))
        {
            run();
        }
    }

    /// <summary>Most users have no AVX-512. Where there is, the sweeps are compared again with both sides held to AVX2.</summary>
    private static void AgainOnAvx2()
    {
        if (Avx512F.IsSupported)
        {
            Console.WriteLine("With both sides held to AVX2:");
            string[] arguments = [Assembly.GetExecutingAssembly().Location, "compare", "collision", "run", "rooms"];
            var again = new ProcessStartInfo("dotnet", arguments) { Environment = { ["DOTNET_EnableAVX512"] = "0" } };
            using Process child = Process.Start(again)!;
            child.WaitForExit();
        }
    }
}
