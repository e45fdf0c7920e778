namespace RGtd.Cli;

/// <summary>Passes on the progress of one part of some work, as a share of the whole.</summary>
internal sealed record ProgressPart(IProgress<double> Whole, double From, double To) : IProgress<double>
{
    // On a large log, the audits take about the time between these two.
    private const double EndOfReading = 0.55;
    private const double StartOfWork = 0.75;

    public static ProgressPart OfReading(Terminal terminal) => new(terminal, 0, EndOfReading);

    public static ProgressPart AfterReading(Terminal terminal) => new(terminal, StartOfWork, 1);

    public void Report(double value) => Whole.Report(From + (value * (To - From)));
}
