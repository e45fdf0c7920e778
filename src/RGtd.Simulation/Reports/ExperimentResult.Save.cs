namespace RGtd.Simulation;

public sealed partial class ExperimentResult
{
    /// <summary>Writes the summaries as one JSON object, with all that it takes to repeat the experiment.</summary>
    public void WriteJson(Stream stream) => new ExperimentJson(this).Results().WriteTo(stream);

    /// <summary>
    /// Writes results.json, runs.csv, curves.csv, report.html and its figures, and targets.csv and kept.npz if need be.
    /// No file is replaced until all are written. The other figures of a report that was there are then removed.
    /// </summary>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public void Save(string directory) =>
        ReportFolder.Save(directory, new ExperimentJson(this).Results(), ExperimentDocument.Of(this), [new("", this)]);
}
