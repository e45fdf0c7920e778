using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using RGtd.CompilerServices;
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

    public ImmutableArray<LearnerState> ToStates()
    {
        if (Learners.Length == 0 || Learners.Contains(null))
        {
            throw new ArgumentException("It holds no learner.");
        }

        bool fitsLearners = Learners.All(learner => learner!.FeatureCount == States?.Length);
        if (States is not null && (States.Contains(null) || !fitsLearners))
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

/// <summary>
/// Since version 2: all that a learner remembers, by name, where its rule or its λ is newer than version 1.
/// </summary>
/// <param name="Vectors">Its vectors, as it goes on from them: θ first, and the traces last.</param>
/// <param name="Scalars">Its numbers.</param>
/// <param name="Traces">The names of those that are traces.</param>
/// <param name="Continuation">A hash of the features that would go on with its trajectory, in hexadecimal.</param>
internal sealed record MemoryJson(
    OrderedDictionary<string, double[]> Vectors,
    OrderedDictionary<string, double> Scalars,
    string[] Traces,
    string? Continuation = null)
{
    public static MemoryJson Of(LearnerState state) => new(
        new(state.VectorFields.Zip(state.Stored, (field, values) => KeyValuePair.Create(field.Name, values))),
        new(state.ScalarFields.Zip(state.Scalars, (field, value) => KeyValuePair.Create(field.Name, value))),
        [.. state.VectorFields.Concat(state.ScalarFields).Where(field => field.IsTrace).Select(field => field.Name)],
        state.Continuation?.ToString("x16", CultureInfo.InvariantCulture));

    public RuleField[] Fields(IEnumerable<string> names) =>
        [.. names.Select(name => new RuleField(name, Traces.Contains(name), false))];
}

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
        Memory = MemoryJson.Of(state);
        Whitened = state.Basis is null ? null : new(bases.IndexOf(state.Basis), []);

        // These are always in the user's features, for whoever reads the file.
        LearnerState plain = state.Decoded();
        ThetaScale = plain.Scales.Weights;
        HScale = plain.Scales.Auxiliary;
        double[][] weights = [.. plain.Stored.Where((_, vector) => !state.VectorFields[vector].IsTrace)];
        Theta = weights.ElementAtOrDefault(0);
        H = weights.ElementAtOrDefault(1);
        W = weights.ElementAtOrDefault(2);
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

    public MemoryJson? Memory { get; set; }

    public LearnerState ToState(FeatureBasis[] bases)
    {
        Setting setting = ToSetting();
        Guard.FeatureCount(FeatureCount, Guard.MaxSparseFeatures);
        Guard.Discount(Gamma);
        Guard.InRange(Updates, 0, long.MaxValue / 2, "The number of updates");
        Guard.Positive(Math.Abs(ThetaScale * HScale), "The product of the scales");

        Algorithm algorithm = setting.Algorithm;
        bool isAbsent = algorithm.Rule.IsAbsent;
        RuleField[] StoredVectors() => Memory?.Fields(Memory.Vectors.Keys) ?? [];
        RuleField[] StoredScalars() => Memory?.Fields(Memory.Scalars.Keys) ?? [];
        IReadOnlyList<RuleField> vectorFields = isAbsent ? StoredVectors() : algorithm.Variant.Vectors;
        IReadOnlyList<RuleField> scalarFields = isAbsent ? StoredScalars() : algorithm.Variant.Scalars;
        FieldValues kept = Diverged ? FieldValues.None : Values(vectorFields, scalarFields);
        FeatureBasis BasisAt(int place) => bases[Guard.InRange(place, 0, bases.Length - 1, "The basis")];
        FeatureBasis? basis = Whitened is null ? null : BasisAt(Whitened.Basis);
        Guard.InRange(basis?.Rows.Length ?? FeatureCount, FeatureCount, FeatureCount, "The size of the basis");
        foreach (double[] vector in kept.Vectors.Concat(basis?.Rows ?? []))
        {
            Guard.Features(vector, FeatureCount, "A weight vector");
        }

        Guard.Features(kept.Scalars, kept.Scalars.Length, "The remembered numbers");
        return new(setting, FeatureCount, Gamma, Updates, kept)
        {
            Basis = basis,
            Scales = (ThetaScale, HScale),
            VectorFields = vectorFields,
            ScalarFields = scalarFields,
            HasFormerHash = HasFormerHash(),
            Continuation = Memory?.Continuation is { } hash ? Convert.ToUInt64(hash, 16) : null,
        };
    }

    private FieldValues Values(IReadOnlyList<RuleField> vectors, IReadOnlyList<RuleField> scalars)
    {
        if (Memory is { } memory && vectors.Count > 0)
        {
            double[][] ofVectors = [.. vectors.Select(each => memory.Vectors[each.Name])];
            return new(ofVectors, [.. scalars.Select(each => memory.Scalars[each.Name])]);
        }

        return ToSetting().Algorithm.Rule.IsBuiltIn && !ToSetting().Algorithm.Variant.Remembers
            ? new([.. (Whitened?.Vectors ?? [Theta ?? [], H ?? [], W ?? []])[..vectors.Count]], [])
            : throw new ArgumentException("A learner lacks its memory.");
    }
}

[JsonSerializable(typeof(ModelJson))]
[JsonSerializable(typeof(JsonElement))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class ModelJsonContext : JsonSerializerContext;
