namespace RGtd.Simulation;

/// <summary>
/// Some banks on one thread. Their samples are drawn once, for them all. A target has rows for only some steps of its
/// stream. Its weights stand still between them, so several records can fall on one row.
/// </summary>
internal sealed class BankGroup(Plan plan, LaneSamples samples, MeasuredBank[] banks)
{
    private readonly double[] _records = new double[samples.Capacity];

    // How many records have been counted, and the step of the next.
    private long _counted;
    private long _nextRecord;

    /// <summary>Learns from the rows that come before a step of the stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(long until, CancellationToken cancellation)
    {
        for (long end = samples.RowsBefore(until); samples.Drawn < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            long untilReview = DivergenceJudge.Period - (samples.Drawn % DivergenceJudge.Period);
            long wanted = Math.Min(untilReview, end - samples.Drawn);
            StepRows rows = samples.Next((int)Math.Min(samples.Capacity, wanted));
            ReadOnlySpan<double> records = RecordsOn(samples.Steps);
            foreach (MeasuredBank bank in banks)
            {
                bank.Learn(in rows, samples.Steps, records);
                if (rows.Count == untilReview)
                {
                    bank.Review();
                }
            }
        }
    }

    /// <summary>Ends the runs. The records that are left fall on the last weights.</summary>
    public void End() => Array.ForEach(banks, bank => bank.End(records: plan.Records - _counted));

    /// <summary>For each row, how many records fall on the weights before it. Empty if none do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> RecordsOn(ReadOnlySpan<long> steps)
    {
        if (steps[^1] < _nextRecord)
        {
            return default;
        }

        long every = plan.RecordEvery;
        for (int row = 0; row < steps.Length; row++)
        {
            long late = steps[row] - _nextRecord;
            long due = late < 0 ? 0 : late < every ? 1 : (late / every) + 1;
            _records[row] = due;
            _counted += due;
            _nextRecord += due * every;
        }

        return _records.AsSpan(0, steps.Length);
    }
}
