using static RGtd.Storage.CsvText;

namespace RGtd.Simulation;

/// <summary>An experiment of a report, with what its rows have in the column <c>experiment</c>.</summary>
internal sealed record NamedExperiment(string Name, ExperimentResult Result);

/// <summary>Results with one observation in each row, as data frames want them.</summary>
internal static class TidyCsv
{
    public const string FirstColumns = "format_version,experiment,problem,algorithm";

    private const long MostPlainNumbers = 1L << 29;
    private const string RunColumns = "run,metric,diverged,final,average";

    private static readonly string[] Parameters = ["c", "eta", "beta"];

    private static readonly string SettingColumns =
        $"{FirstColumns},{string.Join(',', Parameters)},step_size,step_ratio,importance";

    /// <summary>One row for each setting, run and metric. A diverged run has its rows, without numbers.</summary>
    public static IEnumerable<string> Runs(IEnumerable<NamedExperiment> experiments) =>
        Table(experiments, RunColumns, experiment => experiment.Results, RunCells);

    /// <summary>One row for each setting, metric and step.</summary>
    /// <param name="mostRows">Past this, an experiment has only its best settings here.</param>
    public static IEnumerable<string> Curves(IEnumerable<NamedExperiment> experiments, long mostRows = long.MaxValue)
    {
        static IEnumerable<string> Cells(SettingResult result, ImmutableArray<Metric> metrics) =>
            from metric in metrics
            from point in result.Curve(metric)
            select Invariant($"{metric.ToName()},{point.Step},{result.DivergedRuns},{SummaryCells(point.Summary)}");
        const string Columns = "metric,step,diverged_runs,mean,std,min,q1,median,q3,max";
        return Table(experiments, Columns, experiment => WithCurves(experiment, mostRows), Cells);
    }

    /// <summary>One row for each setting, target, run and metric. A large sweep has only its best here.</summary>
    public static IEnumerable<string> Targets(IEnumerable<NamedExperiment> experiments)
    {
        static IEnumerable<SettingResult> WithTargets(ExperimentResult experiment) =>
            experiment.Plan.KeepsTargets ? experiment.Results : experiment.Best.Select(best => best.Result);
        static IEnumerable<string> Cells(SettingResult result, ImmutableArray<Metric> metrics) =>
            from target in result.Targets
            from run in RunCells(target, metrics)
            select $"{Cell(target.Target!)},{run}";
        return Table(experiments, $"target,{RunColumns}", WithTargets, Cells);
    }

    /// <summary>The header and the rows. Each row is its setting's cells around some of its own.</summary>
    private static IEnumerable<string> Table(
        IEnumerable<NamedExperiment> experiments,
        string ownColumns,
        Func<ExperimentResult, IEnumerable<SettingResult>> settingsOf,
        Func<SettingResult, ImmutableArray<Metric>, IEnumerable<string>> ownCells)
    {
        LaterColumn[] later = LaterColumns(experiments);
        IEnumerable<string> rows =
            from experiment in experiments
            from result in settingsOf(experiment.Result)
            let setting = SettingCells(experiment, result.Setting)
            let tail = string.Concat(later.Select(column => Invariant($",{column.Value(result.Setting.Algorithm)}")))
            from cells in ownCells(result, experiment.Result.Metrics)
            select $"{setting},{cells}{tail}";
        return rows.Prepend(string.Join(',', [SettingColumns, ownColumns, .. later.Select(each => Cell(each.Name))]));
    }

    /// <summary>
    /// Every setting, or each algorithm's best where all would be too many. docs/sweeps.md has the limits.
    /// </summary>
    private static IEnumerable<SettingResult> WithCurves(ExperimentResult experiment, long mostRows)
    {
        Plan plan = experiment.Plan;
        static bool IsPlain(Algorithm algorithm) => Algorithm.Names[..7].Contains(algorithm.Name)
            && algorithm.Backup is null
            && algorithm is { TraceDecay: 0, Importance: not Importance.Mixed, Precision: Precision.Double };
        long most = plan.Settings.All(setting => IsPlain(setting.Algorithm)) ? MostPlainNumbers : Plan.MostKeptNumbers;
        bool fits = plan.CurveNumbers <= most && plan.CurveNumbers / plan.Runs <= mostRows;
        return fits ? experiment.Results : experiment.Best.Select(best => best.Result);
    }

    private static string SettingCells(NamedExperiment experiment, Setting setting)
    {
        Algorithm algorithm = setting.Algorithm;
        IEnumerable<object?> parameters = Parameters
            .Select(name => (object?)ValueOf(algorithm, name));
        return Join(
        [
            JsonMap.ResultsVersion, experiment.Name, Cell(experiment.Result.Problem), Cell(algorithm.Name),
            .. parameters, setting.StepSize, algorithm.StepRatio, algorithm.Importance.ToName(),
        ]);
    }

    private static double? ValueOf(Algorithm algorithm, string parameter) =>
        algorithm.Parameters.TryGetValue(parameter, out double value) ? value : null;

    /// <summary>
    /// The columns that only some experiments need. They come last, so that the others keep their places.
    /// </summary>
    private static LaterColumn[] LaterColumns(IEnumerable<NamedExperiment> experiments)
    {
        IEnumerable<SettingResult> results = experiments.SelectMany(each => each.Result.Results);
        Algorithm[] algorithms = [.. results.Select(result => result.Setting.Algorithm).Distinct()];
        IEnumerable<string> names = algorithms.SelectMany(algorithm => algorithm.Parameters.Keys).Except(Parameters);
        static LaterColumn OfParameter(string name) => new(name, algorithm => ValueOf(algorithm, name));
        List<LaterColumn> columns = [.. names.Select(OfParameter)];
        if (algorithms.Any(algorithm => algorithm.TraceDecay != 0))
        {
            columns.Add(new("trace_decay", algorithm => algorithm.TraceDecay));
        }

        if (algorithms.Any(algorithm => algorithm.Precision != Precision.Double))
        {
            columns.Add(new("precision", algorithm => algorithm.Precision.ToName()));
        }

        if (algorithms.Any(algorithm => algorithm.Backup is not null))
        {
            columns.Add(new("backup", algorithm => algorithm.Backup?.ToName()));
            columns.Add(new("epsilon", algorithm => algorithm.Epsilon));
        }

        if (algorithms.Any(algorithm => !algorithm.Rule.IsBuiltIn))
        {
            columns.Add(new("rule_sha256", algorithm => algorithm.Rule.IsBuiltIn ? null : Cell(algorithm.Rule.Hash)));
        }

        return [.. columns];
    }

    private static IEnumerable<string> RunCells(SettingResult result, ImmutableArray<Metric> metrics) =>
        from run in result.Records.Index()
        from metric in metrics
        select Invariant($"{run.Index},{metric.ToName()},{Outcome(run.Item, metric)}");

    private static string Outcome(RunRecord run, Metric metric) =>
        run.IsFinished ? Invariant($"0,{run.Final(metric)},{run.Average(metric)}") : "1,,";

    private static string SummaryCells(Summary summary) => Join(
    [
        summary.Mean, summary.StandardDeviation,
        summary.Minimum, summary.LowerQuartile, summary.Median, summary.UpperQuartile, summary.Maximum,
    ]);

    private static string Join(object?[] cells) => string.Join(',', cells.Select(cell => Invariant($"{cell}")));

    private sealed record LaterColumn(string Name, Func<Algorithm, object?> Value);
}
