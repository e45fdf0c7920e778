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
/// <param name="log">The log.</param>
/// <param name="progress">Gets the share of the planned passes that is done.</param>
/// <param name="cancellation">Stops a pass.</param>
internal sealed class LogPasses(TransitionLog log, IProgress<double>? progress, CancellationToken cancellation)
{
    private const long MostKeptValues = 4 << 20;

    // The batches of a small log, which learners may go through thousands of times.
    private readonly Dictionary<PassOrder, List<StepBatch>> _kept = [];
    private int _finished;

    public TransitionLog Log => log;

    /// <summary>How many passes there will be.</summary>
    public double Planned { get; set; } = 1;

    public void Run(PassOrder order, Action<StepBatch> consume)
    {
        long steps = 0;
        foreach (StepBatch batch in _kept.GetValueOrDefault(order) ?? Read(order))
        {
            cancellation.ThrowIfCancellationRequested();
            consume(batch);
            steps += batch.Count;
            progress?.Report(Math.Min(1, (_finished + ((double)steps / log.Rows)) / Planned));
        }

        _finished += steps > 0 ? 1 : throw new InvalidDataException("The log has no transitions.");
    }

    private IEnumerable<StepBatch> Read(PassOrder order)
    {
        // A step has its columns, its features and some ten numbers more.
        int values = log.Features.IsOneHot ? 1 : log.Features.Count;
        bool keeps = Planned > 2 && log.Rows * ((4L * log.Width) + 10) <= MostKeptValues;
        StepBatch NewBatch() => new(StepBatch.CapacityFor(values), log.Width) { IsKept = keeps };
        StepBatch reused = NewBatch();
        List<StepBatch> batches = [];
        foreach (StepBatch batch in log.Batches(order, keeps ? NewBatch : () => reused))
        {
            log.Features.Apply(batch);
            batches.AddRange(keeps ? [batch] : []);
            yield return batch;
        }

        if (keeps)
        {
            _kept[order] = batches;
        }
    }
}
