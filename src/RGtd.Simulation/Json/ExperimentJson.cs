using System.Text.Json.Serialization;
using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>The summaries of an experiment.</summary>
internal class ExperimentJson(ExperimentResult experiment) : PlanHeadingJson(experiment.Plan)
{
    public IEnumerable<SettingResultJson> Results =>
        experiment.Results.Select(result => new SettingResultJson(result, experiment));

    public ImmutableArray<string> Warnings => experiment.Warnings;

    public ImmutableArray<string> WarningCodes => experiment.WarningCodes;
}

/// <summary>An experiment as a file of its own: results.json.</summary>
internal sealed class ExperimentDocument(ExperimentResult experiment) : ExperimentJson(experiment)
{
    [JsonPropertyOrder(-2)]
    public string Format { get; } = "rgtd-results";

    [JsonPropertyOrder(-2)]
    public int FormatVersion { get; } = ResultsFormat.Version;
}

/// <summary>The summaries of one setting. They are null if every run diverged.</summary>
internal sealed class SettingResultJson(SettingResult result, ExperimentResult experiment) : SettingJson(result.Setting)
{
    public string Kernel => experiment.Kernel;

    public int Diverged => result.DivergedRuns;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public ImmutableArray<double>? MeanTheta => AllDiverged ? null : result.MeanWeights;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public Dictionary<Metric, SummaryJson>? Final => ByMetric(result.Final);

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public Dictionary<Metric, SummaryJson>? Average => ByMetric(result.Average);

    public Dictionary<Metric, double> ClosedForm => experiment.Metrics
        .Where(metric => result.AtFixedPoint(metric) is { } value && double.IsFinite(value))
        .ToDictionary(metric => metric, metric => result.AtFixedPoint(metric)!.Value);

    private bool AllDiverged => result.DivergedRuns == experiment.Runs;

    private Dictionary<Metric, SummaryJson>? ByMetric(Func<Metric, Summary?> summarize) => AllDiverged
        ? null
        : experiment.Metrics.ToDictionary(metric => metric, metric => new SummaryJson(summarize(metric)!));
}

internal sealed class SummaryJson(Summary summary)
{
    public double Mean => summary.Mean;

    public double Std => summary.StandardDeviation;

    public double Min => summary.Minimum;

    public double Q1 => summary.LowerQuartile;

    public double Median => summary.Median;

    public double Q3 => summary.UpperQuartile;

    public double Max => summary.Maximum;
}

[JsonSerializable(typeof(ExperimentDocument))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ResultsJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default, JsonCodec.Names<Metric>(), JsonCodec.Names<Sampling>());
}
