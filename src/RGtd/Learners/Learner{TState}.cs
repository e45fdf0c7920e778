namespace RGtd;

/// <summary>Writes the features of a state. The span arrives filled with zeros.</summary>
public delegate void FeatureEncoder<TState>(in TState state, Span<double> features);

/// <summary>A learner that takes states and encodes them itself. A <see cref="GtdProblemAttribute"/> type creates one.</summary>
/// <param name="learner">The learner to feed.</param>
/// <param name="encoder">Turns a state into its features.</param>
public sealed class Learner<TState>(Learner learner, FeatureEncoder<TState> encoder)
{
    private readonly FeatureEncoder<TState> _encoder = encoder ?? throw new ArgumentNullException(nameof(encoder));
    private readonly double[] _features = new double[(learner ?? throw new ArgumentNullException(nameof(learner))).FeatureCount];
    private readonly double[] _nextFeatures = new double[learner.FeatureCount];

    /// <inheritdoc cref="Learner.Kernel"/>
    public KernelInfo Kernel => learner.Kernel;

    /// <inheritdoc cref="Learner.Updates"/>
    public long Updates => learner.Updates;

    /// <inheritdoc cref="Learner.Diverged"/>
    public bool Diverged => learner.Diverged;

    /// <inheritdoc cref="Learner.Weights"/>
    public ReadOnlySpan<double> Weights => learner.Weights;

    /// <summary>Learns from one transition.</summary>
    /// <param name="state">The state.</param>
    /// <param name="reward">The reward.</param>
    /// <param name="next">The next state. It is not encoded if it is terminal.</param>
    /// <param name="ratio">The importance ratio π(a|s)/β(a|s); 1 for on-policy data.</param>
    /// <param name="terminated">Whether the next state is terminal. A time limit is not termination.</param>
    /// <exception cref="ArgumentException">A number is not finite or the ratio is negative. No weight has changed.</exception>
    public void Update(in TState state, double reward, in TState next, double ratio = 1, bool terminated = false)
    {
        learner.Update(Encode(in state), reward, EncodeNext(in next, terminated), ratio, terminated);
    }

    /// <summary>Learns from one transition, with what rules that have traces may need to know of it.</summary>
    /// <param name="state">The state.</param>
    /// <param name="reward">The reward.</param>
    /// <param name="next">The next state. It is not encoded if it is terminal.</param>
    /// <param name="details">The ratio or the probabilities, and how the episode ends.</param>
    /// <exception cref="ArgumentException">A number is out of range or missing. No weight has changed.</exception>
    public void Update(in TState state, double reward, in TState next, in StepDetails details) =>
        learner.Update(Encode(in state), reward, EncodeNext(in next, details.Terminated), in details);

    /// <inheritdoc cref="Learner.EndTrajectory"/>
    public void EndTrajectory() => learner.EndTrajectory();

    /// <summary>The learned value of a state.</summary>
    /// <exception cref="DivergedException">The learner has diverged.</exception>
    public double Value(in TState state) => learner.Value(Encode(in state));

    /// <inheritdoc cref="Learner.GetState"/>
    public LearnerState GetState() => learner.GetState();

    private double[] EncodeNext(in TState next, bool terminated)
    {
        _nextFeatures.AsSpan().Clear();
        if (!terminated)
        {
            _encoder(in next, _nextFeatures);
        }

        return _nextFeatures;
    }

    private double[] Encode(in TState state)
    {
        _features.AsSpan().Clear();
        _encoder(in state, _features);
        return _features;
    }
}
