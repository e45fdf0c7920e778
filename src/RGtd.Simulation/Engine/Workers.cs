using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace RGtd.Simulation;

/// <summary>Spreads pieces of work over threads.</summary>
internal static class Workers
{
    /// <summary>Each thread takes one piece at a time. The first exception is thrown as it is.</summary>
    /// <param name="threads">The most threads to use; null for one on each core.</param>
    public static void Do<T>(T[] pieces, Action<T> work, int? threads, CancellationToken cancellation)
    {
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Clamp(pieces.Length, 1, threads ?? Environment.ProcessorCount),
            CancellationToken = cancellation,
        };
        try
        {
            Parallel.ForEach(Partitioner.Create(pieces, EnumerablePartitionerOptions.NoBuffering), options, work);
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
