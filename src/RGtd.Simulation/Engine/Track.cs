using System.Runtime.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>One setting's learners for a batch of runs, and what has been measured of them.</summary>
internal sealed class Track
{
    private readonly Gauge[] _gauges;
    private readonly double _limit;
    private readonly int _featureCount;
    private readonly RunRecord[] _records;
    private readonly double[] _weights;
    private readonly double[] _values;
    private long _measurements;

    public Track(LaneBank bank, LearnerState initial, int runs, Gauge[] gauges, double limit, int points)
    {
        (Bank, _gauges, _limit, _featureCount) = (bank, gauges, limit, initial.FeatureCount);
        _records = [.. Enumerable.Range(0, runs).Select(_ => new RunRecord(RunOutcome.Finished, new double[_featureCount], new double[gauges.Length], new double[points * gauges.Length]))];
        _values = new double[(runs + 7) & ~7];
        _weights = new double[_featureCount * _values.Length];
        for (int lane = 0; lane < runs; lane++)
        {
            bank.Load(lane, initial);
        }
    }

    public LaneBank Bank { get; }

    public bool AllDiverged { get; private set; }

    /// <param name="point">The point of the curve, or −1 if this step has none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(int point)
    {
        _measurements++;
        for (int lane = 0; lane < _records.Length; lane++)
        {
            double[] own = _records[lane].Weights;
            if (own.Length > 0)
            {
                Bank.Read(lane, 0, own);
            }

            for (int i = 0; i < own.Length; i++)
            {
                _weights[(i * _values.Length) + lane] = own[i];
            }
        }

        AllDiverged = true;
        for (int metric = 0; metric < _gauges.Length; metric++)
        {
            // The last two metrics, RMSPBE and the distance from the fixed point, are in the units of the values, as the limit is.
            _gauges[metric].Measure(_weights, _values);
            double limit = metric >= _gauges.Length - 2 ? _limit : double.MaxValue;
            for (int lane = 0; lane < _records.Length; lane++)
            {
                RunRecord record = _records[lane];
                if (record.Outcome != RunOutcome.Finished || !(_values[lane] <= limit))
                {
                    _records[lane] = record.Outcome == RunOutcome.Finished ? RunRecord.Diverged(RunOutcome.Exploded) : record;
                    continue;
                }

                AllDiverged = false;
                record.Average[metric] += _values[lane];
                if (point >= 0)
                {
                    record.Curve[(point * _gauges.Length) + metric] = _values[lane];
                }
            }
        }
    }

    public IEnumerable<RunRecord> Finish() => _records.Select(record => record with { Average = Array.ConvertAll(record.Average, sum => sum / _measurements) });
}
