namespace RGtd;

/// <summary>
/// A learner whose cost follows the non-zero features and the active entries of its traces, for every built-in rule. A rule
/// that works element by element touches every feature, and costs accordingly. Updates allocate nothing. Not thread-safe.
/// </summary>
public sealed class SparseLearner
{
    private readonly RuleVariant _variant;
    private readonly SparseMemory? _memory;
    private readonly StepColumns _columns = new(capacity: 1, needed: []);
    private readonly bool _needsProbabilities;
    private readonly bool _remembers;
    private readonly Gap _atGap;

    private ulong? _continuation;

    // Only for a rule that touches every feature.
    private readonly Learner? _dense;
    private readonly double[] _features = [];
    private readonly double[] _nextFeatures = [];

    /// <summary>Creates a learner. The options' choice of kernel does not apply.</summary>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public SparseLearner(int featureCount, double discount, Algorithm algorithm, StepSize stepSize, LearnerOptions? options = null)
        : this(LearnerState.Initial(new(algorithm, stepSize), featureCount, discount, options, Guard.MaxSparseFeatures), options)
    {
    }

    private SparseLearner(LearnerState state, LearnerOptions? options)
    {
        Setting = state.Setting;
        FeatureCount = state.FeatureCount;
        Discount = state.Discount;
        Updates = state.Updates;
        Diverged = state.Diverged;

        RuleVariant variant = Setting.Algorithm.Precision == Precision.Double ? Setting.Algorithm.Variant : throw Guard.NeedsLanes();
        _variant = variant;
        _needsProbabilities = variant.NeedsProbabilities;
        _remembers = variant.Remembers;
        _continuation = state.Continuation;
        options ??= LearnerOptions.Default;
        _atGap = options.AtGap;

        if (variant.Shape.HasSparseForm)
        {
            _memory = new(state, options.DivergenceLimit);
            return;
        }

        _dense = Learner.Resume(state, options with { Kernel = KernelChoice.Auto });
        _features = new double[FeatureCount];
        _nextFeatures = new double[FeatureCount];
    }

    /// <inheritdoc cref="Learner.Setting"/>
    public Setting Setting { get; }

    /// <inheritdoc cref="Learner.FeatureCount"/>
    public int FeatureCount { get; }

    /// <inheritdoc cref="Learner.Discount"/>
    public double Discount { get; }

    /// <inheritdoc cref="Learner.Updates"/>
    public long Updates { get; private set; }

    /// <inheritdoc cref="Learner.Diverged"/>
    public bool Diverged { get; private set; }

    /// <summary>Goes on from a snapshot. The result equals an unbroken run to the bit.</summary>
    /// <remarks>Whitened features are dense, so a snapshot that was learned in them goes on in the plain ones.</remarks>
    public static SparseLearner Resume(LearnerState state, LearnerOptions? options = null) =>
        new((state ?? throw new ArgumentNullException(nameof(state))).Decoded(), options);

    /// <summary>Learns from one transition.</summary>
    /// <param name="features">φ, the features of the state.</param>
    /// <param name="reward">The reward.</param>
    /// <param name="nextFeatures">φ′, the features of the next state.</param>
    /// <param name="ratio">The importance ratio π(a|s)/β(a|s); 1 for on-policy data.</param>
    /// <param name="terminated">Whether the next state is terminal. A time limit is not termination.</param>
    /// <exception cref="ArgumentException">An index is out of range, a number is not finite or the ratio is negative. No weight has changed.</exception>
    public void Update(SparseFeatures features, double reward, SparseFeatures nextFeatures, double ratio = 1, bool terminated = false) =>
        Update(features, reward, nextFeatures, new StepDetails { Ratio = ratio, Terminated = terminated });

    /// <inheritdoc cref="Learner.Update(ReadOnlySpan{double}, double, ReadOnlySpan{double}, in StepDetails)"/>
    public void Update(SparseFeatures features, double reward, SparseFeatures nextFeatures, in StepDetails details)
    {
        features.Check(FeatureCount, nameof(features));
        nextFeatures.Check(FeatureCount, nameof(nextFeatures));
        double ratio = details.CheckedRatio(reward);
        if (_needsProbabilities && details.TargetProbability is null)
        {
            throw Guard.NeedsProbabilities(Setting.Algorithm);
        }

        if (_dense is not null)
        {
            features.CopyTo(_features);
            nextFeatures.CopyTo(_nextFeatures);
            _dense.Update(_features, reward, _nextFeatures, in details);
            Diverged = _dense.Diverged;
        }
        else if (!Diverged)
        {
            FillColumns(reward, ratio, in details);
            Apply(features, nextFeatures, ends: details.Terminated || details.Truncated);
        }

        Updates++;
    }

    /// <inheritdoc cref="Learner.EndTrajectory"/>
    public void EndTrajectory()
    {
        _continuation = null;
        _dense?.EndTrajectory();
    }

    /// <summary>The value φ·θ of a state.</summary>
    /// <exception cref="ArgumentException">An index is out of range or a value is not finite.</exception>
    /// <exception cref="DivergedException">The learner has diverged.</exception>
    public double Value(SparseFeatures features)
    {
        features.Check(FeatureCount, nameof(features));
        if (_dense is not null)
        {
            features.CopyTo(_features);
            return _dense.Value(_features);
        }

        return Diverged ? throw new DivergedException(Setting) : _memory!.Dot(features, 0);
    }

    /// <inheritdoc cref="Learner.GetState"/>
    public LearnerState GetState() => _dense?.GetState() ?? new(Setting, FeatureCount, Discount, Updates, Diverged ? FieldValues.None : _memory!.Fields)
    {
        Scales = Diverged ? (1, 1) : _memory!.Scales,
        Continuation = _continuation,
    };

    private void FillColumns(double reward, double ratio, in StepDetails details)
    {
        var step = new DrawnStep
        {
            Reward = reward,
            Ratio = ratio,
            TargetProbability = details.TargetProbability ?? 0,
            BehaviorProbability = details.BehaviorProbability ?? 0,
            Terminated = details.Terminated,
            Truncated = details.Truncated,
        };
        _columns.Write(index: 0, in step, Discount, Updates);
    }

    private void Apply(in SparseFeatures features, in SparseFeatures nextFeatures, bool ends)
    {
        SparseMemory memory = _memory!;
        memory.Prefetch(features.Indices);
        memory.Prefetch(nextFeatures.Indices);
        if (_remembers)
        {
            bool isGap = _continuation is not null && _atGap != Gap.Carry && _continuation != FeatureHash.Of(features);
            if (isGap && _atGap == Gap.Refuse)
            {
                throw Guard.UnmarkedGap(Updates);
            }

            _columns.At(StepColumn.First) = _continuation is null || isGap ? 1 : 0;
            _continuation = ends ? null : FeatureHash.Of(nextFeatures);
        }

        double stepSize = Setting.StepSize.At(Updates);
        _variant.Apply(new(memory, features, nextFeatures, _columns) { StepSize = stepSize });
        memory.Prune();
        Diverged = !memory.IsWithin || !Magnitude.IsFinite(memory.Scalars);
    }
}
