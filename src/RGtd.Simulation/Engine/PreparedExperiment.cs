using RGtd.CompilerServices;

namespace RGtd.Simulation;

/// <summary>An experiment that is ready to run. All threads share it.</summary>
internal sealed record PreparedExperiment
{
    public required Plan Plan { get; init; }

    /// <summary>The tasks of a run.</summary>
    public required Func<int, IExperimentTask> TasksOf { get; init; }

    /// <summary>Those of run 0.</summary>
    public required IExperimentTask First { get; init; }

    /// <summary>Whether runs cannot share lanes, as where each has a problem of its own.</summary>
    public required bool KeepsRunsApart { get; init; }

    /// <summary>The numbers of a step that any of the settings reads.</summary>
    public required ImmutableArray<StepColumn> Columns { get; init; }

    public required LearnerOptions Options { get; init; }

    /// <summary>The kernel of each algorithm, on the first run's problem and its first target.</summary>
    public required IReadOnlyDictionary<Algorithm, KernelInfo> Kernels { get; init; }

    /// <summary>The name of each setting's kernel.</summary>
    public string[] KernelNames => [.. Plan.Settings.Select(setting => Kernels[setting.Algorithm].ToString())];

    public required int Threads { get; init; }

    /// <summary>Puts settings in the lanes, or runs, whichever would be quicker. Only tests choose.</summary>
    public bool? SettingsInLanes { get; init; }

    /// <summary>The lanes of one vector.</summary>
    public int Width => Kernels[Plan.Settings[0].Algorithm].VectorBits / (Precision == Precision.Single ? 32 : 64);

    /// <summary>That of every setting.</summary>
    public Precision Precision => Plan.Settings[0].Algorithm.Precision;

    /// <summary>The records of some consecutive runs of another plan on the same problem, as [setting][run].</summary>
    public RunRecord[][] Run(
        Plan plan,
        int firstRun,
        int runs,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        new Scheduler(this with { Plan = plan }, progress, cancellation).Run(firstRun, runs);
}
