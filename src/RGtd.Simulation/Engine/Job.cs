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

    /// <summary>The lanes of one vector.</summary>
    public int Width => Kernel.VectorBits / 64;
}
