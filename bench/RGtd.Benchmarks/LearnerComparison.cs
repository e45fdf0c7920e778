using System.Reflection;
using System.Runtime.Loader;

namespace RGtd.Benchmarks;

/// <summary>Learners on transitions in memory.</summary>
internal sealed class LearnerComparison(Baseline baseline)
{
    private const int Rounds = 40;

    private static readonly Algorithm Traced = Algorithm.Tdrc() with { TraceDecay = 0.9 };

    /// <summary>R-GTD's multiplications: four dot products, four to update a feature, and the coefficients.</summary>
    public static int ProductsOfRGtd(int features) => (8 * features) + 8;

    public void InLanes()
    {
        foreach (int features in (int[])[4, 10, 32])
        {
            foreach (Precision precision in (Precision[])[Precision.Double, Precision.Single])
            {
                Func<double> ours = new Workload(features).Set(Algorithm.RGtd(1) with { Precision = precision });
                Func<double> theirs = baseline.InLanes("stream", features, 500_000 / features, precision);
                Func<double> peak = baseline.Peak(ProductsOfRGtd(features), precision);
                Race.Versus($"32 settings, {features} features, {precision}", "C in lanes", Rounds, ours, theirs, peak);
            }
        }
    }

    public void OneLearner()
    {
        foreach (int features in (int[])[4, 10, 16, 32, 64, 100, 1000])
        {
            Func<double> ours = new Workload(features).Learner(Algorithm.RGtd(1));
            Func<double> theirs = baseline.Plain("stream", features);
            Func<double> peak = baseline.Peak(ProductsOfRGtd(features));
            Race.Versus($"one learner, {features} features", "plain C", Rounds, ours, theirs, peak);
        }
    }

    public void WithTraces()
    {
        foreach (int features in (int[])[4, 10, 16])
        {
            var work = new Workload(features, isTrajectory: true);
            Func<double> ours = work.Learner(Traced);
            Func<double> generic = Race.WarmUp(work.Learner(Traced, KernelChoice.Generic));

            // Four dot products, five to update a feature, and the trace.
            Func<double> peak = baseline.Peak(10 * features);
            Race.Versus($"TDRC(0.9), one learner, {features} features", "generic", Rounds, ours, generic, peak);
        }
    }

    /// <summary>Runs if RGTD_RELEASE_BENCHMARK is the path of release 1.1's RGtd.Benchmarks.dll.</summary>
    public void AgainstRelease()
    {
        if (Environment.GetEnvironmentVariable("RGTD_RELEASE_BENCHMARK") is not { } path)
        {
            return;
        }

        var release = new Release(Path.GetFullPath(path));
        var work = new Workload(10);
        (string Rule, int ProductsPerFeature)[] rules =
            [("rgtd", 8), ("rgtd-reduced", 6), ("gtd2", 6), ("ridge", 7), ("tdc", 6), ("tdrc", 7), ("td", 3)];
        foreach ((string rule, int products) in rules)
        {
            Algorithm algorithm = Workload.Rule(rule);
            Func<double> peak = baseline.Peak(10 * products);
            Race.Versus($"{rule}, alone", "1.1", Rounds, work.Learner(algorithm), release.Time("Learner", rule), peak);
            Race.Versus("  32 settings", "1.1", Rounds, work.Set(algorithm), release.Time("Set", rule), peak);
        }
    }

    public static void UsersRule()
    {
        var work = new Workload(10, isTrajectory: true);
        Algorithm users = UsersTdrc.CreateAlgorithm() with { TraceDecay = Traced.TraceDecay };
        Race.Versus("a user's TDRC(0.9), 32 settings", "ours", Rounds, work.Set(users), Race.WarmUp(work.Set(Traced)));
    }

    /// <summary>The active features are scattered, so that the caches do not help.</summary>
    public static void Sparse()
    {
        const int Features = 1_000_000;
        const int Active = 32;
        const int Rows = 65_536;
        var random = new Random(1);
        int[] indices = [.. Enumerable.Range(0, 2 * Rows * Active).Select(_ => random.Next(Features))];
        double[] values = [.. indices.Select(_ => random.NextDouble())];
        var learner = new SparseLearner(Features, Workload.Discount, Algorithm.RGtd(1), StepSize.Constant(1e-3));
        SparseFeatures State(int i) => new(indices.AsSpan(i * Active, Active), values.AsSpan(i * Active, Active));
        Race.Alone("32 active features of a million", rounds: 10, Race.Timed(Rows, () =>
        {
            for (int row = 0; row < Rows; row++)
            {
                learner.Update(State(2 * row), values[row], State((2 * row) + 1));
            }

            // This throws if the learner has diverged, and so skipped its work.
            learner.Value(State(0));
        }));
    }

    /// <summary>The benchmark of release 1.1 with its own libraries. It has the same transitions.</summary>
    private sealed class Release(string path) : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver _libraries = new(path);

        /// <param name="factory">The method of its workload that makes the learners.</param>
        public Func<double> Time(string factory, string rule)
        {
            Assembly benchmark = LoadFromAssemblyPath(path);
            Type workload = benchmark.GetType("RGtd.Benchmarks.Workload")!;
            object work = Activator.CreateInstance(workload, 10)!;
            Type choice = LoadFromAssemblyName(new("RGtd")).GetType("RGtd.KernelChoice")!;
            object learners = workload.GetMethod(factory, [choice, typeof(string)])!
                .Invoke(work, [Enum.Parse(choice, nameof(KernelChoice.Specialized)), rule])!;
            MethodInfo batch = benchmark.GetType("RGtd.Benchmarks.Comparison")!
                .GetMethod("Batch", BindingFlags.NonPublic | BindingFlags.Static, [workload, learners.GetType()])!;
            return Race.WarmUp((Func<double>)batch.Invoke(null, [work, learners])!);
        }

        protected override Assembly? Load(AssemblyName assemblyName) =>
            _libraries.ResolveAssemblyToPath(assemblyName) is { } file ? LoadFromAssemblyPath(file) : null;
    }
}
