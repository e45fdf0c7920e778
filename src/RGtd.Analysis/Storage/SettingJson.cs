using System.Text.Json;
using System.Text.Json.Serialization;
using RGtd.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Storage;

/// <summary>The keys that describe a setting, wherever one is written.</summary>
internal class SettingJson
{
    private const int First = -1;

    [JsonConstructor]
    public SettingJson()
    {
    }

    public SettingJson(Setting setting)
    {
        Algorithm = setting.Algorithm.Name;
        StepSize = setting.StepSize.ToString();
        StepRatio = setting.Algorithm.StepRatio;
        Importance = setting.Algorithm.Importance;
        TraceDecay = setting.Algorithm.TraceDecay;
        Precision = setting.Algorithm.Precision;
        RuleSha256 = setting.Algorithm.Rule.IsBuiltIn ? null : setting.Algorithm.Rule.Hash;
        Parameters = ParametersOf(setting.Algorithm);
    }

    [JsonRequired]
    [JsonPropertyOrder(First)]
    public string Algorithm { get; set; } = "";

    /// <summary>Text, as on the command line.</summary>
    [JsonRequired]
    [JsonPropertyOrder(First)]
    public string StepSize { get; set; } = "";

    [JsonRequired]
    [JsonPropertyOrder(First)]
    public double StepRatio { get; set; }

    [JsonRequired]
    [JsonPropertyOrder(First)]
    public Importance Importance { get; set; }

    [JsonPropertyOrder(First)]
    public double TraceDecay { get; set; }

    [JsonPropertyOrder(First)]
    public Precision Precision { get; set; }

    /// <summary>The hash of a rule that is not built in.</summary>
    [JsonPropertyOrder(First)]
    public string? RuleSha256 { get; set; }

    /// <summary>The rule's parameters, each under its own name.</summary>
    [JsonExtensionData]
    public Dictionary<string, object> Parameters { get; set; } = [];

    public static Dictionary<string, object> ParametersOf(Algorithm algorithm) =>
        algorithm.Parameters.ToDictionary(parameter => parameter.Key, object (parameter) => parameter.Value);

    /// <summary>Whether the rule that is loaded fits this setting's hash only as release 1.1 took it.</summary>
    public bool HasFormerHash() =>
        RuleSha256 is not null && RuleRegistry.TryFind(Algorithm, RuleSha256) is { } rule && rule.Hash != RuleSha256;

    public Setting ToSetting()
    {
        RuleDefinition rule = RuleSha256 is null ? RuleRegistry.FindBuiltIn(Algorithm) : RuleRegistry.TryFind(Algorithm, RuleSha256) ?? Absent();
        double ValueOf(RuleParameter parameter) => ((JsonElement?)Parameters[parameter.Name])?.GetDouble() ?? double.NaN;
        Algorithm algorithm = rule.CreateAlgorithm([.. rule.Parameters.Select(ValueOf)]) with
        {
            StepRatio = StepRatio,
            Importance = Importance,
            TraceDecay = TraceDecay,
            Precision = Precision,
        };
        return new(algorithm, RGtd.StepSize.Parse(StepSize));
    }

    /// <summary>A file never brings code, so a rule that is not loaded is known only by what the file says of it.</summary>
    private RuleDefinition Absent() => RuleRegistry.Absent(
        Algorithm,
        RuleSha256!,
        [.. Parameters.Where(pair => pair.Value is JsonElement { ValueKind: JsonValueKind.Number }).Select(pair => pair.Key)]);
}
