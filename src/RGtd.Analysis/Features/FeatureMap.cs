namespace RGtd.Analysis;

/// <summary>Makes a state's features from what it had before.</summary>
internal delegate void FeatureTransform(ReadOnlySpan<double> given, Span<double> features);

/// <summary>φ, as the run of its features outside of which all are 0.</summary>
internal readonly ref struct FeatureRun(int first, ReadOnlySpan<double> values)
{
    public int First { get; } = first;

    public ReadOnlySpan<double> Values { get; } = values;

    /// <summary>The same run of a vector that has a place for every feature.</summary>
    public Span<double> Within(Span<double> all) => all.Slice(First, Values.Length);

    public void AddTo(Span<double> sum, double times) =>
        TensorPrimitives.MultiplyAdd(Values, times, Within(sum), Within(sum));
}

/// <summary>
/// The map from the state of a step to its features φ. States are described by columns (<see cref="ColumnFeatures"/>),
/// or have numbers (<see cref="OneHotFeatures"/>, <see cref="TableFeatures"/>). A map knows no file and no policy.
/// </summary>
internal abstract class FeatureMap(int count)
{
    /// <summary>The number of features.</summary>
    public int Count => count;

    /// <summary>Whether each state is its own feature, so that the sums are those of a Markov chain.</summary>
    public virtual bool IsOneHot => false;

    /// <summary>Appends a feature that is always 1.</summary>
    public FeatureMap WithConstant() => Then(count + 1, (given, features) =>
    {
        given.CopyTo(features);
        features[^1] = 1;
    });

    /// <summary>The map that goes on to transform these features into some number of others.</summary>
    public abstract FeatureMap Then(int newCount, FeatureTransform transform);

    /// <summary>Does the work for a batch that <see cref="Here"/> and <see cref="Next"/> rely on.</summary>
    public virtual void Apply(StepBatch batch)
    {
    }

    /// <summary>φ of a step.</summary>
    public abstract FeatureRun Here(StepBatch batch, int row);

    /// <summary>φ′ of a step. It has no meaning after termination.</summary>
    public abstract FeatureRun Next(StepBatch batch, int row);

    /// <summary>Every φ and φ′ of a batch in full. They may be written to what an earlier call returned.</summary>
    public abstract RowPairs LayOut(StepBatch batch, RowPairs? earlier);
}
