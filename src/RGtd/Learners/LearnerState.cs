using System.Numerics.Tensors;

namespace RGtd;

/// <summary>All that a rule remembers, in the order of its variant's fields.</summary>
internal sealed record FieldValues(double[][] Vectors, double[] Scalars)
{
    /// <summary>What is left after divergence.</summary>
    public static FieldValues None { get; } = new([], []);
}

/// <summary>A snapshot of a learner: enough to predict values, and to go on learning exactly where it stood.</summary>
public sealed class LearnerState
{
    private ImmutableArray<double> _scaledWeights;

    internal LearnerState(Setting setting, int featureCount, double discount, long updates, FieldValues fields)
    {
        Setting = setting;
        FeatureCount = featureCount;
        Discount = discount;
        Updates = updates;
        Stored = fields.Vectors;
        Scalars = fields.Scalars;
    }

    /// <summary>The algorithm and the step size.</summary>
    public Setting Setting { get; }

    /// <summary>The number of features.</summary>
    public int FeatureCount { get; }

    /// <summary>The discount γ.</summary>
    public double Discount { get; }

    /// <summary>The number of transitions seen, which is the k of the next step size.</summary>
    public long Updates { get; }

    /// <summary>Whether the learner had diverged. It then has no weights.</summary>
    public bool Diverged => Stored.Length == 0;

    /// <summary>θ: the value of a state is its features times these.</summary>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public ImmutableArray<double> Weights => _scaledWeights.IsDefault ? _scaledWeights = Vector(0) : _scaledWeights;

    /// <summary>h, the second vector that is no trace, which the paper calls λ in R-GTD; empty for TD.</summary>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public ImmutableArray<double> AuxiliaryWeights => WeightVector(1);

    /// <summary>R-GTD's w, or another rule's third vector that is no trace; empty if there is none.</summary>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public ImmutableArray<double> SlackWeights => WeightVector(2);

    /// <summary>The vectors that the rule keeps, before <see cref="Scales"/>; none after divergence.</summary>
    internal double[][] Stored { get; }

    internal double[] Scalars { get; }

    internal IReadOnlyList<RuleField> VectorFields
    {
        get => field ?? Setting.Algorithm.Variant.Vectors;
        init;
    }

    internal IReadOnlyList<RuleField> ScalarFields
    {
        get => field ?? Setting.Algorithm.Variant.Scalars;
        init;
    }

    /// <summary>The factors in which a sparse learner gathers the decay of its first two vectors; otherwise 1.</summary>
    internal (double Weights, double Auxiliary) Scales { get; init; } = (1, 1);

    /// <summary>The <see cref="FeatureHash"/> of the state that would continue its trajectory, if any.</summary>
    internal ulong? Continuation { get; init; }

    /// <summary>The features in which it learns, and in which <see cref="Stored"/> is; null for the user's own.</summary>
    internal FeatureBasis? Basis { get; init; }

    /// <summary>Whether it comes from a file that cannot tell if its rule's outside constants have changed.</summary>
    internal bool HasFormerHash { get; init; }

    /// <summary>The value φ·θ of a state.</summary>
    /// <exception cref="ArgumentException">The length is wrong or a feature is not finite.</exception>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public double Value(ReadOnlySpan<double> features)
    {
        Guard.Features(features, FeatureCount);
        return TensorPrimitives.Dot(features, Weights.AsSpan());
    }

    /// <summary>The value φ·θ of a state with sparse features.</summary>
    /// <exception cref="ArgumentException">An index is out of range or a value is not finite.</exception>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public double Value(SparseFeatures features)
    {
        features.Check(FeatureCount, nameof(features));
        return features.Dot(Weights.AsSpan());
    }

    /// <summary>One of the rule's vectors, by the name of its field; empty if it keeps none of that name, as at λ = 0.</summary>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public ImmutableArray<double> GetVector(string name) => Vector(VectorFields.TakeWhile(each => each.Name != name).Count());

    /// <summary>One of the rule's remembered numbers, by the name of its field; null if it keeps none of that name.</summary>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public double? GetScalar(string name)
    {
        int index = ScalarFields.TakeWhile(each => each.Name != name).Count();
        return Diverged ? throw new DivergedException(Setting) : index < Scalars.Length ? Scalars[index] : null;
    }

    internal static LearnerState Initial(Setting setting, int featureCount, double discount, LearnerOptions? options, int mostFeatures = Guard.MaxDenseFeatures)
    {
        ArgumentNullException.ThrowIfNull(setting);
        ArgumentNullException.ThrowIfNull(setting.Algorithm, "algorithm");
        ArgumentNullException.ThrowIfNull(setting.StepSize, "stepSize");
        Guard.FeatureCount(featureCount, mostFeatures);
        RuleVariant variant = setting.Algorithm.Variant;
        double[][] stored = [.. variant.Vectors.Select(_ => new double[featureCount])];
        if (options?.InitialWeights is { } initial)
        {
            stored[0] = [.. initial];
            Guard.Features(stored[0], featureCount, nameof(options.InitialWeights));
            foreach ((int vector, RuleField field) in variant.Vectors.Index())
            {
                stored[vector] = field.StartsAtWeights ? [.. initial] : stored[vector];
            }
        }

        return new(setting, featureCount, Guard.Discount(discount), 0, new(stored, new double[variant.Scalars.Count]));
    }

    internal LearnerState AsDiverged() => new(Setting, FeatureCount, Discount, Updates, FieldValues.None) { Basis = Basis };

    /// <summary>The same stored numbers, taken to be in another basis.</summary>
    internal LearnerState In(FeatureBasis? basis) =>
        new(Setting, FeatureCount, Discount, Updates, new(Stored, Scalars)) { Basis = basis, Scales = Scales, Continuation = Continuation };

    /// <summary>The same values, stored in the user's features. A trace does not carry over, so the trajectory ends.</summary>
    internal LearnerState Decoded() => Basis is null
        ? this
        : new(Setting, FeatureCount, Discount, Updates, new([.. Stored.Select((_, vector) => Vector(vector).ToArray())], Scalars));

    internal FieldValues Unscaled() => Scales == (1, 1)
        ? new(Stored, Scalars)
        : new([.. Stored.Select((values, vector) => values.Select((_, i) => Weight(vector, i)).ToArray())], Scalars);

    private double Weight(int vector, int feature) => Stored[vector][feature] * vector switch { 0 => Scales.Weights, 1 => Scales.Auxiliary, _ => 1 };

    private ImmutableArray<double> WeightVector(int vector) => Vector(vector < Stored.Length && VectorFields[vector].IsTrace ? Stored.Length : vector);

    private ImmutableArray<double> Vector(int vector)
    {
        if (Diverged)
        {
            throw new DivergedException(Setting);
        }

        if (vector >= Stored.Length)
        {
            return [];
        }

        double[] own = [.. Enumerable.Range(0, FeatureCount).Select(i => Weight(vector, i))];
        double[] weights = [.. own];
        Basis?.Decode(own, weights);
        return [.. weights];
    }
}
