using System.Numerics.Tensors;

namespace RGtd;

/// <summary>Learns a linear value function from feature vectors. Updates allocate nothing. Not thread-safe.</summary>
public sealed class Learner
{
    private readonly LaneBank _bank;
    private readonly AlignedBuffer<double> _memory;
    private readonly int _firstLearned;
    private readonly BatchReader _reader;
    private readonly SingleStep _single = new();
    private readonly double[] _backup;
    private readonly double[] _stepSizes = new double[BatchReader.Capacity];
    private readonly double _limit;

    // The numbers of a single transition; null if it must go the way of a batch.
    private readonly StepColumns? _direct;

    // Whether any number of a batch that is not finite is sure to reach the weights.
    private readonly bool _exposesBadInput;

    // Only for a learner that goes on from one that learned in whitened features.
    private readonly FeatureBasis? _basis;
    private readonly BatchEncoder? _encoder;
    private readonly double[] _decoded = [];

    /// <summary>Creates a learner.</summary>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    /// <exception cref="NotSupportedException">The options insist on a specialized kernel, and there is none.</exception>
    public Learner(int featureCount, double discount, Algorithm algorithm, StepSize stepSize, LearnerOptions? options = null)
        : this(LearnerState.Initial(new(algorithm, stepSize), featureCount, discount, options), options)
    {
    }

    private Learner(LearnerState state, LearnerOptions? options)
    {
        options ??= LearnerOptions.Default;
        (Setting, FeatureCount, Discount, Updates, Diverged) = (state.Setting, state.FeatureCount, state.Discount, state.Updates, state.Diverged);
        Algorithm algorithm = Setting.Algorithm;
        KernelPlan plan = KernelPlanner.Plan(new(algorithm, FeatureCount, KernelShape.OneLearner, options));
        Kernel = plan.Info;
        _bank = plan.CreateBank(learners: 1);
        _bank.Load(lane: 0, algorithm, state.Unscaled());
        _memory = _bank.Store.Numbers.Doubles;
        _firstLearned = _bank.Store.Layout.Terms * _bank.Width;
        _reader = new([state], options);
        _backup = new double[Memory.Length];
        _limit = options.DivergenceLimit;

        bool isCompiled = plan.Loop != KernelLoop.Written;
        bool needsBatch = state.Basis is not null || algorithm.Variant.Remembers || algorithm.Variant.NeedsProbabilities;
        _direct = isCompiled && !needsBatch ? new(capacity: 1, needed: []) : null;
        _exposesBadInput = isCompiled && algorithm.Variant.Shape.ExposesBadInput;
        if (state.Basis is { } basis)
        {
            _basis = basis;
            _encoder = new(basis, BatchReader.Capacity);
            _decoded = new double[FeatureCount];
        }
    }

    /// <summary>The algorithm and the step size.</summary>
    public Setting Setting { get; }

    /// <summary>The number of features.</summary>
    public int FeatureCount { get; }

    /// <summary>The discount γ.</summary>
    public double Discount { get; }

    /// <summary>The kernel that was chosen.</summary>
    public KernelInfo Kernel { get; }

    /// <summary>The number of transitions seen, which is the k of the next step size.</summary>
    public long Updates { get; private set; }

    /// <summary>Whether a weight has passed <see cref="LearnerOptions.DivergenceLimit"/>. Later transitions are only checked and counted.</summary>
    public bool Diverged { get; private set; }

    /// <summary>A view of θ, valid until the next update.</summary>
    /// <exception cref="DivergedException">The learner has diverged.</exception>
    public ReadOnlySpan<double> Weights
    {
        get
        {
            if (Diverged)
            {
                throw new DivergedException(Setting);
            }

            _basis?.Decode(OwnWeights, _decoded);
            return _basis is null ? OwnWeights : _decoded;
        }
    }

    /// <summary>All that it has learned.</summary>
    private Span<double> Memory => _memory.Span[_firstLearned..];

    private ReadOnlySpan<double> OwnWeights =>
        _memory.Span.Slice(_bank.Store.Layout.Starts[0] * _bank.Width, FeatureCount);

