using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>An experiment of a report, with what its rows have in the column <c>experiment</c>.</summary>
internal sealed record NamedExperiment(string Name, ExperimentResult Result);

/// <summary>Results with one observation in each row, as data frames want them.</summary>
internal static class TidyCsv
{
    private static readonly string[] Parameters = ["c", .. SettingGrid.ParameterNames];

    private static readonly string SettingColumns =
        $"format_version,experiment,problem,algorithm,{string.Join(',', Parameters)},step_size,step_ratio,importance";

    /// <summary>One row for each setting, run and metric. A diverged run has its rows, without numbers.</summary>
    public static IEnumerable<string> Runs(IEnumerable<NamedExperiment> experiments)
    {
        IEnumerable<string> rows =
            from experiment in experiments
            from result in experiment.Result.Results
            let setting = SettingCells(experiment, result.Setting)
            from run in result.Records.Index()
            from metric in experiment.Result.Metrics
            select Invariant($"{setting},{run.Index},{metric.Key()},{RunCells(run.Item, metric)}");
        return rows.Prepend($"{SettingColumns},run,metric,diverged,final,average");
    }

    /// <summary>One row for each setting, metric and step.</summary>
    public static IEnumerable<string> Curves(IEnumerable<NamedExperiment> experiments)
    {
        IEnumerable<string> rows =
            from experiment in experiments
            from result in experiment.Result.Results
            let setting = SettingCells(experiment, result.Setting)
            from metric in experiment.Result.Metrics
            from point in result.Curve(metric)
            select Invariant($"{setting},{metric.Key()},{point.Step},{result.DivergedRuns},{SummaryCells(point.Summary)}");
        return rows.Prepend($"{SettingColumns},metric,step,diverged_runs,mean,std,min,q1,median,q3,max");
    }

    /// <summary>A user's text as a cell that no spreadsheet takes for a formula.</summary>
    public static string Cell(string text)
    {
        bool looksLikeFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        string inert = looksLikeFormula ? "'" + text : text;
        bool needsQuotes = inert.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n');
        return needsQuotes ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }

    private static string SettingCells(NamedExperiment experiment, Setting setting)
    {
        Algorithm algorithm = setting.Algorithm;
        IEnumerable<object?> parameters = Parameters
            .Select(name => (object?)(name == algorithm.ParameterName ? algorithm.Parameter : null));
        return Join(
        [
            ResultsFormat.Version, experiment.Name, Cell(experiment.Result.Problem), algorithm.Name, .. parameters,
            setting.StepSize, algorithm.StepRatio, algorithm.Importance.ToName(),
        ]);
    }

    private static string RunCells(RunRecord run, Metric metric) =>
        run.IsFinished ? Invariant($"0,{run.Final(metric)},{run.Average(metric)}") : "1,,";

    private static string SummaryCells(Summary summary) => Join(
    [
        summary.Mean, summary.StandardDeviation,
        summary.Minimum, summary.LowerQuartile, summary.Median, summary.UpperQuartile, summary.Maximum,
    ]);

    private static string Join(IEnumerable<object?> cells) => string.Join(',', cells.Select(cell => Invariant($"{cell}")));
}
