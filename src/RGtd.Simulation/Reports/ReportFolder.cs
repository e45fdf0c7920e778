using System.Text.RegularExpressions;

namespace RGtd.Simulation;

/// <summary>The files of a report.</summary>
internal static partial class ReportFolder
{
    private const string Results = "results.json";
    private const string Runs = "runs.csv";
    private const string Curves = "curves.csv";
    private const string Targets = "targets.csv";
    private const string Html = "report.html";
    private const string Figures = "figures";

    /// <summary>Tells the guard of inputs, ahead of the work, which files every report has.</summary>
    public static void Announce(string directory)
    {
        foreach (string name in (string[])[Results, Runs, Curves, Html])
        {
            InputGuard.Writes(Path.Combine(directory, name));
        }
    }

    /// <summary>
    /// Writes a report in place of any that the folder has. One without experiments has no CSV files.
    /// </summary>
    public static void Save(
        string directory, JsonMap json, Document document, IReadOnlyList<NamedExperiment>? experiments = null)
    {
        var page = new Page(document);
        OutputFile[] tables = experiments is null ? [] : TablesOf(experiments);
        OutputFile[] named =
        [
            new(Results, json.WriteTo),
            .. tables,
            Text(Html, [page.Html]),
            .. page.Figures.Select(figure => Text(Path.Combine(Figures, figure.Name + ".svg"), [figure.Svg])),
        ];
        OutputFile[] files = [.. named.Select(file => file with { Path = Path.Combine(directory, file.Path) })];
        string[] outdated = [.. OfTheEarlierReport(directory).Except(files.Select(file => file.Path))];
        AtomicFile.WriteAll(files);
        Array.ForEach(outdated, File.Delete);
    }

    private static OutputFile[] TablesOf(IReadOnlyList<NamedExperiment> experiments)
    {
        OutputFile[] tables = [Text(Runs, TidyCsv.Runs(experiments)), Text(Curves, TidyCsv.Curves(experiments))];
        bool hasTargets = experiments.Any(experiment => !experiment.Result.Plan.Targets.IsEmpty);
        return hasTargets ? [.. tables, Text(Targets, TidyCsv.Targets(experiments))] : tables;
    }

    /// <summary>
    /// The figures and tables of the report that is there. A user's own files, renamed copies too, are none of them.
    /// </summary>
    private static IEnumerable<string> OfTheEarlierReport(string directory)
    {
        string page = Path.Combine(directory, Html);
        if (!File.Exists(page))
        {
            return [];
        }

        IEnumerable<string> figures = File.ReadLines(page)
            .SelectMany(line => FigureId().Matches(line))
            .Select(id => Path.Combine(directory, Figures, id.Groups["name"].Value + ".svg"))
            .Where(path => Begins(path, ChartStyle.Opening));
        string[] tables = Array.ConvertAll([Runs, Curves, Targets], name => Path.Combine(directory, name));
        return figures.Concat(tables.Where(path => Begins(path, TidyCsv.FirstColumns)));
    }

    private static bool Begins(string path, string opening) =>
        File.Exists(path) && File.ReadLines(path).FirstOrDefault("").StartsWith(opening, StringComparison.Ordinal);

    [GeneratedRegex(@"<clipPath id=""(?<name>[\w-]+)-\d+""")]
    private static partial Regex FigureId();

    private static OutputFile Text(string path, IEnumerable<string> lines) => new(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (string line in lines)
        {
            writer.WriteLine(line);
        }
    });
}
