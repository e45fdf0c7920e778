namespace RGtd.Simulation;

/// <summary>Runs some settings of a finished experiment again.</summary>
internal sealed class Repeater
{
    // Curves of each target are made only up to this many numbers.
    private const long MostNumbers = 4 * Plan.MostKeptNumbers;

    private readonly PreparedExperiment _job;

    // Were it public, the JSON generator would follow it from the results into the whole engine.
    internal Repeater(PreparedExperiment job) => _job = job;

    /// <summary>One setting's own runs, with their curves and targets. They give the same bits as before.</summary>
    public (Plan Plan, RunRecord[] Records) InFull(Setting setting)
    {
        Plan full = (_job.Plan with { Settings = [setting] }).Keeping(mostCurveNumbers: long.MaxValue);
        Plan plan = full.CurveNumbers <= MostNumbers ? full : full with { KeepsTargets = false };
        var scheduler = new Scheduler(_job with { Plan = plan }, progress: null, CancellationToken.None);
        return (plan, scheduler.Run(firstRun: 0, plan.Runs)[0]);
    }

    /// <summary>The runs that come after the experiment's own, as [setting][run].</summary>
    public RunRecord[][] OnFreshSeeds(IEnumerable<Setting> settings, IProgress<double>? progress, CancellationToken cancellation)
    {
        Plan some = _job.Plan with { Settings = [.. settings], KeepsCurves = false, KeepsTargets = false };
        return new Scheduler(_job with { Plan = some }, progress, cancellation).Run(firstRun: some.Runs, some.FreshRuns);
    }
}
