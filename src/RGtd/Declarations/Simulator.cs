namespace RGtd;

/// <summary>Takes one step of the behavior policy. All chance must come from <paramref name="random"/>, and calls may be concurrent.</summary>
public delegate Outcome<TState> StepFunction<TState>(in TState state, Random random);

/// <summary>A problem that is given as code. A <see cref="GtdProblemAttribute"/> type with <c>Start</c> and <c>Step</c> creates one.</summary>
public sealed class Simulator
{
    private readonly Func<Random, Cursor> _begin;

    private Simulator(string name, int featureCount, double discount, Func<Random, Cursor> begin) =>
        (Name, FeatureCount, Discount, _begin) = (name, Guard.FeatureCount(featureCount, Guard.MaxDenseFeatures), Guard.Discount(discount), begin);

    /// <summary>Takes the next step of a trajectory, and says whether it was the first of an episode.</summary>
    internal delegate bool Cursor(Span<double> features, Span<double> nextFeatures, out double reward, out double ratio, out bool terminated);

    /// <summary>The name to show in reports.</summary>
    public string Name { get; }

    /// <summary>The number of features.</summary>
    public int FeatureCount { get; }

    /// <summary>The discount γ.</summary>
    public double Discount { get; }

    /// <summary>Creates a simulator from its three functions.</summary>
    /// <exception cref="ArgumentException">The feature count or the discount is out of range.</exception>
    public static Simulator Create<TState>(
        string name, int featureCount, double discount, FeatureEncoder<TState> encoder, Func<Random, TState> start, StepFunction<TState> step)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(encoder);
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(step);
        return new(name, featureCount, discount, random =>
        {
            TState state = start(random);
            bool isFirst = true;
            return (features, nextFeatures, out reward, out ratio, out terminated) =>
            {
                features.Clear();
                nextFeatures.Clear();
                encoder(in state, features);
                (state, reward, ratio, terminated, bool truncated) = step(in state, random);
                if (!terminated)
                {
                    encoder(in state, nextFeatures);
                }

                Guard.Features(features, featureCount);
                Guard.Features(nextFeatures, featureCount);
                Guard.Outcome(reward, ratio);
                (bool wasFirst, isFirst) = (isFirst, terminated || truncated);
                state = isFirst ? start(random) : state;
                return wasFirst;
            };
        });
    }

    internal Cursor Begin(Random random) => _begin(random);
}
