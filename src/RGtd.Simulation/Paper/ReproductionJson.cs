using System.Text.Json.Serialization;
using RGtd.Storage;

namespace RGtd.Simulation;

/// <summary>The claims, our results and the paper's figures.</summary>
internal sealed class ReproductionJson(Reproduction reproduction) : ResultsJson("rgtd-reproduction")
{
    public string Paper { get; } = reproduction.Title;

    public string Settings { get; } = reproduction.Settings;

    public IEnumerable<SectionJson> Sections => reproduction.Sections.Select(section => new SectionJson(section));
}

internal sealed class SectionJson(ReproductionSection section)
{
    public string Name => section.Name;

    public string Title => section.Title;

    public string Description => section.Description;

    public IEnumerable<ClaimJson> Claims =>
        section.Claims.Select(claim => new ClaimJson(claim.Statement, claim.Label.ToLowerInvariant(), claim.Evidence));

    public IEnumerable<TrialJson> Experiments => section.Trials.Select(trial => new TrialJson(trial));

    public IEnumerable<TrialJson> Controls => section.Controls.Select(trial => new TrialJson(trial));

    public IEnumerable<PathPointJson> Path => section.Path.Select(point => new PathPointJson(point.C, point.Weights));
}

internal sealed record ClaimJson(string Statement, string Verdict, string Evidence);

internal sealed record PathPointJson(double C, ImmutableArray<double> Theta);

internal sealed class TrialJson(Trial trial) : ExperimentJson(trial.Result)
{
    [JsonPropertyOrder(-2)]
    public string Label => trial.Label;

    public IEnumerable<double> PaperMean => trial.Paper.Select(figure => figure.Mean);

    public IEnumerable<double> PaperStd => trial.Paper.Select(figure => figure.Deviation);
}

[JsonSerializable(typeof(ReproductionJson))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ReproductionJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default, JsonCodec.Names<Metric>(), JsonCodec.Names<Sampling>());
}
