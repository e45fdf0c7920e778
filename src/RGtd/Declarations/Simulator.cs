namespace RGtd;

/// <summary>Takes one step of the behavior policy. All chance must come from <paramref name="random"/>, and calls may be concurrent.</summary>
public delegate Outcome<TState> StepFunction<TState>(in TState state, Random random);

/// <summary>A problem that is given as code. A <see cref="GtdProblemAttribute"/> type with <c>Start</c> and <c>Step</c> creates one.</summary>
public sealed class Simulator
{
    private readonly Func<Random, Cursor> _begin;

    private Simulator(string name, int featureCount, double discount, Func<Random, Cursor> begin) =>
        (Name, FeatureCount, Discount, _begin) = (name, Guard.FeatureCount(featureCount, Guard.MaxDenseFeatures), Guard.Discount(discount), begin);

    /// <summary>Takes the next step of a trajectory.</summary>
    internal delegate DrawnStep Cursor(Span<double> features, Span<double> nextFeatures);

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
            return (features, nextFeatures) =>
            {
                features.Clear();
                nextFeatures.Clear();
                encoder(in state, features);
                Outcome<TState> outcome = step(in state, random);
                if (!outcome.Terminated)
                {
                    encoder(outcome.Next, nextFeatures);
                }

                Guard.Features(features, featureCount);
                Guard.Features(nextFeatures, featureCount);
                DrawnStep drawn = Checked(outcome, isFirst);
                isFirst = outcome.Terminated || outcome.Truncated;
                state = isFirst ? start(random) : outcome.Next;
                return drawn;
            };
        });
    }

    internal Cursor Begin(Random random) => _begin(random);

    private static DrawnStep Checked<TState>(in Outcome<TState> outcome, bool isFirst)
    {
        double target = outcome.TargetProbability ?? double.NaN;
        double behavior = outcome.BehaviorProbability ?? double.NaN;
        Guard.Outcome(outcome.Reward, outcome.Ratio);
        if (outcome.TargetProbability is not null || outcome.BehaviorProbability is not null)
        {
            Guard.Probabilities(target, behavior);
            if (Math.Abs((target / behavior) - outcome.Ratio) > 1e-6 * (1 + outcome.Ratio))
            {
                throw new ArgumentException(Invariant($"An outcome's ratio is {outcome.Ratio}, but its probabilities give {target / behavior}."));
            }
        }

        return new(outcome.Reward, outcome.Ratio, target, behavior, outcome.Terminated, outcome.Truncated, isFirst);
    }
}
