using RGtd.Json;

namespace RGtd.Simulation;

/// <summary>Results with one observation in each row, as data frames want them.</summary>
internal static class TidyCsv
{
    private static readonly string[] Parameters = ["c", .. SettingGrid.ParameterNames];
    private static readonly string Heading = $"format_version,experiment,problem,algorithm,{string.Join(',', Parameters)},step_size,step_ratio,importance";

    /// <summary>One row for each setting, run and metric. A diverged run has its rows, without numbers.</summary>
    public static IEnumerable<string> Runs(IEnumerable<(string Name, ExperimentResult Result)> experiments) =>
        (from item in Settings(experiments)
         from run in item.Result.Records.Index()
         from metric in item.Metrics.Index()
         let numbers = run.Item.Outcome == RunOutcome.Finished ? Invariant($"0,{run.Item.Final(metric.Index)},{run.Item.Average[metric.Index]}") : "1,,"
         select Invariant($"{item.Prefix},{run.Index},{metric.Item.Key()},{numbers}")).Prepend($"{Heading},run,metric,diverged,final,average");

    /// <summary>One row for each setting, metric and step.</summary>
    public static IEnumerable<string> Curves(IEnumerable<(string Name, ExperimentResult Result)> experiments) =>
        (from item in Settings(experiments)
         from metric in item.Metrics
         from point in item.Result.Curve(metric)
         select Invariant($"{item.Prefix},{metric.Key()},{point.Step},{item.Result.DivergedRuns},{string.Join(',', point.Summary.Fields.Select(field => Invariant($"{field.Value}")))}"))
        .Prepend($"{Heading},metric,step,diverged_runs,mean,std,min,q1,median,q3,max");

    /// <summary>A user's text as a cell that no spreadsheet takes for a formula.</summary>
    public static string Cell(string text)
    {
        string inert = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
        return inert.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n') ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }

    private static IEnumerable<(string Prefix, SettingResult Result, ImmutableArray<Metric> Metrics)> Settings(IEnumerable<(string Name, ExperimentResult Result)> experiments) =>
        from experiment in experiments
        from result in experiment.Result.Results
        let algorithm = result.Setting.Algorithm
        let parameters = string.Join(',', Parameters.Select(name => name == algorithm.ParameterName ? Invariant($"{algorithm.Parameter}") : ""))
        select (
            Invariant($"{JsonWriting.ResultsVersion},{experiment.Name},{Cell(experiment.Result.Problem)},{algorithm.Name},{parameters},{result.Setting.StepSize},{algorithm.StepRatio},{algorithm.Importance.ToName()}"),
            result,
            experiment.Result.Metrics);
}
