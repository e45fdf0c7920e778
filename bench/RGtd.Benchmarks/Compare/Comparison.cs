using System.Diagnostics;
using System.Reflection;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using RGtd.Simulation;

namespace RGtd.Benchmarks;

/// <summary>Runs RGtd and the C baseline in turn, through the public API with its checks on, and prints the ratios.</summary>
internal sealed class Comparison(Baseline baseline)
{
    private const int Rounds = 60;
    private const int LongRounds = 15;
    private const int Runs = 32;

    /// <param name="parts">Which parts to run; none for all.</param>
    public static void Run(string[] parts)
    {
        using var baseline = new Baseline();
        var comparison = new Comparison(baseline);
        (string Name, Action Run)[] all =
        [
            ("lanes", comparison.Lanes), ("run", comparison.Engine), ("one", comparison.OneLearner), ("avx2", comparison.Avx2),
            ("peak", ShareOfPeak), ("threads", Threads), ("rules", Rules), ("sweeps", new SweepComparison(baseline).Run), ("sizes", Sizes),
        ];
        foreach ((_, Action run) in all.Where(part => parts.Length == 0 || parts.Contains(part.Name)))
        {
            run();
        }
    }

    private static Func<double> Batch(Workload work, Learner learner) => Race.Timed(Workload.Rows, () =>
    {
        learner.Update(work.Batch);
        _ = learner.Weights;
    });

    private static Func<double> Batch(Workload work, LearnerSet set) => Race.Timed(Workload.Rows * Workload.SetSize, () => set.Update(work.Batch));

    private static Func<double> Simulation(int settings, int threads, long steps)
    {
        var experiment = new Experiment(StandardProblems.Create("random"))
        {
            Grid = new() { Algorithms = ["rgtd"], C = [.. Enumerable.Range(1, settings).Select(i => (double?)i)] },
            Runs = Runs,
            Steps = steps,
            Threads = threads,
            Kernel = KernelChoice.Specialized,
        };
        return Race.Timed(Runs * settings * steps, () =>
            _ = experiment.Run().Results.All(result => result.DivergedRuns == 0) ? 0 : throw new InvalidOperationException("A run diverged."));
    }

    private static void Versus(string work, int features, double target, int rounds, Func<double> ours, Func<double> theirs)
    {
        double[] best = Race.Best(rounds, ours, theirs);
        Console.WriteLine($"{work,-34} {features,4} features: {best[0],7:F2} ns, C {best[1],7:F2} ns, ratio {best[1] / best[0],5:F2}, target {target}");
    }

    private static void ShareOfPeak()
    {
        if (Avx512F.IsSupported)
        {
            var work = new Workload(10);
            double[] best = Race.Best(Rounds, Batch(work, work.Set(KernelChoice.Specialized)), Peak.For(8 * 10));
            Console.WriteLine($"lanes at 10 features: {80 / best[0]:F1} of a peak of {80 / best[1]:F1} G multiply-adds a second, {100 * best[1] / best[0]:F0}%, target 75%");
        }
    }

    private static void Threads()
    {
        double[] best = Race.Best(LongRounds, Simulation(8, 1, 1_000_000), Simulation(8, 2, 1_000_000));
        Console.WriteLine($"two threads over one, 32 runs x 8 settings: {best[0] / best[1]:F2}, target 1.8");
    }

    private static void Rules()
    {
        var work = new Workload(10);
        string[] rules = [.. Algorithm.Names[..7], UsersTdrc.CreateAlgorithm().Name];
        double[] one = Race.Best(Rounds, [.. rules.Select(rule => Batch(work, work.Learner(KernelChoice.Specialized, rule)))]);
        double[] lanes = Race.Best(Rounds, [.. rules.Select(rule => Batch(work, work.Set(KernelChoice.Specialized, rule)))]);
        foreach ((int i, string rule) in rules.Index())
        {
            Console.WriteLine($"time of {rule,-12} over rgtd's, 10 features: one learner {one[i] / one[0]:F2}, lanes {lanes[i] / lanes[0]:F2}");
        }
    }

    private static void Sizes()
    {
        Console.WriteLine("ns per update, specialized / generic:");
        foreach (int features in Assembly.GetExecutingAssembly().GetCustomAttribute<GtdKernelsAttribute>()!.FeatureCounts)
        {
            var work = new Workload(features);
            Func<double> Calls(Learner learner) => Race.Timed(Workload.Rows, () => work.UpdateOneByOne(learner));
            KernelChoice[] kernels = [KernelChoice.Specialized, KernelChoice.Generic];
            double[] best = Race.Best(
                Rounds / 2, [.. kernels.Select(k => Batch(work, work.Learner(k))), .. kernels.Select(k => Batch(work, work.Set(k))), .. kernels.Select(k => Calls(work.Learner(k)))]);
            Console.WriteLine($"{features,4} features: batch {best[0]:F1} / {best[1]:F1}, lanes {best[2]:F2} / {best[3]:F2}, one call {best[4]:F0} / {best[5]:F0}");
        }
    }

    private void Lanes()
    {
        foreach ((int features, double target) in ((int, double)[])[(4, 10), (10, 7), (32, 2.5)])
        {
            Stream("32 settings, one stream", features, target);
        }
    }

    private void Stream(string name, int features, double target)
    {
        var work = new Workload(features);
        Versus(name, features, target, Rounds, Batch(work, work.Set(KernelChoice.Specialized)), baseline.For("stream", features));
    }

    private void Engine()
    {
        Versus("run, 32 runs x 8 settings", 10, 5, LongRounds, Simulation(8, 1, 500_000), baseline.For("simulate", 10, 5_000_000));
    }

    private void OneLearner()
    {
        foreach ((int features, double target) in ((int, double)[])[(4, 1), (10, 1.2), (16, 1.2), (32, 1), (64, 1), (100, 0.8), (1000, 0.8)])
        {
            var work = new Workload(features);
            Learner learner = work.Learner(features <= 64 ? KernelChoice.Specialized : KernelChoice.Generic);
            Versus(features <= 64 ? "one learner, a batch" : "one learner, a batch, fallback", features, target, Rounds, Batch(work, learner), baseline.For("stream", features));
        }
    }

    private void Avx2()
    {
        const string Switch = "DOTNET_EnableAVX512";
        if (Avx512F.IsSupported)
        {
            var again = new ProcessStartInfo("dotnet", [Assembly.GetExecutingAssembly().Location, "compare", "avx2"]) { Environment = { [Switch] = "0" } };
            using Process child = Environment.GetEnvironmentVariable(Switch) != "0" ? Process.Start(again)! : throw new InvalidOperationException($"{Switch}=0 had no effect.");
            child.WaitForExit();
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Stream("32 settings, one stream, 256-bit", 10, 3.5);
        }
    }
}
