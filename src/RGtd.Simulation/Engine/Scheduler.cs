using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>
/// Cuts a job into batches, and hands them to the threads. The lanes hold either some runs of one setting, or some settings
/// on one run's stream. Both give the same bits.
/// </summary>
internal sealed class Scheduler(Job job, IProgress<double>? progress, CancellationToken cancellation)
{
    // A lane on a shared stream reads less and shares its trace, so it is worth this many lanes with streams of their own.
    private const double SharedLaneWorth = 1.25;

    private long _stepsDone;

    private Plan Plan => job.Plan;

    /// <summary>The records of some consecutive runs, as [setting][run].</summary>
    public RunRecord[][] Run(int firstRun, int runs)
    {
        int[][] groups = SettingsThatShareLanes();
        bool settingsInLanes = job.VariesByRun || (job.SettingsInLanes ?? PrefersSettingsInLanes(groups, runs));
        LaneLayout[] batches = settingsInLanes ? OneRunEach(firstRun, runs) : RunsInLanes(firstRun, runs);

        RunRecord exploded = RunRecord.Diverged(RunOutcome.Exploded);
        RunRecord[][] records = [.. Plan.Settings.Select(_ => Enumerable.Repeat(exploded, runs).ToArray())];
        InParallel(batches, layout =>
        {
            Stage stage = job.StageOf(layout.FirstRun);
            Track[] tracks = settingsInLanes ? TracksOfSettings(stage, groups, layout.FirstRun) : TracksOfRuns(stage, layout);
            LaneSamples samples = stage.Subject.Draw(layout with { Columns = job.Columns, Precision = job.Precision });
            var batch = new Batch(Plan, samples, tracks);
            batch.Run(steps => Report(steps, batches.Length), cancellation);
            foreach ((Entrant entrant, RunRecord record) in batch.Finish())
            {
                records[entrant.Setting][entrant.Run - firstRun] = record;
            }
        });
        return records;
    }

    private static LaneLayout[] OneRunEach(int firstRun, int runs) =>
        [.. Enumerable.Range(firstRun, runs).Select(run => new LaneLayout(run, Runs: 1, Width: 1))];

    private LaneLayout[] RunsInLanes(int firstRun, int runs)
    {
        // Two vectors of runs keep a core busy. One will do if that gives an idle core some work.
        int size = runs <= job.Threads * job.Width ? job.Width : 2 * job.Width;
        return [.. Enumerable.Range(firstRun, runs).Chunk(size).Select(part => new LaneLayout(part[0], part.Length, job.Width))];
    }

    private int[][] SettingsThatShareLanes()
    {
        bool measuresDistance = Plan.Metrics.Contains(Metric.FixedPointDistance);
        object KindOf(Algorithm algorithm) =>
            (algorithm.Variant, algorithm.Importance, algorithm.TraceDecay, measuresDistance ? Meter.DistanceKind(algorithm) : null);

        IEnumerable<int> settings = Enumerable.Range(0, Plan.Settings.Length);
        return [.. settings.GroupBy(setting => KindOf(Plan.Settings[setting].Algorithm)).Select(group => group.ToArray())];
    }

    private bool PrefersSettingsInLanes(int[][] groups, int runs)
    {
        long Blocks(int lanes) => (lanes + job.Width - 1) / job.Width;
        long shared = groups.Sum(group => Blocks(group.Length)) * runs;
        long own = Blocks(runs) * Plan.Settings.Length;

        // With few settings, drawing one run at a time would cost more than the lanes save.
        bool hasMany = Plan.Settings.Length >= 4 * job.Width;
        return shared < own || (hasMany && shared <= SharedLaneWorth * own);
    }

    private Track[] TracksOfSettings(Stage stage, int[][] groups, int run) =>
        [.. groups.Select(group => new Track(job, stage, [.. group.Select(setting => new Entrant(setting, run))], KernelShape.SharedStream))];

    private Track[] TracksOfRuns(Stage stage, LaneLayout layout) =>
    [
        .. from setting in Enumerable.Range(0, Plan.Settings.Length)
           let entrants = Enumerable.Range(layout.FirstRun, layout.Runs).Select(run => new Entrant(setting, run))
           select new Track(job, stage, [.. entrants], KernelShape.OwnStreams),
    ];

    private void InParallel(LaneLayout[] batches, Action<LaneLayout> run)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = job.Threads, CancellationToken = cancellation };
        try
        {
            Parallel.ForEach(Partitioner.Create(batches, EnumerablePartitionerOptions.NoBuffering), options, run);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    private void Report(long steps, int batches)
    {
        long done = Interlocked.Add(ref _stepsDone, steps);
        progress?.Report((double)done / job.Plan.Steps / batches);
    }
}
