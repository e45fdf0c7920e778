namespace RGtd.Simulation;

/// <summary>Runs the experiments of a reproduction, and counts them for the progress.</summary>
/// <param name="complete">Gives an experiment what its caller has chosen for them all, such as the seed.</param>
internal sealed class TrialRunner(
    Func<Experiment, Experiment> complete, IProgress<double>? progress, CancellationToken cancellation)
{
    private double _done;

    /// <summary>How many experiments it will run.</summary>
    public int Experiments { get; set; } = 1;

    /// <summary>For a study: the runs of its grid, if they were made in shards.</summary>
    public Shard? Merged { get; init; }

    public ExperimentResult Run(Experiment experiment)
    {
        var part = new ProgressPart(progress, _done / Experiments, ++_done / Experiments);
        return Merged is null
            ? complete(experiment).Run(part, cancellation)
            : Shards.Complete(Merged, complete(experiment), cancellation);
    }

    /// <summary>Runs the paper's six settings, or some others, on a built-in problem.</summary>
    /// <param name="withCurves">The sweeps show final errors only, and need no fine curves.</param>
    public ExperimentResult Run(
        string problem, int runs, bool withCurves, StandardProblemOptions? options = null, SettingGrid? grid = null) =>
        Run(new(StandardProblems.Create(problem, options))
        {
            Grid = grid ?? PaperSetting.Grid,
            Runs = runs,
            RecordEvery = withCurves ? 500 : 10_000,
            FreshRuns = 0,
        });

    /// <summary>Runs an experiment that is too short to count for the progress.</summary>
    public ExperimentResult RunAside(Experiment experiment) => complete(experiment).Run(progress: null, cancellation);

    public Ranking WithFreshRuns(Ranking ranking)
    {
        ranking.FreshRecords(progress: null, cancellation);
        return ranking;
    }
}
