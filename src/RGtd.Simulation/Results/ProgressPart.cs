namespace RGtd.Simulation;

/// <summary>Passes on the progress of one part of some work, as a share of the whole.</summary>
internal sealed record ProgressPart(IProgress<double>? Whole, double From, double To) : IProgress<double>
{
    public void Report(double value) => Whole?.Report(From + (value * (To - From)));
}
