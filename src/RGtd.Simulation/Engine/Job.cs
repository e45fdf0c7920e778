using RGtd.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>An experiment that is ready to run. All threads share it.</summary>
internal sealed record Job
{
    public required Plan Plan { get; init; }

    public required Subject Subject { get; init; }

    public required Meter Meter { get; init; }

    public required DivergenceJudge Judge { get; init; }

    public required LearnerOptions Options { get; init; }

    public required KernelInfo Kernel { get; init; }

    public required int Threads { get; init; }

    /// <summary>The numbers of a step that any of the settings reads.</summary>
    public ImmutableArray<StepColumn> Columns =>
        [.. Plan.Settings.SelectMany(setting => KernelRegistry.ColumnsOf(setting.Algorithm, Options)).Distinct()];

    /// <summary>The lanes of one vector.</summary>
    public int Width => Kernel.VectorBits / 64;
}
