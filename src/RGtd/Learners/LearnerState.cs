using System.Numerics.Tensors;

namespace RGtd;

/// <summary>A snapshot of a learner: enough to predict values, and to go on learning exactly where it stood.</summary>
public sealed class LearnerState
{
    private ImmutableArray<double> _scaledWeights;

    internal LearnerState(Setting setting, int featureCount, double discount, long updates, double[][] stored, (double Weights, double Auxiliary)? scales = null) =>
        (Setting, FeatureCount, Discount, Updates, Stored, Scales) = (setting, featureCount, discount, updates, stored, scales ?? (1, 1));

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

    /// <summary>h, which the paper calls λ in R-GTD; empty for TD.</summary>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public ImmutableArray<double> AuxiliaryWeights => Vector(1);

    /// <summary>R-GTD's w; empty for the other rules.</summary>
    /// <exception cref="DivergedException">The learner had diverged.</exception>
    public ImmutableArray<double> SlackWeights => Vector(2);

    /// <summary>Those of θ, h and w that the rule has, before <see cref="Scales"/>; none after divergence.</summary>
    internal double[][] Stored { get; }

    /// <summary>The factors in which a sparse learner gathers the decay of θ and h; otherwise 1.</summary>
    internal (double Weights, double Auxiliary) Scales { get; }

    /// <summary>The features in which it learns, and in which <see cref="Stored"/> is; null for the user's own.</summary>
    internal FeatureBasis? Basis { get; init; }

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
        ImmutableArray<double> weights = Weights;
        double sum = 0;
        for (int i = 0; i < features.Indices.Length; i++)
        {
            sum += features[i] * weights[features.Indices[i]];
        }

        return sum;
    }

    internal static LearnerState Initial(Setting setting, int featureCount, double discount, LearnerOptions? options, int mostFeatures = Guard.MaxDenseFeatures)
    {
        ArgumentNullException.ThrowIfNull(setting);
        ArgumentNullException.ThrowIfNull(setting.Algorithm, "algorithm");
        ArgumentNullException.ThrowIfNull(setting.StepSize, "stepSize");
        Guard.FeatureCount(featureCount, mostFeatures);
        double[][] stored = [.. Enumerable.Range(0, setting.Algorithm.Rule.VectorCount).Select(_ => new double[featureCount])];
        if (options?.InitialWeights is { } initial)
        {
            stored[0] = [.. initial];
            Guard.Features(stored[0], featureCount, nameof(options.InitialWeights));
        }

        return new(setting, featureCount, Guard.Discount(discount), 0, stored);
    }

    internal LearnerState AsDiverged() => new(Setting, FeatureCount, Discount, Updates, []) { Basis = Basis };

    /// <summary>The same stored numbers, taken to be in another basis.</summary>
    internal LearnerState In(FeatureBasis? basis) =>
        new(Setting, FeatureCount, Discount, Updates, Stored, Scales) { Basis = basis };

    /// <summary>The same values, stored in the user's features.</summary>
    internal LearnerState Decoded() => Basis is null
        ? this
        : new(Setting, FeatureCount, Discount, Updates, [.. Stored.Select((_, vector) => Vector(vector).ToArray())]);

    internal double Weight(int vector, int feature) => Stored[vector][feature] * vector switch { 0 => Scales.Weights, 1 => Scales.Auxiliary, _ => 1 };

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
