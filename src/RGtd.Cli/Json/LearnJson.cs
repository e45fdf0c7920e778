using System.Text.Json.Serialization;
using RGtd.Analysis;
using RGtd.Storage;

namespace RGtd.Cli;

/// <summary>What <c>learn --json</c> prints. Each member is a key, which is left out where it is null.</summary>
internal sealed class LearnJson(LearnReport report) : ResultsJson("rgtd-learn")
{
    public long Transitions => report.Transitions;

    public int Epochs => report.Epochs;

    public IEnumerable<LearnResultJson> Results => report.Results.Select(result =>
        result.State.Setting.Algorithm.Name == "rgtd" ? new RGtdResultJson(report, result) : new LearnResultJson(report, result));

    public ImmutableArray<string> Warnings => report.Warnings;

    public ImmutableArray<string> WarningCodes => report.WarningCodes;
}

[JsonDerivedType(typeof(RGtdResultJson))]
internal class LearnResultJson(LearnReport report, LearnResult result) : SettingJson(result.State.Setting)
{
    public string Kernel => report.Kernel;

    public bool Diverged => State.Diverged;

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public ImmutableArray<double>? Theta => Diverged ? null : State.Weights;

    public LearnedStartJson? StartValue =>
        result.StartValue is { } estimate ? new(estimate, result.ClosedFormStartValue) : null;

    public double? FixedPointDistance => result.Distance;

    public double? RelativeDistance => result.RelativeDistance;

    public bool? Converged => result.Converged;

    public string Flags => LearnOutput.Flags(report, result);

    protected LearnerState State => result.State;
}

/// <summary>R-GTD's result also has the paper's other two vectors.</summary>
internal sealed class RGtdResultJson(LearnReport report, LearnResult result) : LearnResultJson(report, result)
{
    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public ImmutableArray<double>? W => Diverged ? null : State.SlackWeights;

    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public ImmutableArray<double>? Lambda => Diverged ? null : State.AuxiliaryWeights;
}

internal sealed record LearnedStartJson(double Estimate, double? ClosedForm);
