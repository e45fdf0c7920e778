using System.Text.Json;
using System.Text.Json.Serialization;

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

    /// <summary>The rule's parameters, each under its own name.</summary>
    [JsonExtensionData]
    public Dictionary<string, object> Parameters { get; set; } = [];

    public static Dictionary<string, object> ParametersOf(Algorithm algorithm) =>
        algorithm is { ParameterName: { } name, Parameter: { } value } ? new() { [name] = value } : [];

    public Setting ToSetting()
    {
        string? name = RGtd.Algorithm.ParameterNameOf(Algorithm);
        double? parameter = name is null ? null : ((JsonElement?)Parameters[name])?.GetDouble() ?? double.NaN;
        Algorithm algorithm = RGtd.Algorithm.FromName(Algorithm, parameter) with
        {
            StepRatio = StepRatio,
            Importance = Importance,
        };
        return new(algorithm, RGtd.StepSize.Parse(StepSize));
    }
}
