namespace RGtd.Analysis;

/// <summary>Which steps a pass takes, and in what order.</summary>
internal enum PassOrder
{
    /// <summary>By episode, and with the starts whose outcome is not known.</summary>
    Evaluation,

    /// <summary>The transitions by episode, as traces need them.</summary>
    Episodes,

    /// <summary>The transitions as their file has them.</summary>
    File,
}

/// <summary>Makes passes over a log. Each gives the steps their features, and hands them on in batches.</summary>
/// <param name="progress">Gets the share of the planned passes that is done.</param>
internal sealed class LogPasses(TransitionLog log, IProgress<double>? progress, CancellationToken cancellation)
{
    private const long MostKeptValues = 4 << 20;
    private const int FewestRowsForThreads = 100_000;

    // With several, neither core waits for the other after each.
    private const int BatchesInUse = 8;

    // The batches of a small log, which learners may go through thousands of times.
    private readonly Dictionary<PassOrder, List<StepBatch>> _kept = [];
    private int _finished;

    public TransitionLog Log => log;

    /// <summary>How many passes there will be.</summary>
    public double Planned { get; set; } = 1;

    /// <param name="beside">Takes each batch as well. On a large log, it does so on another core.</param>
    public void Run(PassOrder order, Action<StepBatch> consume, Action<StepBatch>? beside = null)
    {
        bool inParallel = beside is not null && log.Rows >= FewestRowsForThreads && Environment.ProcessorCount > 1;
        Queue<Task> running = [];
        Task last = Task.CompletedTask;
        long steps = 0;
        foreach (StepBatch batch in _kept.GetValueOrDefault(order) ?? Read(order, inParallel ? BatchesInUse : 1))
        {
            cancellation.ThrowIfCancellationRequested();
            if (inParallel)
            {
                last = last.ContinueWith(_ => beside!(batch), TaskScheduler.Default);
                running.Enqueue(last);
            }
            else
            {
                beside?.Invoke(batch);
            }

            consume(batch);
            Finish(running, mostLeft: BatchesInUse - 1);
            steps += batch.Count;
            progress?.Report(Math.Min(1, (_finished + ((double)steps / log.Rows)) / Planned));
        }

        Finish(running, mostLeft: 0);
        _finished += steps > 0 ? 1 : throw new InvalidDataException("The log has no transitions.");
    }

    private static void Finish(Queue<Task> running, int mostLeft)
    {
        while (running.Count > mostLeft)
        {
            running.Dequeue().GetAwaiter().GetResult();
        }
    }

    /// <param name="inUse">A batch is filled anew after this many.</param>
    private IEnumerable<StepBatch> Read(PassOrder order, int inUse)
    {
        // A step has its columns, its features and some ten numbers more.
        int values = log.Features.IsOneHot ? 1 : log.Features.Count;
        bool keeps = Planned > 2 && log.Rows * ((4L * log.Width) + 10) <= MostKeptValues;
        StepBatch NewBatch() => new(StepBatch.CapacityFor(values), log.Width) { IsKept = keeps };
        List<StepBatch> batches = [];
        int turn = 0;
        StepBatch Reused() => batches.Count < inUse || keeps ? NewBatch() : batches[turn++ % inUse];
        foreach (StepBatch batch in log.Batches(order, Reused))
        {
            log.Features.Apply(batch);
            batches.AddRange(batches.Count < inUse || keeps ? [batch] : []);
            yield return batch;
        }

        if (keeps)
        {
            _kept[order] = batches;
        }
    }
}
