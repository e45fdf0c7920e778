using System.Text.Json;
using System.Text.Json.Serialization;
using RGtd.Storage;

namespace RGtd.Data;

/// <summary>The content of a saved model.</summary>
internal sealed record ModelJson(LearnerJson?[] Learners)
{
    public ImmutableArray<LearnerState> ToStates() => Learners.Length > 0 && !Learners.Contains(null)
        ? [.. Learners.Select(learner => learner!.ToState())]
        : throw new ArgumentException("It holds no learner.");
}

/// <summary>One saved learner.</summary>
internal sealed class LearnerJson : SettingJson
{
    [JsonConstructor]
    public LearnerJson()
    {
    }

    public LearnerJson(LearnerState state)
        : base(state.Setting)
    {
        FeatureCount = state.FeatureCount;
        Gamma = state.Discount;
        Updates = state.Updates;
        Diverged = state.Diverged;
        ThetaScale = state.Scales.Weights;
        HScale = state.Scales.Auxiliary;
        Theta = state.Stored.ElementAtOrDefault(0);
        H = state.Stored.ElementAtOrDefault(1);
        W = state.Stored.ElementAtOrDefault(2);
    }

    [JsonRequired]
    public int FeatureCount { get; set; }

    [JsonRequired]
    public double Gamma { get; set; }

    [JsonRequired]
    public long Updates { get; set; }

    [JsonRequired]
    public bool Diverged { get; set; }

    [JsonRequired]
    public double ThetaScale { get; set; }

    [JsonRequired]
    public double HScale { get; set; }

    public double[]? Theta { get; set; }

    public double[]? H { get; set; }

    public double[]? W { get; set; }

    public LearnerState ToState()
    {
        Setting setting = ToSetting();
        Guard.FeatureCount(FeatureCount, Guard.MaxSparseFeatures);
        Guard.Discount(Gamma);
        Guard.InRange(Updates, 0, long.MaxValue / 2, "The number of updates");
        Guard.Positive(Math.Abs(ThetaScale * HScale), "The product of the scales");

        double[][] vectors = [Theta ?? [], H ?? [], W ?? []];
        double[][] kept = Diverged ? [] : vectors[..setting.Algorithm.Rule.VectorCount];
        foreach (double[] vector in kept)
        {
            Guard.Features(vector, FeatureCount, "A weight vector");
        }

        return new(setting, FeatureCount, Gamma, Updates, kept, (ThetaScale, HScale));
    }
}

[JsonSerializable(typeof(ModelJson))]
[JsonSerializable(typeof(JsonElement))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ModelJsonContext : JsonSerializerContext;
