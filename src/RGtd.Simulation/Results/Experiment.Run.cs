namespace RGtd.Simulation;

public sealed partial record Experiment
{
    /// <summary>Runs the experiment. Memory does not grow with the steps, and a large sweep keeps no curves.</summary>
    /// <param name="progress">Gets the share that is done, from 0 to 1, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">A number is out of range, or a simulator gave a bad one.</exception>
    /// <exception cref="NotSupportedException">A specialized kernel is insisted on, and there is none.</exception>
    public ExperimentResult Run(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        long mostKept = MostKeptNumbers ?? (Simulator is null && !HasAgents ? Plan.FewNumbers : Plan.MostKeptNumbers);
        PreparedExperiment prepared = Planner.Prepare(this, mostKept, progress, cancellation);
        RunRecord[][] records = prepared.Run(prepared.Plan, firstRun: 0, Runs, progress, cancellation);
        return new(prepared.Plan, prepared.KernelNames, records, prepared);
    }

    /// <summary>
    /// Above this many numbers, no curves are kept. The default suits a caller who reads few of them.
    /// </summary>
    internal long? MostKeptNumbers { get; init; }
}
