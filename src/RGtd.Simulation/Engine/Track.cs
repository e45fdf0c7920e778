using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>One setting's learners for a batch of runs, and what has been measured of them.</summary>
internal sealed class Track
{
    private readonly DivergenceJudge _judge;
    private readonly LaneBank _bank;
    private readonly Gauge[] _gauges;
    private readonly double[] _limits;

    // Null for a run that has diverged.
    private readonly RunRecorder?[] _recorders;

    // θ as [feature][lane], and one metric as [lane].
    private readonly double[] _weights;
    private readonly double[] _values;
    private int _survivors;

    public Track(Job job, Setting setting, int runs, int curvePoints)
    {
        Plan plan = job.Plan;
        Setting = setting;
        _judge = job.Judge;
        _gauges = job.Meter.Gauges(setting.Algorithm);
        _limits = [.. _gauges.Select(gauge => job.Judge.Limit(setting.Algorithm, gauge.Metric))];
        _recorders = [.. Enumerable.Range(0, runs).Select(_ => new RunRecorder(plan.Metrics, curvePoints, plan.FeatureCount))];
        _survivors = runs;
        _values = new double[(runs + 7) & ~7];
        _weights = new double[plan.FeatureCount * _values.Length];

        _bank = new(setting.Algorithm, plan.FeatureCount, runs, KernelShape.OwnStreams, job.Options);
        var initial = LearnerState.Initial(setting, plan.FeatureCount, plan.Discount, job.Options);
        for (int lane = 0; lane < runs; lane++)
        {
            _bank.Load(lane, initial);
        }
    }

    public Setting Setting { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(in StepRows rows, double[] stepSizes)
    {
        if (_survivors > 0)
        {
            _bank.Run(in rows, stepSizes, stride: 1);
        }
    }

    /// <param name="point">The point of the curve, if this step has one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(int? point)
    {
        ReadWeights();
        for (int i = 0; i < _gauges.Length; i++)
        {
            _gauges[i].Measure(_weights, _values);
            Record(_gauges[i].Metric, _limits[i], point);
        }
    }

    public RunRecord[] Finish() => Array.ConvertAll(_recorders, recorder => recorder is null
        ? RunRecord.Diverged(RunOutcome.Exploded)
        : _judge.Review(recorder.Finish(), Setting.Algorithm));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadWeights()
    {
        for (int lane = 0; lane < _recorders.Length; lane++)
        {
            if (_recorders[lane] is { Weights: var own })
            {
                _bank.Read(lane, 0, own);
                for (int i = 0; i < own.Length; i++)
                {
                    _weights[(i * _values.Length) + lane] = own[i];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(Metric metric, double limit, int? point)
    {
        for (int lane = 0; lane < _recorders.Length; lane++)
        {
            if (_values[lane] <= limit)
            {
                _recorders[lane]?.Add(metric, _values[lane], point);
            }
            else if (_recorders[lane] is not null)
            {
                _recorders[lane] = null;
                _survivors--;
            }
        }
    }
}
