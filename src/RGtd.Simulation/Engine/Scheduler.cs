using System.Runtime.ExceptionServices;

namespace RGtd.Simulation;

/// <summary>Cuts a job's runs into batches, and hands the batches to the threads.</summary>
internal sealed class Scheduler(Job job, IProgress<double>? progress, CancellationToken cancellation)
{
    private long _stepsDone;

    /// <summary>The records of some consecutive runs, as [setting][run].</summary>
    public RunRecord[][] Run(int firstRun, int runs)
    {
        LaneLayout[] batches = Cut(firstRun, runs);
        RunRecord[][] records = [.. job.Plan.Settings.Select(_ => new RunRecord[runs])];
        InParallel(batches, layout =>
        {
            var batch = new Batch(job, layout);
            batch.Run(steps => Report(steps, batches.Length), cancellation);
            foreach ((int setting, RunRecord[] finished) in batch.Finish().Index())
            {
                finished.CopyTo(records[setting], layout.FirstRun - firstRun);
            }
        });
        return records;
    }

    private LaneLayout[] Cut(int firstRun, int runs)
    {
        // Two vectors of runs keep a core busy. One will do if that gives an idle core some work.
        int size = runs <= job.Threads * job.Width ? job.Width : 2 * job.Width;
        return [.. Enumerable.Range(firstRun, runs).Chunk(size).Select(part => new LaneLayout(part[0], part.Length, job.Width))];
    }

    private void InParallel(LaneLayout[] batches, Action<LaneLayout> run)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = job.Threads, CancellationToken = cancellation };
        try
        {
            Parallel.For(0, batches.Length, options, index => run(batches[index]));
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
