namespace RGtd.Simulation;

/// <summary>Runs the experiments of a reproduction with its seed and threads, and counts them for the progress.</summary>
internal sealed class TrialRunner(int experiments, IProgress<double>? progress, CancellationToken cancellation)
{
    // The sweeps show final errors only, and need no fine curves.
    private const int FineRecords = 500;
    private const int CoarseRecords = 10_000;

    private int _done;

    public long Seed { get; init; }

    public int? Threads { get; init; }

    /// <inheritdoc cref="Experiment.Speller"/>
    public Func<Experiment, string>? Speller { get; init; }

    public ExperimentResult RunWithCurves(FiniteProblem problem, int runs) =>
        Run(new(problem) { Grid = Contender.Grid, Runs = runs, RecordEvery = FineRecords });

    public ExperimentResult RunForFinalErrors(FiniteProblem problem, int runs, SettingGrid grid) =>
        Run(new(problem) { Grid = grid, Runs = runs, RecordEvery = CoarseRecords });

    private ExperimentResult Run(Experiment experiment)
    {
        progress?.Report((double)_done / experiments);
        _done++;
        return (experiment with { Seed = Seed, Threads = Threads, Speller = Speller }).Run(null, cancellation);
    }
}
