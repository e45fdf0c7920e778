using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>The files of a report.</summary>
internal static class ReportFolder
{
    private const string Results = "results.json";
    private const string Runs = "runs.csv";
    private const string Curves = "curves.csv";
    private const string Html = "report.html";

    /// <summary>Tells the guard of inputs, ahead of the work, which files every report has.</summary>
    public static void Announce(string directory)
    {
        foreach (string name in (string[])[Results, Runs, Curves, Html])
        {
            InputGuard.Writes(Path.Combine(directory, name));
        }
    }

    public static void Save(string directory, Action<Stream> json, IReadOnlyList<NamedExperiment> experiments, Page page)
    {
        OutputFile[] files =
        [
            new(Results, json),
            Text(Runs, TidyCsv.Runs(experiments)),
            Text(Curves, TidyCsv.Curves(experiments)),
            Text(Html, [page.Html()]),
            .. page.Figures.Select(figure => Text(Path.Combine("figures", figure.Name + ".svg"), [figure.Svg])),
        ];
        AtomicFile.WriteAll(files.Select(file => file with { Path = Path.Combine(directory, file.Path) }));
    }

    private static OutputFile Text(string path, IEnumerable<string> lines) => new(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in lines)
        {
            writer.WriteLine(line);
        }
    });
}
