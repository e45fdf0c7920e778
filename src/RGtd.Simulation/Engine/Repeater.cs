namespace RGtd.Simulation;

/// <summary>Runs some settings of a finished experiment again.</summary>
internal sealed class Repeater(Job job)
{
    /// <summary>One setting's own runs, with their curves. They give the same bits as before.</summary>
    public RunRecord[] WithCurves(Setting setting)
    {
        Plan alone = job.Plan with { Settings = [setting], KeepsCurves = true };
        return new Scheduler(job with { Plan = alone }, progress: null, CancellationToken.None).Run(firstRun: 0, alone.Runs)[0];
    }

    /// <summary>The runs that come after the experiment's own, as [setting][run].</summary>
    public RunRecord[][] OnFreshSeeds(IEnumerable<Setting> settings, IProgress<double>? progress, CancellationToken cancellation)
    {
        Plan some = job.Plan with { Settings = [.. settings], KeepsCurves = false };
        return new Scheduler(job with { Plan = some }, progress, cancellation).Run(firstRun: some.Runs, some.FreshRuns);
    }
}
