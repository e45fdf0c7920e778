namespace RGtd.Simulation;

/// <summary>Runs the experiments of a reproduction, and counts them for the progress.</summary>
/// <param name="complete">Gives an experiment what its caller has chosen for them all, such as the seed.</param>
internal sealed class TrialRunner(
    Func<Experiment, Experiment> complete, IProgress<double>? progress, CancellationToken cancellation)
{
    // The sweeps show final errors only, and need no fine curves.
    private const int FineRecords = 500;
    private const int CoarseRecords = 10_000;

    private int _done;

    /// <summary>How many experiments it will run.</summary>
    public int Experiments { get; set; } = 1;

    /// <summary>For a study: the runs of its grid, if they were made in shards.</summary>
    public Shard? Merged { get; init; }

    public ExperimentResult RunWithCurves(FiniteProblem problem, int runs) =>
        Run(new(problem) { Grid = PaperSetting.Grid, Runs = runs, RecordEvery = FineRecords, FreshRuns = 0 });

    public ExperimentResult RunForFinalErrors(FiniteProblem problem, int runs, SettingGrid grid) =>
        Run(new(problem)
        {
            Grid = grid with { StepSizes = PaperSetting.Grid.StepSizes },
            Runs = runs,
            RecordEvery = CoarseRecords,
            FreshRuns = 0,
        });

    public ExperimentResult RunStudy(Study study)
    {
        Experiment grid = study.On(study.Name);
        return Merged is null ? Run(grid) : Shards.Complete(Merged, complete(grid), cancellation);
    }

    /// <summary>Runs an experiment that is too short to count for the progress.</summary>
    public ExperimentResult RunAside(Experiment experiment) => complete(experiment).Run(progress: null, cancellation);

    public void RunOnFreshSeeds(Ranking ranking) => ranking.FreshRecords(progress: null, cancellation);

    public ExperimentResult Run(Experiment experiment) =>
        complete(experiment).Run(new Part(progress, _done++, Experiments), cancellation);

    /// <summary>Reports the progress of one experiment as that of them all.</summary>
    private sealed class Part(IProgress<double>? whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole?.Report((index + value) / count);
    }
}
