using System.Runtime.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>Some tracks on one thread. Their samples are drawn once, for them all.</summary>
internal sealed class Batch(Plan plan, LaneSamples samples, Track[] tracks)
{
    private const int StepsPerReport = 4096;

    /// <param name="report">Gets the number of steps since it was last called.</param>
    /// <param name="cancellation">Stops the work.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Action<long> report, CancellationToken cancellation)
    {
        long reported = 0;
        for (long step = 0; step < plan.Steps;)
        {
            cancellation.ThrowIfCancellationRequested();
            long nextLook = Math.Min(plan.Steps, step - (step % DivergenceJudge.Period) + DivergenceJudge.Period);
            StepRows rows = samples.Next((int)Math.Min(samples.Capacity, nextLook - step));
            foreach (Track track in tracks)
            {
                track.Learn(in rows, step);
                if (step + rows.Count == nextLook)
                {
                    track.Review();
                }
            }

            step += rows.Count;
            if (step - reported >= StepsPerReport || step == plan.Steps)
            {
                report(step - reported);
                reported = step;
            }
        }
    }

    public IEnumerable<(Entrant Entrant, RunRecord Record)> Finish() => tracks.SelectMany(track => track.Finish());
}
