using System.Diagnostics;
using RGtd.Simulation;

namespace RGtd.Benchmarks;

/// <summary>Control, as whole experiments on one core.</summary>
internal sealed class ControlComparison(Baseline baseline)
{
    private const int Runs = 48;
    private const int Episodes = 500;
    private const double Alpha = 0.0625;

    public void OnMountainCar()
    {
        Race.Versus("Sarsa on Mountain Car", "plain C", rounds: 25, Steps("td", Backup.Sampled), baseline.Sarsa(Runs, Episodes, Alpha));
        foreach ((string rule, double decay) in new[] { ("td", 0), ("tdrc", 0), ("td", 0.9) })
        {
            double best = Race.Best(rounds: 3, Steps(rule, Backup.Greedy, decay))[0];
            Console.WriteLine($"{$"{rule}, greedy, lambda {decay}",-52} {best,7:F2} ns");
        }
    }

    /// <summary>A contender that gives nanoseconds per step.</summary>
    private static Func<double> Steps(string rule, Backup backup, double decay = 0) => () =>
    {
        var experiment = new Experiment(StandardProblems.MountainCar)
        {
            Grid = new()
            {
                Algorithms = [rule],
                Backups = [backup],
                Epsilons = [0],
                TraceDecays = [decay],
                StepSizes = [StepSize.Constant(Alpha * (1 - decay))],
            },
            Runs = decay == 0 ? Runs : Runs / 6,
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
