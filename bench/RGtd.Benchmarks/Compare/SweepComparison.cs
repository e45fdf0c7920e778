using RGtd.Simulation;

namespace RGtd.Benchmarks;

/// <summary>Sweeps in both precisions, in turn with C that is vectorized by hand.</summary>
internal sealed class SweepComparison(Baseline baseline)
{
    private const int Rounds = 40;
    private const int LongRounds = 4;
    private const int CollisionSteps = 20_000;

    public void Run()
    {
        double[] collision = Race.Best(
            LongRounds, baseline.InLanes("collision", 6, 2), Collision(Precision.Double, 1), Collision(Precision.Single, 1), Collision(Precision.Double, 2));
        Print("TDC(λ) on Collision", collision);
        Console.WriteLine($"Collision, two threads over one: {collision[1] / collision[3]:F2}");
        foreach (int features in (int[])[4, 10, 32])
        {
            var work = new Workload(features);
            Func<double> Stream(Precision precision)
            {
                LearnerSet set = work.Set(Algorithm.RGtd(1) with { Precision = precision });
                return Race.Timed(Workload.Rows * Workload.SetSize, () => set.Update(work.Batch));
            }

            Func<double> theirs = baseline.InLanes("stream", features, 500_000 / features);
            Print($"32 settings, {features} features", Race.Best(Rounds, theirs, Stream(Precision.Double), Stream(Precision.Single)));
        }
    }

    private static void Print(string work, double[] best) => Console.WriteLine(
        $"{work,-26} C in lanes {best[0],6:F2} ns; double {best[1],6:F2} ns, ratio {best[0] / best[1]:F2}; "
        + $"single {best[2],6:F2} ns, ratio {best[0] / best[2]:F2}");

    private static Func<double> Collision(Precision precision, int threads)
    {
        static IEnumerable<double> Powers(int first, int count) => Enumerable.Range(first, count).Select(power => Math.ScaleB(1, power));
        var experiment = new Experiment(StandardProblems.Create("collision"))
        {
            Grid = new()
            {
                Algorithms = ["tdc"],
                TraceDecays = [0, 0.1, 0.2, 0.3, 0.5, 0.75, 0.875, 0.9, 0.9375, 0.96875, 0.984375, 1],
                StepSizes = [.. Powers(-18, 19).Select(StepSize.Constant)],
                StepRatios = [.. Powers(-6, 15)],
                Precision = precision,
            },
            Runs = 4,
            Steps = CollisionSteps,
            RecordEvery = 1,
            Metrics = [Metric.ValueError],
            Threads = threads,
        };
        return Race.Timed(12.0 * 19 * 15 * experiment.Runs * CollisionSteps, () => experiment.Run());
    }
}
