using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using RGtd.CompilerServices;
using RGtd.Kernels;
using RGtd.Simd;

namespace RGtd;

/// <summary>Learns a linear value function from feature vectors. Updates allocate nothing. Not thread-safe.</summary>
public sealed class Learner
{
    private readonly KernelRoutine _routine;
    private readonly AlignedBuffer<double> _state;
    private readonly double[] _backup;
    private readonly double[] _stepSizes = new double[RowTerms.Capacity];
    private readonly RowTerms _terms;
    private readonly int _padded;
    private readonly double _parameter;
    private readonly double _limit;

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
        (_routine, Kernel) = KernelRegistry.Select(Setting.Algorithm.Rule, FeatureCount, KernelShape.OneLearner, options);
        _padded = (FeatureCount + 7) & ~7;
        _state = new(3 * _padded);
        _backup = new double[Setting.Algorithm.Rule.VectorCount * _padded];
        _terms = new(Discount);
        _parameter = Setting.Algorithm.KernelParameter;
        _limit = options.DivergenceLimit;
        if (state.Basis is { } basis)
        {
            _basis = basis;
            _encoder = new(basis, RowTerms.Capacity);
            _decoded = new double[FeatureCount];
        }

        for (int vector = 0; vector < state.Stored.Length; vector++)
        {
            for (int i = 0; i < FeatureCount; i++)
            {
                Vector(vector)[i] = state.Weight(vector, i);
            }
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

            _basis?.Decode(Vector(0), _decoded);
            return _basis is null ? Vector(0) : _decoded;
        }
    }

    private Span<double> Used => _state.Span[.._backup.Length];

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
        if (_encoder is not null)
        {
            Update(new TransitionBatch(features, new(in reward), nextFeatures, new(in ratio), new(in terminated)));
            return;
        }

        if (!Diverged)
        {
            double weightedReward = ratio * reward, discount = terminated ? 0 : ratio * Discount;
            double weight = Setting.Algorithm.Importance == Importance.All ? ratio : 1, stepSize = Setting.StepSize.At(Updates);
            _routine(new KernelCall
            {
                State = ref _state.First,
                Features = ref MemoryMarshal.GetReference(features),
                NextFeatures = ref MemoryMarshal.GetReference(nextFeatures),
                Rewards = ref weightedReward,
                Discounts = ref discount,
                Weights = ref weight,
                StepSizes = ref stepSize,
                Rows = 1,
                Parameter = _parameter,
                StepRatio = Setting.Algorithm.StepRatio,
                FeatureCount = FeatureCount,
            });
            Diverged = !Magnitude.IsAtMost(Used, _limit);
        }

        Updates++;
    }

    /// <summary>Learns from each transition in turn, with the same result as single updates, only faster.</summary>
    /// <exception cref="ArgumentException">A length is wrong, a number is not finite or a ratio is negative. No weight has changed.</exception>
    public void Update(TransitionBatch batch)
    {
        batch.CheckShape(FeatureCount);

        // A NaN or an infinity anywhere in the batch ends up in the weights. So the batch is searched only if they have
        // gone bad, which saves reading it twice, and the old weights are put back if it is to blame.
        Used.CopyTo(_backup);
        for (int start = 0; start < batch.Count && !Diverged; start += RowTerms.Capacity)
        {
            KernelCall call = _encoder is null
                ? _terms.Prepare(in batch, start, FeatureCount)
                : _terms.Prepare(_encoder.Encode(in batch, start), 0, FeatureCount);
            bool constant = Setting.StepSize.IsConstant;
            Setting.StepSize.Fill(Updates + start, _stepSizes.AsSpan(0, constant ? 1 : (int)call.Rows));
            call.State = ref _state.First;
            call.Weights = ref RowTerms.Weights(in batch, start, Setting.Algorithm.Importance);
            call.StepSizes = ref _stepSizes[0];
            call.StepSizeStride = constant ? 0 : 1;
            call.Parameter = _parameter;
            call.StepRatio = Setting.Algorithm.StepRatio;
            _routine(in call);
        }

        if (Diverged || !Magnitude.IsAtMost(Used, _limit))
        {
            _backup.CopyTo(Used);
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
    public LearnerState GetState() => new(
        Setting, FeatureCount, Discount, Updates, [.. Enumerable.Range(0, Diverged ? 0 : Setting.Algorithm.Rule.VectorCount).Select(v => Vector(v).ToArray())])
    { Basis = _basis };

    private Span<double> Vector(int vector) => _state.Span.Slice(vector * _padded, FeatureCount);
}
