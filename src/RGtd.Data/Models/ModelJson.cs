using System.Text.Json;
using System.Text.Json.Serialization;
using RGtd.Storage;

namespace RGtd.Data;

/// <summary>The content of a saved model.</summary>
/// <param name="Learners">The learners, in order.</param>
/// <param name="Bases">Since version 2: the changes of features that learners refer to.</param>
/// <param name="States">Since version 2: the labels of one-hot states, in the order of the weights.</param>
internal sealed record ModelJson(LearnerJson?[] Learners, double[][][]? Bases = null, string[]? States = null)
{
    public static ModelJson Of(IReadOnlyList<LearnerState> states)
    {
        List<FeatureBasis> bases = [.. states.Select(state => state.Basis).OfType<FeatureBasis>().Distinct()];
        LearnerJson[] learners = [.. states.Select(state => new LearnerJson(state, bases))];
        return new(learners, bases.Count == 0 ? null : [.. bases.Select(basis => basis.Rows)]);
    }

    public int NeededVersion() => Bases is null && States is null ? 1 : 2;

    public ImmutableArray<LearnerState> ToStates()
    {
        if (Learners.Length == 0 || Learners.Contains(null))
        {
            throw new ArgumentException("It holds no learner.");
        }

        if (States is not null && (States.Contains(null) || Learners.Any(learner => learner!.FeatureCount != States.Length)))
        {
            throw new ArgumentException("Its states do not fit its learners.");
        }

        FeatureBasis[] bases = [.. Bases?.Select(rows => new FeatureBasis(rows)) ?? []];
        return [.. Learners.Select(learner => learner!.ToState(bases))];
    }
}

/// <summary>A learner's own vectors, where those are in a changed basis. They are what it goes on from.</summary>
/// <param name="Basis">The place of its basis among the model's.</param>
/// <param name="Vectors">θ, h and w in that basis.</param>
internal sealed record WhitenedJson(int Basis, double[][] Vectors);

/// <summary>One saved learner.</summary>
internal sealed class LearnerJson : SettingJson
{
    [JsonConstructor]
    public LearnerJson()
    {
    }

    public LearnerJson(LearnerState state, List<FeatureBasis> bases)
        : base(state.Setting)
    {
        FeatureCount = state.FeatureCount;
        Gamma = state.Discount;
        Updates = state.Updates;
        Diverged = state.Diverged;
        Whitened = state.Basis is null ? null : new(bases.IndexOf(state.Basis), state.Stored);

        // These are always in the user's features, for whoever reads the file.
        LearnerState plain = state.Decoded();
        ThetaScale = plain.Scales.Weights;
        HScale = plain.Scales.Auxiliary;
        Theta = plain.Stored.ElementAtOrDefault(0);
        H = plain.Stored.ElementAtOrDefault(1);
        W = plain.Stored.ElementAtOrDefault(2);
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

    public WhitenedJson? Whitened { get; set; }

    public LearnerState ToState(FeatureBasis[] bases)
    {
        Setting setting = ToSetting();
        Guard.FeatureCount(FeatureCount, Guard.MaxSparseFeatures);
        Guard.Discount(Gamma);
        Guard.InRange(Updates, 0, long.MaxValue / 2, "The number of updates");
        Guard.Positive(Math.Abs(ThetaScale * HScale), "The product of the scales");

        double[][] vectors = Whitened?.Vectors ?? [Theta ?? [], H ?? [], W ?? []];
        double[][] kept = Diverged ? [] : vectors[..setting.Algorithm.Rule.VectorCount];
        FeatureBasis? basis = Whitened is null ? null : bases[Guard.InRange(Whitened.Basis, 0, bases.Length - 1, "The basis")];
        Guard.InRange(basis?.Rows.Length ?? FeatureCount, FeatureCount, FeatureCount, "The size of the basis");
        foreach (double[] vector in kept.Concat(basis?.Rows ?? []))
        {
            Guard.Features(vector, FeatureCount, "A weight vector");
        }

        return new(setting, FeatureCount, Gamma, Updates, kept, (ThetaScale, HScale)) { Basis = basis };
    }
}

[JsonSerializable(typeof(ModelJson))]
[JsonSerializable(typeof(JsonElement))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ModelJsonContext : JsonSerializerContext;
