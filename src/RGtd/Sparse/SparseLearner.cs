using System.Runtime.CompilerServices;
using RGtd.CompilerServices;
using RGtd.Rules;
using RGtd.Simd;

namespace RGtd;

/// <summary>
/// A learner whose cost follows the non-zero features, for every rule. Updates allocate nothing. Not thread-safe.
/// </summary>
public sealed class SparseLearner
{
    // Ridge and TDRC shrink every weight in every update. That is gathered in one factor per vector, and multiplied in
    // only when the factor is about to leave the range of a double.
    private const double SmallestScale = 1e-100;

    private readonly AlignedBuffer<Cell> _cells;
    private readonly double _parameter;
    private readonly double _limit;
    private double _scale;
    private double _auxiliaryScale;

    /// <summary>Creates a learner. The options' choice of kernel does not apply.</summary>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public SparseLearner(int featureCount, double discount, Algorithm algorithm, StepSize stepSize, LearnerOptions? options = null)
        : this(LearnerState.Initial(new(algorithm, stepSize), featureCount, discount, options, Guard.MaxSparseFeatures), options)
    {
    }

    private SparseLearner(LearnerState state, LearnerOptions? options)
    {
        (Setting, Discount, Updates, Diverged) = (state.Setting, state.Discount, state.Updates, state.Diverged);
        (_scale, _auxiliaryScale) = state.Scales;
        _parameter = Setting.Algorithm.KernelParameter;
        _limit = (options ?? LearnerOptions.Default).DivergenceLimit;
        _cells = new(FeatureCount = state.FeatureCount);
        for (int vector = 0; vector < state.Stored.Length; vector++)
        {
            for (int i = 0; i < FeatureCount; i++)
            {
                _cells.Span[i][vector] = state.Stored[vector][i];
            }
        }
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
    public void Update(SparseFeatures features, double reward, SparseFeatures nextFeatures, double ratio = 1, bool terminated = false)
    {
        features.Check(FeatureCount, nameof(features));
        nextFeatures.Check(FeatureCount, nameof(nextFeatures));
        Guard.Outcome(reward, ratio);
        if (!Diverged)
        {
            Prefetch(features.Indices);
            Prefetch(nextFeatures.Indices);
            Algorithm algorithm = Setting.Algorithm;
            (double value, double auxiliary, double slack) = Dots(features);
            var sample = new Sample<Scalar>
            {
                Value = value,
                NextValue = Dots(nextFeatures).Value,
                Auxiliary = auxiliary,
                Slack = slack,
                Reward = ratio * reward,
                Discount = terminated ? 0 : ratio * Discount,
                Weight = algorithm.Importance == Importance.All ? ratio : 1,
                Parameter = _parameter,
            };
            KernelStep<Scalar> step = KernelMath.Scale(algorithm.Rule.Direction(in sample), Setting.StepSize.At(Updates), algorithm.StepRatio);
            bool within = Decay(ref _scale, step.Keep.Value, 0) & Decay(ref _auxiliaryScale, step.KeepAuxiliary.Value, 1);
            within &= Add(nextFeatures, step.NextFeatures.Value, 0, 0);
            Diverged = !(within & Add(features, step.Features.Value, step.Auxiliary.Value, step.Slack.Value));
        }

        Updates++;
    }

    /// <summary>The value φ·θ of a state.</summary>
    /// <exception cref="ArgumentException">An index is out of range or a value is not finite.</exception>
    /// <exception cref="DivergedException">The learner has diverged.</exception>
    public double Value(SparseFeatures features)
    {
        features.Check(FeatureCount, nameof(features));
        return Diverged ? throw new DivergedException(Setting) : Dots(features).Value;
    }

    /// <inheritdoc cref="Learner.GetState"/>
    public LearnerState GetState() => new(
        Setting, FeatureCount, Discount, Updates,
        [.. Enumerable.Range(0, Diverged ? 0 : Setting.Algorithm.Rule.VectorCount).Select(vector => Enumerable.Range(0, FeatureCount).Select(i => _cells.Span[i][vector]).ToArray())],
        Diverged ? null : (_scale, _auxiliaryScale));

    // The cells lie scattered over far more than the caches hold. Asked for together, their misses overlap.
    private void Prefetch(ReadOnlySpan<int> indices)
    {
        ref double first = ref _cells.First[0];
        foreach (int index in indices)
        {
            KernelMath.Prefetch(ref first, (nint)4 * index);
        }
    }

    private (double Value, double Auxiliary, double Slack) Dots(in SparseFeatures features)
    {
        Span<Cell> cells = _cells.Span;
        double value = 0, auxiliary = 0, slack = 0;
        for (int i = 0; i < features.Indices.Length; i++)
        {
            ref Cell cell = ref cells[features.Indices[i]];
            double feature = features[i];
            value += feature * cell[0];
            auxiliary += feature * cell[1];
            slack += feature * cell[2];
        }

        return (value * _scale, auxiliary * _auxiliaryScale, slack);
    }

    private bool Add(in SparseFeatures features, double toWeights, double toAuxiliary, double toSlack)
    {
        Span<Cell> cells = _cells.Span;
        toWeights /= _scale;
        toAuxiliary /= _auxiliaryScale;
        bool within = true;
        for (int i = 0; i < features.Indices.Length; i++)
        {
            ref Cell cell = ref cells[features.Indices[i]];
            double feature = features[i];
            within &= (Math.Abs((cell[0] += toWeights * feature) * _scale) <= _limit)
                & (Math.Abs((cell[1] += toAuxiliary * feature) * _auxiliaryScale) <= _limit)
                & (Math.Abs(cell[2] += toSlack * feature) <= _limit);
        }

        return within;
    }

    private bool Decay(ref double scale, double keep, int vector)
    {
        scale *= keep;
        bool within = true;
        if (Math.Abs(scale) is not (>= SmallestScale and <= 1))
        {
            foreach (ref Cell cell in _cells.Span)
            {
                within &= Math.Abs(cell[vector] *= scale) <= _limit;
            }

            scale = 1;
        }

        return within;
    }

    /// <summary>A feature's θ, h and w, side by side and padded to half a cache line, so that they cost one cache miss.</summary>
    [InlineArray(4)]
    private struct Cell
    {
        private double _first;
    }
}