    private bool IsPastTheLimit
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !Magnitude.IsAtMost(Memory, _limit) && _bank.HasDiverged(lane: 0, _limit);
    }

    /// <summary>Goes on from a snapshot. On the same kernel, the result equals an unbroken run to the bit.</summary>
    public static Learner Resume(LearnerState state, LearnerOptions? options = null) => new(state ?? throw new ArgumentNullException(nameof(state)), options);

    /// <summary>Learns from one transition.</summary>
    /// <param name="features">φ, the features of the state.</param>
    /// <param name="reward">The reward.</param>
    /// <param name="nextFeatures">φ′, the features of the next state.</param>
    /// <param name="ratio">The importance ratio π(a|s)/β(a|s); 1 for on-policy data.</param>
    /// <param name="terminated">Whether the next state is terminal. A time limit is not termination.</param>
    /// <exception cref="ArgumentException">A length is wrong, a number is not finite or the ratio is negative. No weight has changed.</exception>
    public void Update(ReadOnlySpan<double> features, double reward, ReadOnlySpan<double> nextFeatures, double ratio = 1, bool terminated = false)
    {
        Guard.Features(features, FeatureCount);
        Guard.Features(nextFeatures, FeatureCount);
        Guard.Outcome(reward, ratio);
        if (_direct is null)
        {
            UpdateAsBatch(features, reward, nextFeatures, ratio, terminated);
            return;
        }

        if (!Diverged)
        {
            var step = new DrawnStep { Reward = reward, Ratio = ratio, Terminated = terminated };
            _direct.Write(index: 0, in step, Discount, Updates);
            double stepSize = Setting.StepSize.At(Updates);
            _bank.Run(new(features, nextFeatures, _direct, count: 1), ref stepSize, stride: 0);
            Diverged = IsPastTheLimit;
        }

        Updates++;
    }

    /// <summary>Learns from one transition, with what rules that have traces may need to know of it.</summary>
    /// <param name="features">φ, the features of the state.</param>
    /// <param name="reward">The reward.</param>
    /// <param name="nextFeatures">φ′, the features of the next state.</param>
    /// <param name="details">The ratio or the probabilities, and how the episode ends.</param>
    /// <exception cref="ArgumentException">A length is wrong, or a number is out of range or missing. No weight has changed.</exception>
    public void Update(ReadOnlySpan<double> features, double reward, ReadOnlySpan<double> nextFeatures, in StepDetails details) =>
        Update(_single.AsBatch(features, reward, nextFeatures, in details));

    /// <summary>
    /// Says that the next transition starts a trajectory, so that traces are cleared. One also starts after a termination or
    /// a truncation. For any other break, see <see cref="LearnerOptions.AtGap"/>.
    /// </summary>
    public void EndTrajectory() => _reader.Continuation = null;

    /// <summary>Learns from each transition in turn, with the same result as single updates, only faster.</summary>
    /// <exception cref="ArgumentException">A length is wrong, a number is not finite or a ratio is negative. No weight has changed.</exception>
    public void Update(TransitionBatch batch)
    {
        _reader.Check(in batch);
        if (!Diverged)
        {
            _reader.CheckGaps(in batch, Updates);
        }


        // With most rules, a NaN or an infinity anywhere in the batch ends up in the weights. So the batch is
        // searched only if they have gone bad, which saves reading it twice, and the old weights are put back if it is
        // to blame.
        if (!_exposesBadInput)
        {
            batch.CheckFinite(FeatureCount);
        }

        Memory.CopyTo(_backup);
        ulong? continuation = _reader.Continuation;

        int stride = Setting.StepSize.IsConstant ? 0 : 1;
        for (int start = 0; start < batch.Count && !Diverged; start += BatchReader.Capacity)
        {
            StepRows rows = _reader.Read(in batch, start, Updates + start);
            Setting.StepSize.Fill(Updates + start, _stepSizes.AsSpan(0, stride == 0 ? 1 : rows.Count));
            _bank.Run(_encoder is null ? rows : _encoder.Encode(in rows), ref _stepSizes[0], stride);
        }

        if (Diverged || IsPastTheLimit)
        {
            _backup.CopyTo(Memory);
            _reader.Continuation = continuation;

            batch.CheckFinite(FeatureCount);
            Diverged = true;
        }

        Updates += batch.Count;
    }

    /// <summary>The value φ·θ of a state.</summary>
    /// <exception cref="ArgumentException">The length is wrong or a feature is not finite.</exception>
    /// <exception cref="DivergedException">The learner has diverged.</exception>
    public double Value(ReadOnlySpan<double> features)
    {
        Guard.Features(features, FeatureCount);
        return TensorPrimitives.Dot(features, Weights);
    }

    /// <summary>A copy of the weights and settings.</summary>
    public LearnerState GetState() => new(Setting, FeatureCount, Discount, Updates, Diverged ? FieldValues.None : _bank.Read(lane: 0))
    {
        Basis = _basis,
        Continuation = _reader.Continuation,
    };

    /// <summary>Inlined, its batch would have to be cleared in every single update.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void UpdateAsBatch(
        ReadOnlySpan<double> features, double reward, ReadOnlySpan<double> next, double ratio, bool terminated) =>
        Update(new TransitionBatch(features, new(in reward), next, new(in ratio), new(in terminated)));
}
