using RGtd.Simulation;

namespace RGtd.Benchmarks;

/// <summary>Sweeps in both precisions, in turn with C and with an earlier release.</summary>
internal sealed class SweepComparison(Baseline baseline)
{
    // The path of the tool of release 1.0. Without it, those comparisons are left out.
    private const string EarlierTool = "RGTD_EARLIER_TOOL";

    private const int Rounds = 60;
    private const int LongRounds = 7;
    private const int Steps = 20_000;

    // With so many runs, no curves are kept. The C keeps none either.
    private const int CollisionRuns = 14;

    public void Run()
    {
        OnCollision();
        Array.ForEach([4, 10, 32], OnOneStream);
        WithOneSetting();
        if (Environment.GetEnvironmentVariable(EarlierTool) is { } tool)
        {
            AgainstEarlier(tool, "walk-dependent", recordEvery: 1);
            AgainstEarlier(tool, "frozen-lake-8x8", recordEvery: Steps / 100);
        }
    }

    private static IEnumerable<double> Powers(int first, int count) => Enumerable.Range(first, count).Select(power => Math.ScaleB(1, power));

    private static Func<double> Timed(Experiment experiment) =>
        Race.Timed((double)experiment.Grid.Expand().Length * experiment.Runs * experiment.Steps, () => experiment.Run());

    private static Experiment InSingle(Experiment experiment) => experiment with { Grid = experiment.Grid with { Precision = Precision.Single } };

    /// <summary>The ratio of the best rounds, and the median of the ratios within a round.</summary>
    private static string Ratio(double[] theirs, double[] ours)
    {
        double median = theirs.Zip(ours, (slow, fast) => slow / fast).Order().ElementAt(ours.Length / 2);
        return $"{ours.Min(),6:F2} ns, ratio {theirs.Min() / ours.Min():F2} (median {median:F2})";
    }

    private static void Print(string work, string opponent, double[][] times) => Console.WriteLine(
        $"{work,-26} {opponent} {times[0].Min(),6:F2} ns; double {Ratio(times[0], times[1])}; single {Ratio(times[0], times[2])}");

    /// <summary>The earlier tool's start-up and planning are taken off its time, and ours are not.</summary>
    private static void AgainstEarlier(string tool, string problem, long recordEvery)
    {
        double[] stepSizes = [.. Powers(-18, 19)];
        double[] ratios = [.. Powers(-4, 8)];
        var experiment = new Experiment(StandardProblems.Create(problem))
        {
            Grid = new() { Algorithms = ["gtd2"], StepSizes = [.. stepSizes.Select(StepSize.Constant)], StepRatios = ratios },
            Runs = 48,
            Steps = Steps,
            RecordEvery = recordEvery,
            Threads = 1,
        };
        Func<double> Theirs(int steps)
        {
            string lists = FormattableString.Invariant($"--step-size {string.Join(',', stepSizes)} --step-ratio {string.Join(',', ratios)}");
            string line = $"run {problem} --algorithm gtd2 {lists} --runs 48 --steps {steps} --record-every {recordEvery} --threads 1";
            return Race.Timed((double)stepSizes.Length * ratios.Length * experiment.Runs * Steps, () => Baseline.Output(tool, line.Split(' ')));
        }

        double[][] times = Race.Times(rounds: 3, Theirs(Steps), Timed(experiment), Timed(InSingle(experiment)), Theirs(1));
        times[0] = [.. times[0].Select(time => time - times[3].Min())];
        Print(problem, "release 1.0", times);
    }

    private void OnCollision()
    {
        var experiment = new Experiment(StandardProblems.Create("collision"))
        {
            Grid = new()
            {
                Algorithms = ["tdc"],
                TraceDecays = [0, 0.1, 0.2, 0.3, 0.5, 0.75, 0.875, 0.9, 0.9375, 0.96875, 0.984375, 1],
                StepSizes = [.. Powers(-18, 19).Select(StepSize.Constant)],
                StepRatios = [.. Powers(-6, 15)],
            },
            Runs = CollisionRuns,
            Steps = Steps,
            RecordEvery = 1,
            Metrics = [Metric.ValueError],
            Threads = 1,
        };
        Func<double> theirs = baseline.InLanes("collision", 6, CollisionRuns);
        double[][] times = Race.Times(LongRounds, theirs, Timed(experiment), Timed(InSingle(experiment)), Timed(experiment with { Threads = 2 }));
        Print("TDC(λ) on Collision", "C in lanes", times);
        Console.WriteLine($"The same on two threads, against one: {Ratio(times[1], times[3])}");
    }

    private void OnOneStream(int features)
    {
        var work = new Workload(features);
        Func<double> Ours(Precision precision)
        {
            LearnerSet set = work.Set(Algorithm.RGtd(1) with { Precision = precision });
            return Race.Timed(Workload.Rows * Workload.SetSize, () => set.Update(work.Batch));
        }

        Func<double> theirs = baseline.InLanes("stream", features, 500_000 / features);
        Print($"32 settings, {features} features", "C in lanes", Race.Times(Rounds, theirs, Ours(Precision.Double), Ours(Precision.Single)));
    }

    private void WithOneSetting()
    {
        var experiment = new Experiment(StandardProblems.Create("random"))
        {
            Grid = new() { Algorithms = ["rgtd"], C = [1], StepSizes = [StepSize.Decaying(1, 30)] },
            Runs = 32,
            Steps = 1_000_000,
            Threads = 1,
        };
        Func<double> theirs = baseline.For("simulate", 10, 5_000_000);
        Print("32 runs x 1 setting", "plain C", Race.Times(LongRounds, theirs, Timed(experiment), Timed(InSingle(experiment))));
    }
}
