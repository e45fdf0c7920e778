using RGtd.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Storage;

/// <summary>The keys that describe a setting, wherever one is written. Each parameter is under its own name.</summary>
internal static class SettingJson
{
    // The numbers of a setting or of a saved learner that are no parameter.
    private static readonly string[] OtherNumbers =
        ["stepRatio", "traceDecay", "featureCount", "gamma", "updates", "thetaScale", "hScale"];

    public static JsonMap Of(Setting setting)
    {
        Algorithm algorithm = setting.Algorithm;
        var common = new JsonMap
        {
            ["algorithm"] = algorithm.Name,
            ["stepSize"] = setting.StepSize.ToString(),
            ["stepRatio"] = algorithm.StepRatio,
            ["importance"] = algorithm.Importance,
            ["traceDecay"] = algorithm.TraceDecay,
            ["precision"] = algorithm.Precision,
            ["backup"] = algorithm.Backup,
            ["epsilon"] = algorithm.Backup is null ? null : algorithm.Epsilon,
            ["ruleSha256"] = algorithm.Rule.IsBuiltIn ? null : algorithm.Rule.Hash,
        };
        return new(common, JsonMap.Of(algorithm.Parameters));
    }

    public static Setting Read(StoredValue json)
    {
        RuleDefinition rule = RuleOf(json);
        Algorithm algorithm = rule.CreateAlgorithm([.. rule.Parameters.Select(each => json[each.Name].Number)]) with
        {
            StepRatio = json["stepRatio"].Number,
            Importance = json["importance"].As<Importance>(),
            TraceDecay = json.Find("traceDecay")?.Number ?? 0,
            Precision = json.Find("precision")?.As<Precision>() ?? Precision.Double,
            Backup = json.Find("backup")?.As<Backup>(),
            Epsilon = json.Find("backup") is null ? 0 : json["epsilon"].Number,
        };
        return new(algorithm, StepSize.Parse(json["stepSize"].Text));
    }

    /// <summary>Whether the rule that is loaded fits this setting's hash only as release 1.1 took it.</summary>
    public static bool HasFormerHash(StoredValue json) =>
        json.Find("ruleSha256") is { } hash && RuleOf(json).Hash != hash.Text;

    /// <summary>A file never brings code, so a rule that is not loaded is known only by its description.</summary>
    private static RuleDefinition RuleOf(StoredValue json)
    {
        string name = json["algorithm"].Text;
        IEnumerable<string> numbers = json.Members.Where(member => member.Value.IsNumber).Select(member => member.Key);
        numbers = json.Find("backup") is null ? numbers : numbers.Except(["epsilon"]);
        return json.Find("ruleSha256")?.Text is { } hash
            ? RuleRegistry.TryFind(name, hash) ?? RuleRegistry.Absent(name, hash, [.. numbers.Except(OtherNumbers)])
            : RuleRegistry.FindBuiltIn(name);
    }
}
