using RGtd.Simulation;

namespace RGtd.Benchmarks;

/// <summary>Whole experiments, in turn with C and JAX in the same precision.</summary>
internal sealed class SweepComparison(Baseline baseline)
{
    private const int Rounds = 7;

    // With so many runs, no curves are kept. The C keeps none either.
    private const int CollisionRuns = 14;

    // A step of TDC(λ) with its error has 71 multiplications. 7.5 steps in 35 have ρ = 0, and only 15.
    private const double ProductsOnCollision = ((27.5 * 71) + (7.5 * 15)) / 35;

    private static readonly Precision[] Precisions = [Precision.Double, Precision.Single];

    public void OnCollision()
    {
        foreach (Precision precision in Precisions)
        {
            Func<double> theirs = baseline.InLanes("collision", features: 6, CollisionRuns, precision);
            Experiment collision = Collision(precision);

            // A run that diverges does so early, and is dropped.
            double finished = 1 - (collision.Run().Results.Average(result => result.DivergedRuns) / CollisionRuns);
            Func<double> peak = baseline.Peak(finished * ProductsOnCollision, precision);
            Race.Versus($"TDC(λ) on Collision, {precision}", "C in lanes", Rounds, Timed(collision), theirs, peak);
        }
    }

    /// <summary>Two of the eight targets learn from each step, and each of those counts as an update.</summary>
    public void InFourRooms()
    {
        Experiment rooms = Tdc("four-rooms", Precision.Double) with { Steps = 50_000 };
        Func<double> perStep = Timed(rooms);
        Func<double> theirs = baseline.InLanes("collision", features: 6, CollisionRuns, Precision.Double);
        Race.Versus("TDC(λ) in Four Rooms, for each target", "C on Collision", Rounds, () => perStep() / 2, theirs);
    }

    public static void WithManyTargets()
    {
        var one = new SettingGrid { Algorithms = ["tdc"], TraceDecays = [0.9], StepSizes = [StepSize.Constant(0.001)] };
        SettingGrid many = one with { StepSizes = [.. Powers(-18, 8).Select(StepSize.Constant)], StepRatios = [.. Powers(-3, 4)] };
        foreach (SettingGrid grid in (SettingGrid[])[one, many])
        {
            Func<double> With(int targets) =>
                Timed(new(Ring.With(targets)) { Grid = grid, Runs = 4, Steps = 50_000, Threads = 1 });
            Race.Versus($"a step of 10 targets, {grid.Expand().Length} settings", "of 100", Rounds, With(10), With(100));
        }
    }

    public static void AgainstJax()
    {
        foreach (Precision precision in Precisions)
        {
            if (Baseline.InJax(runs: 2, precision) is { } theirs)
            {
                Race.Versus($"TDC(λ) on Collision, {precision}", "JAX", rounds: 3, Timed(Collision(precision)), theirs);
            }
        }
    }

    public void OnRandomMdp()
    {
        Func<double> theirs = baseline.Plain("simulate", features: 10, updates: 5_000_000);
        Func<double> peak = baseline.Peak(LearnerComparison.ProductsOfRGtd(10));
        foreach ((int settings, long steps) in ((int, long)[])[(1, 1_000_000), (8, 500_000)])
        {
            Func<double> ours = Timed(RandomMdp(settings, steps));
            Race.Versus($"run, 32 runs x {settings} settings", "plain C", 2 * Rounds, ours, theirs, peak);
        }
    }

    public static void OnTwoThreads()
    {
        (string Work, Experiment Alone)[] sweeps =
        [
            ("TDC(λ) on Collision", Collision(Precision.Double)),
            ("run, 32 runs x 8 settings", RandomMdp(settings: 8, 500_000)),
        ];
        foreach ((string work, Experiment alone) in sweeps)
        {
            Race.Versus($"{work}, two threads", "one", Rounds, Timed(alone with { Threads = 2 }), Timed(alone));
        }
    }

    private static IEnumerable<double> Powers(int first, int count) =>
        Enumerable.Range(first, count).Select(power => Math.ScaleB(1, power));

    private static Func<double> Timed(Experiment experiment)
    {
        double updates = (double)experiment.Grid.Expand().Length * experiment.Runs * experiment.Steps;
        return Race.Timed(updates, () => experiment.Run());
    }

    private static Experiment Collision(Precision precision) => Tdc("collision", precision);

    private static Experiment Tdc(string problem, Precision precision) => new(StandardProblems.Create(problem))
    {
        Grid = new()
        {
            Algorithms = ["tdc"],
            TraceDecays = [0, 0.1, 0.2, 0.3, 0.5, 0.75, 0.875, 0.9, 0.9375, 0.96875, 0.984375, 1],
            StepSizes = [.. Powers(-18, 19).Select(StepSize.Constant)],
            StepRatios = [.. Powers(-6, 15)],
            Precision = precision,
        },
        Runs = CollisionRuns,
        Steps = 20_000,
        RecordEvery = 1,
        Metrics = [Metric.ValueError],
        Threads = 1,
    };

    /// <summary>Runs that diverged would be dropped, and so flatter us. It is checked that none does.</summary>
    private static Experiment RandomMdp(int settings, long steps)
    {
        var experiment = new Experiment(StandardProblems.Create("random"))
        {
            Grid = new()
            {
                Algorithms = ["rgtd"],
                C = [.. Enumerable.Range(1, settings).Select(c => (double?)c)],
                StepSizes = [StepSize.Decaying(1, 30)],
            },
            Runs = 32,
            Steps = steps,
            Threads = 1,
            Kernel = KernelChoice.Specialized,
        };
        bool hasDiverged = experiment.Run().Results.Any(result => result.DivergedRuns > 0);
        return hasDiverged ? throw new InvalidOperationException("A run diverged.") : experiment;
    }
}
