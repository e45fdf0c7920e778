using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>The files of a report.</summary>
internal static class ReportFolder
{
    public static void Save(string directory, Action<Stream> json, IReadOnlyList<NamedExperiment> experiments, Page page)
    {
        OutputFile[] files =
        [
            new("results.json", json),
            Text("runs.csv", TidyCsv.Runs(experiments)),
            Text("curves.csv", TidyCsv.Curves(experiments)),
            Text("report.html", [page.Html()]),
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
