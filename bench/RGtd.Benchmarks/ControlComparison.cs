using System.Diagnostics;
using RGtd.Simulation;

namespace RGtd.Benchmarks;

/// <summary>Control, as whole experiments on one core.</summary>
internal sealed class ControlComparison(Baseline baseline)
{
    private const int Runs = 96;
    private const int Rounds = 15;
    private const int Episodes = 500;
    private const double Alpha = 0.0625;

    public void OnMountainCar()
    {
        Func<double> plainC = baseline.Sarsa(Runs, Episodes, Alpha);
        Simulator car = StandardProblems.MountainCar;
        Race.Versus("Sarsa on Mountain Car", "plain C", Rounds, Steps(car, "td", Backup.Sampled), plainC);
        Race.Versus(
            "  with Math.Cos, and no inlining asked for",
            "plain C",
            Rounds,
            Steps(PlainCar.CreateSimulator(), "td", Backup.Sampled),
            plainC);

        foreach (string rule in new[] { "td", "tdrc" })
        {
            Race.Alone($"{rule}, greedy", rounds: 3, Steps(car, rule, Backup.Greedy));
        }
    }

    /// <summary>A contender that gives nanoseconds per step.</summary>
    private static Func<double> Steps(Simulator car, string rule, Backup backup) => () =>
    {
        var experiment = new Experiment(car)
        {
            Grid = new()
            {
                Algorithms = [rule],
                Backups = [backup],
                Epsilons = [0],
                StepSizes = [StepSize.Constant(Alpha)],
            },
            Runs = Runs,
            Episodes = Episodes,
            Threads = 1,
        };

        long start = Stopwatch.GetTimestamp();
        SettingResult result = experiment.Run().Results[0];
        double time = Stopwatch.GetElapsedTime(start).TotalNanoseconds;
        return result.DivergedRuns == 0
            ? time / (result.Average(Metric.Length)!.Mean * Episodes * experiment.Runs)
            : throw new InvalidOperationException("A run diverged.");
    };
}

/// <summary>The car as one would write it first.</summary>
[GtdProblem(Features = 648, Active = 8, Actions = 3, Discount = 1, TimeLimit = 5000)]
internal static partial class PlainCar
{
    private static readonly TileCoder Tiles = new(low: [-1.2, -0.07], high: [0.5, 0.07], tiles: 8, tilings: 8);

    private static void Encode(in (double Position, double Velocity) car, Span<int> active) =>
        Tiles.Encode([car.Position, car.Velocity], active);

    private static (double, double) Start(Random random) => (-0.6 + (0.2 * random.NextDouble()), 0);

    private static Outcome<(double, double)> Step(in (double Position, double Velocity) car, int action, Random random)
    {
        double push = (0.001 * (action - 1)) - (0.0025 * Math.Cos(3 * car.Position));
        double velocity = Math.Clamp(car.Velocity + push, -0.07, 0.07);
        double position = car.Position + velocity;
        return new(position <= -1.2 ? (-1.2, 0) : (position, velocity), Reward: -1, Terminated: position >= 0.5);
    }
}
