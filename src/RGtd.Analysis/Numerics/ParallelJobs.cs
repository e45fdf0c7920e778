using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace RGtd.Analysis;

/// <summary>Does independent jobs on several threads, and counts them toward the progress.</summary>
internal sealed class ParallelJobs(int threads, IProgress<double>? progress, CancellationToken cancellation)
{
    private readonly Lock _gate = new();
    private double _done;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The results are in the order of the items, whichever thread has made them.</summary>
    /// <param name="items">What to work on. They are begun in this order.</param>
    /// <param name="job">Gets an item and its place.</param>
    /// <param name="share">The share of all the work that these jobs are.</param>
    public TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, int, TResult> job, double share)
    {
        var results = new TResult[items.Count];
        var oneByOne = Partitioner.Create(Enumerable.Range(0, items.Count), EnumerablePartitionerOptions.NoBuffering);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        try
        {
            Parallel.ForEach(oneByOne, options, place =>
            {
                results[place] = job(items[place], place);
                Advance(share / items.Count);
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }

    /// <summary>Does two short jobs side by side.</summary>
    public (TFirst First, TSecond Second) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        object?[] results = Map<Func<object?>, object?>([() => first(), () => second()], (job, _) => job(), share: 0);
        return ((TFirst)results[0]!, (TSecond)results[1]!);
    }

    private void Advance(double share)
    {
        lock (_gate)
        {
            _done += share;
            progress?.Report(Math.Min(1, _done));
        }
    }
}
