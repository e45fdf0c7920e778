using RGtd.CompilerServices;
using RGtd.Storage;

namespace RGtd.Data;

/// <summary>The content of a saved model. docs/file-formats.md says which version brought which key.</summary>
internal static class ModelJson
{
    /// <param name="stateLabels">The labels of one-hot states, in the order of the weights.</param>
    public static JsonMap Of(IReadOnlyList<LearnerState> states, IReadOnlyList<string>? stateLabels)
    {
        List<FeatureBasis> bases = [.. states.Select(state => state.Basis).OfType<FeatureBasis>().Distinct()];
        return new()
        {
            ["learners"] = states.Select(state => Of(state, bases)),
            ["bases"] = bases.Count == 0 ? null : bases.Select(basis => basis.Rows),
            ["states"] = stateLabels,
        };
    }

    public static SavedModel Read(StoredValue json)
    {
        FeatureBasis[] bases = json.Find("bases")?.List(rows => new FeatureBasis(rows.List(row => row.Numbers))) ?? [];
        LearnerState[] learners = json["learners"].List(learner => ReadLearner(learner, bases));
        string[]? labels = json.Find("states")?.Texts;
        Guard.InRange(learners.Length, 1, int.MaxValue, "The number of learners");
        return labels is null || learners.All(learner => learner.FeatureCount == labels.Length)
            ? new([.. learners], labels)
            : throw new ArgumentException("Its states do not fit its learners.");
    }

    private static JsonMap Of(LearnerState state, List<FeatureBasis> bases)
    {
        // θ, h and w are always in the user's features, for whoever reads the file. The learner goes on from its
        // memory.
        LearnerState plain = state.Decoded();
        double[][] weights = [.. plain.Stored.Where((_, vector) => !state.VectorFields[vector].IsTrace)];
        return new(SettingJson.Of(state.Setting))
        {
            ["featureCount"] = state.FeatureCount,
            ["gamma"] = state.Discount,
            ["updates"] = state.Updates,
            ["diverged"] = state.Diverged,
            ["thetaScale"] = plain.Scales.Weights,
            ["hScale"] = plain.Scales.Auxiliary,
            ["theta"] = weights.ElementAtOrDefault(0),
            ["h"] = weights.ElementAtOrDefault(1),
            ["w"] = weights.ElementAtOrDefault(2),
            ["whitened"] = state.Basis is { } basis
                ? new JsonMap { ["basis"] = bases.IndexOf(basis), ["vectors"] = Array.Empty<double[]>() }
                : null,
            ["memory"] = MemoryOf(state),
        };
    }

    /// <summary>All that a learner remembers, by name, with a hash of the features that its trace awaits.</summary>
    private static JsonMap MemoryOf(LearnerState state) => new()
    {
        ["vectors"] = JsonMap.Of(state.VectorFields.Zip(state.Stored), pair => pair.First.Name, pair => pair.Second),
        ["scalars"] = JsonMap.Of(state.ScalarFields.Zip(state.Scalars), pair => pair.First.Name, pair => pair.Second),
        ["traces"] = from field in state.VectorFields.Concat(state.ScalarFields) where field.IsTrace select field.Name,
        ["continuation"] = state.Continuation?.ToString("x16", CultureInfo.InvariantCulture),
    };

    private static LearnerState ReadLearner(StoredValue json, FeatureBasis[] bases)
    {
        Setting setting = SettingJson.Read(json);
        int featureCount = Guard.FeatureCount(json["featureCount"].Int, Guard.MaxSparseFeatures);
        long updates = Guard.InRange(json["updates"].Long, 0, long.MaxValue / 2, "The number of updates");
        (double Weights, double Auxiliary) scales = (json["thetaScale"].Number, json["hScale"].Number);
        Guard.Positive(Math.Abs(scales.Weights * scales.Auxiliary), "The product of the scales");

        StoredValue? memory = json.Find("memory");
        RuleVariant? variant = setting.Algorithm.Rule.IsAbsent ? null : setting.Algorithm.Variant;
        IReadOnlyList<RuleField> vectors = variant?.Vectors ?? StoredFields(json["memory"], "vectors");
        IReadOnlyList<RuleField> scalars = variant?.Scalars ?? StoredFields(json["memory"], "scalars");
        FieldValues kept = json["diverged"].Flag ? FieldValues.None : ReadFields(json, vectors, scalars);

        FeatureBasis? basis = json.Find("whitened") is { } whitened
            ? bases[Guard.InRange(whitened["basis"].Int, 0, bases.Length - 1, "The basis")]
            : null;
        Guard.InRange(basis?.Rows.Length ?? featureCount, featureCount, featureCount, "The size of the basis");
        foreach (double[] vector in kept.Vectors.Concat(basis?.Rows ?? []))
        {
            Guard.Features(vector, featureCount, "A weight vector");
        }

        Guard.Features(kept.Scalars, kept.Scalars.Length, "The remembered numbers");
        return new(setting, featureCount, Guard.Discount(json["gamma"].Number), updates, kept)
        {
            Basis = basis,
            Scales = scales,
            VectorFields = vectors,
            ScalarFields = scalars,
            HasFormerHash = SettingJson.HasFormerHash(json),
            Continuation = memory?.Find("continuation") is { } hash ? Convert.ToUInt64(hash.Text, 16) : null,
        };
    }

    /// <summary>The fields of a rule that is not loaded.</summary>
    private static RuleField[] StoredFields(StoredValue memory, string kind) =>
    [
        .. from field in memory[kind].Members
           select new RuleField(field.Key, isTrace: memory["traces"].Texts.Contains(field.Key), isShared: false),
    ];

    private static FieldValues ReadFields(
        StoredValue json, IReadOnlyList<RuleField> vectors, IReadOnlyList<RuleField> scalars)
    {
        if (json.Find("memory") is { } memory && vectors.Count > 0)
        {
            double[][] ofVectors = [.. vectors.Select(field => memory["vectors"][field.Name].Numbers)];
            return new(ofVectors, [.. scalars.Select(field => memory["scalars"][field.Name].Number)]);
        }

        // Up to release 1.2, a built-in rule that keeps only θ, h and w was saved without its memory.
        double[][] weights = json.Find("whitened")?["vectors"].List(vector => vector.Numbers)
            ?? [.. ((string[])["theta", "h", "w"]).Select(key => json.Find(key)?.Numbers ?? [])];
        bool fits = scalars.Count == 0 && vectors.Count > 0 && !vectors.Any(field => field.IsTrace);
        return fits ? new(weights[..vectors.Count], []) : throw new ArgumentException("A learner lacks its memory.");
    }
}
