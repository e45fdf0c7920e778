using System.Text.RegularExpressions;

namespace RGtd.Simulation;

/// <summary>The files of a report.</summary>
internal static partial class ReportFolder
{
    private const string Results = "results.json";
    private const string Runs = "runs.csv";
    private const string Curves = "curves.csv";
    private const string Targets = "targets.csv";
    private const string Kept = "kept.npz";
    private const string Html = "report.html";
    private const string Figures = "figures";

    // Curves that nobody has asked for must not cost more than about a second.
    private const long MostUnaskedRows = 200_000;

    /// <summary>
    /// Refuses, ahead of the work, a folder in which the report would replace an input or a user's own file.
    /// </summary>
    /// <param name="hasTables">Whether the report has experiments.</param>
    public static void Announce(string directory, bool hasTables)
    {
        string[] names = hasTables ? [Results, Html, Runs, Curves, Targets, Kept] : [Results, Html];
        foreach (string path in names.Select(name => Path.Combine(directory, name)).Concat(EarlierFigures(directory)))
        {
            InputGuard.Writes(path);
            RefuseIfForeign(path);
        }
    }

    /// <summary>
    /// Writes a report in place of any that the folder has. One without experiments has no CSV files.
    /// </summary>
    public static void Save(
        string directory, JsonMap json, Document document, IReadOnlyList<NamedExperiment>? experiments = null)
    {
        var page = new Page(document);
        OutputFile[] tables = experiments is null ? [] : TablesOf(experiments, mostCurveRows: long.MaxValue);
        OutputFile[] named =
        [
            new(Results, json.WriteTo),
            .. tables,
            Text(Html, [page.Html]),
            .. page.Figures.Select(figure => Text(Path.Combine(Figures, figure.Name + ".svg"), [figure.Svg])),
        ];
        OutputFile[] files = In(directory, named);
        string[] outdated = [.. OfTheEarlierReport(directory).Except(files.Select(file => file.Path))];
        Array.ForEach(files, file => RefuseIfForeign(file.Path));
        AtomicFile.WriteAll(files);
        Array.ForEach(outdated, File.Delete);
    }

    /// <summary>Writes only the data, into a folder of the Python package's own.</summary>
    public static void SaveTables(string directory, ExperimentResult result) =>
        AtomicFile.WriteAll(In(directory, TablesOf([new("", result)], MostUnaskedRows)));

    private static OutputFile[] In(string directory, OutputFile[] files) =>
        Array.ConvertAll(files, file => file with { Path = Path.Combine(directory, file.Path) });

    private static OutputFile[] TablesOf(IReadOnlyList<NamedExperiment> experiments, long mostCurveRows)
    {
        List<OutputFile> tables =
            [Text(Runs, TidyCsv.Runs(experiments)), Text(Curves, TidyCsv.Curves(experiments, mostCurveRows))];
        if (experiments.Any(experiment => !experiment.Result.Plan.Targets.IsEmpty))
        {
            tables.Add(Text(Targets, TidyCsv.Targets(experiments)));
        }

        if (experiments is [{ Result: { Plan.Kept: [_, ..] } keeping }])
        {
            tables.Add(new(Kept, stream => KeptArrays.Write(keeping, stream)));
        }

        return [.. tables];
    }

    /// <summary>
    /// The figures and tables of the report that is there. A user's own files, renamed copies too, are none of them.
    /// </summary>
    private static IEnumerable<string> OfTheEarlierReport(string directory)
    {
        string[] tables = Array.ConvertAll([Runs, Curves, Targets, Kept], name => Path.Combine(directory, name));
        return IsOurs(Path.Combine(directory, Html)) ? EarlierFigures(directory).Concat(tables).Where(IsOurs) : [];
    }

    private static IEnumerable<string> EarlierFigures(string directory)
    {
        string page = Path.Combine(directory, Html);
        return (IsOurs(page) ? File.ReadLines(page) : [])
            .SelectMany(line => FigureId().Matches(line))
            .Select(id => Path.Combine(directory, Figures, id.Groups["name"].Value + ".svg"));
    }

    private static void RefuseIfForeign(string path)
    {
        if (AtomicFile.Follow(path) is { Exists: true, Length: > 0 } && !IsOurs(path))
        {
            throw new IOException(
                $"{path} is not from a report of rgtd, and would be overwritten. Use another folder.");
        }
    }

    /// <summary>Every file of a report, of any release, has one of these marks near its start.</summary>
    private static bool IsOurs(string path)
    {
        if (AtomicFile.Follow(path) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var reader = new StreamReader(path);
        char[] start = new char[400];
        string text = new(start, 0, reader.ReadBlock(start));
        string[] marks =
        [
            "\"format\": \"rgtd-", "\"rgtd-format-version\"", TidyCsv.FirstColumns, ChartStyle.Opening,
            KeptArrays.Steps,
        ];
        return marks.Any(mark => text.Contains(mark, StringComparison.Ordinal));
    }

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
