using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>The files of a report.</summary>
internal static class ReportFolder
{
    public static void Save(string directory, Action<Stream> json, IReadOnlyList<(string Name, ExperimentResult Result)> experiments, Page page)
    {
        (string Name, Action<Stream> Write)[] files =
        [
            ("results.json", json),
            ("runs.csv", Text(TidyCsv.Runs(experiments))),
            ("curves.csv", Text(TidyCsv.Curves(experiments))),
            ("report.html", Text([page.Html()])),
            .. page.Figures.Select(figure => (Path.Combine("figures", figure.Name + ".svg"), Text([figure.Svg]))),
        ];
        AtomicFile.WriteAll(files.Select(file => (Path.Combine(directory, file.Name), file.Write)));
    }

    private static Action<Stream> Text(IEnumerable<string> lines) => stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in lines)
        {
            writer.WriteLine(line);
        }
    };
}
