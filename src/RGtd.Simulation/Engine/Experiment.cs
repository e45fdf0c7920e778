namespace RGtd.Simulation;

/// <summary>
/// Settings × runs on one problem. All settings of a run see the same samples. A run's result depends only on the seed,
/// its number and its own setting: not on threads, vector width, or which other settings and runs there are.
/// </summary>
public sealed record Experiment
{
    internal const long MostSteps = 1L << 50;

    /// <summary>An experiment on a finite problem.</summary>
    public Experiment(FiniteProblem problem) => Problem = problem ?? throw new ArgumentNullException(nameof(problem));

    /// <summary>
    /// An experiment on a simulator. It has no true values, so only <see cref="Metric.Rmspbe"/> and
    /// <see cref="Metric.FixedPointDistance"/> are recorded, against the closed form of one long trajectory.
    /// </summary>
    public Experiment(Simulator simulator) => Simulator = simulator ?? throw new ArgumentNullException(nameof(simulator));

    /// <summary>The settings. The default step size is the paper's, 1/(k + 30).</summary>
    public SettingGrid Grid { get; init; } = new();

    /// <summary>The number of runs of each setting.</summary>
    public int Runs { get; init; } = 30;

    /// <summary>The number of updates in a run.</summary>
    public long Steps { get; init; } = 100_000;

    /// <summary>The seed of the samples.</summary>
    public long Seed { get; init; }

    /// <summary>How states are drawn. The default is independently for a finite problem; a simulator has only trajectories.</summary>
    public Sampling? Sampling { get; init; }

    /// <summary>The number of updates between measurements. The default is a hundredth of <see cref="Steps"/>.</summary>
    public long? RecordEvery { get; init; }

    /// <summary>The most threads to use. The default is one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Which kernel to run on. Both give the same numbers.</summary>
    public KernelChoice Kernel { get; init; }

    internal FiniteProblem? Problem { get; }

    internal Simulator? Simulator { get; }

    internal int? VectorBits { get; init; }

    /// <summary>Runs the experiment. Memory does not grow with the number of steps.</summary>
    /// <param name="progress">Gets the share that is done, from 0 to 1, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">A number is out of range, or a simulator gave one that is not finite.</exception>
    /// <exception cref="NotSupportedException">A specialized kernel is insisted on, and there is none.</exception>
    public ExperimentResult Run(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var engine = new Engine(this, cancellation);
        return new(engine.Plan, engine.Kernel, engine.Run(0, Runs, progress));
    }
}
