using System.Runtime.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>Some runs, one in each lane, on one thread. Their samples are drawn once, for all settings.</summary>
internal sealed class Batch
{
    private const int StepsPerReport = 4096;

    private readonly Plan _plan;
    private readonly LaneSamples _samples;
    private readonly Track[] _tracks;
    private readonly Schedule[] _schedules;
    private readonly double[] _stepSizes;
    private readonly long[] _curveSteps;
    private int _nextPoint;

    public Batch(Job job, LaneLayout layout)
    {
        _plan = job.Plan;
        _curveSteps = _plan.CurveSteps();
        _tracks = [.. _plan.Settings.Select(setting => new Track(job, setting, layout.Runs, _curveSteps.Length))];
        _schedules = [.. _tracks.GroupBy(track => track.Setting.StepSize, (size, tracks) => new Schedule(size, [.. tracks]))];
        _samples = job.Subject.Draw(layout with { Columns = job.Columns });
        _stepSizes = new double[_samples.Capacity];
    }

    /// <param name="report">Gets the number of steps since it was last called.</param>
    /// <param name="cancellation">Stops the work.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Action<long> report, CancellationToken cancellation)
    {
        long step = 0;
        long reported = 0;
        Measure(step);
        while (step < _plan.Steps)
        {
            cancellation.ThrowIfCancellationRequested();
            long nextRecord = Math.Min(_plan.Steps, step - (step % _plan.RecordEvery) + _plan.RecordEvery);
            int rows = (int)Math.Min(_samples.Capacity, nextRecord - step);
            Learn(step, rows);
            step += rows;
            if (step == nextRecord)
            {
                Measure(step);
            }

            if (step - reported >= StepsPerReport || step == _plan.Steps)
            {
                report(step - reported);
                reported = step;
            }
        }
    }

    /// <summary>The records, as [setting][run].</summary>
    public IEnumerable<RunRecord[]> Finish() => _tracks.Select(track => track.Finish());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(long step, int rows)
    {
        StepRows drawn = _samples.Next(rows);
        foreach (Schedule schedule in _schedules)
        {
            schedule.StepSize.Fill(step, _stepSizes.AsSpan(0, rows));
            foreach (Track track in schedule.Tracks)
            {
                track.Learn(in drawn, _stepSizes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(long step)
    {
        int? point = step == _curveSteps[_nextPoint] ? _nextPoint++ : null;
        foreach (Track track in _tracks)
        {
            track.Measure(point);
        }
    }

    /// <summary>The settings that share a step size, which is worked out once for them all.</summary>
    private sealed record Schedule(StepSize StepSize, Track[] Tracks);
}
