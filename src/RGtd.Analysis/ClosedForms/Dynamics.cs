using System.Numerics;
using RGtd.Rules;
using RGtd.Simd;

namespace RGtd.Analysis;

/// <summary>
/// An algorithm's expected update, the linear ODE ż = Az + y. The state z is θ, then h and w where the rule has them.
/// </summary>
public sealed class Dynamics
{
    private readonly Matrix _matrix;
    private readonly Column _drive;
    private readonly int _featureCount;
    private readonly Lazy<Complex[]> _modes;

    internal Dynamics(ClosedForm form, Algorithm algorithm)
    {
        int q = _featureCount = form.FeatureCount, vectors = algorithm.Rule.VectorCount;
        Moments moments = form.Moments;
        _matrix = Matrix.Build.Dense(vectors * q, vectors * q);
        _drive = Column.Build.Dense(vectors * q);

        // A rule is linear in its dot products and in g and u, so unit samples reveal its expected update.
        Direction<Scalar> Probe(Sample<Scalar> sample) => algorithm.Rule.Direction(sample with { Parameter = algorithm.KernelParameter });
        static double AlongFeatures(Direction<Scalar> d, int vector) => (vector switch { 0 => d.Features, 1 => d.Auxiliary, _ => d.Slack }).Value;
        Sample<Scalar>[] units = [new() { Value = 1 }, new() { Auxiliary = 1 }, new() { Slack = 1 }];
        for (int to = 0; to < vectors; to++)
        {
            double rate = to == 1 ? algorithm.StepRatio : 1;
            for (int from = 0; from < vectors; from++)
            {
                double plain = AlongFeatures(Probe(units[from]), to), weighted = AlongFeatures(Probe(units[from] with { Weight = 1 }), to) - plain;
                double ahead = from == 0 ? AlongFeatures(Probe(new() { NextValue = 1, Discount = 1 }), to) : 0;
                double behind = to == 0 ? Probe(units[from] with { Discount = 1 }).NextFeatures.Value : 0;
                double decay = from != to ? 0 : to switch { 0 => Probe(default).Decay.Value, 1 => Probe(default).AuxiliaryDecay.Value, _ => 0 };
                _matrix.SetSubMatrix(to * q, from * q, rate * (
                    (plain * moments.Gram) + (weighted * moments.Own(algorithm.Importance)) + (ahead * moments.Cross)
                    + (behind * moments.Cross.Transpose()) - (decay * Matrix.Build.DenseIdentity(q))));
            }

            _drive.SetSubVector(to * q, q, rate * AlongFeatures(Probe(new() { Reward = 1 }), to) * moments.Reward);
        }

        _modes = new(() => Modes(form.Spectrum.Whitening.Transform.Orthonormal(), vectors));
    }

    /// <summary>
    /// The rate at which the slowest mode of the values dies out, per unit of summed step size. It is 0 where the fixed
    /// point is not unique, and negative where the algorithm diverges however small its steps.
    /// </summary>
    public double ConvergenceRate => _modes.Value.Min(mode => -mode.Real) + 0.0;

    /// <summary>
    /// The step size up to which <see cref="Iterate"/> is stable; 0 if none is. Sampled updates are noisy, and need a smaller one.
    /// </summary>
    public double LargestStableStepSize => _modes.Value.Min(mode => mode == 0 ? double.PositiveInfinity : Math.Max(0, -2 * mode.Real / mode.Magnitude / mode.Magnitude));

    /// <summary>The expected update per unit of step size, Az + y.</summary>
    /// <exception cref="ArgumentException">The length is wrong or a number is not finite.</exception>
    public ImmutableArray<double> ExpectedUpdate(ReadOnlySpan<double> state) => ((_matrix * state.ToColumn(_drive.Count, nameof(state))) + _drive).ToImmutable();

    /// <summary>The Euler iteration: learning without noise.</summary>
    /// <param name="stepSize">The step size.</param>
    /// <param name="steps">The number of updates.</param>
    /// <param name="initialWeights">θ at the start; empty for zeros.</param>
    /// <returns>θ after the last update.</returns>
    /// <exception cref="ArithmeticException">The iteration diverged.</exception>
    public ImmutableArray<double> Iterate(StepSize stepSize, long steps, ReadOnlySpan<double> initialWeights = default)
    {
        ArgumentNullException.ThrowIfNull(stepSize);
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        Column state = Column.Build.Dense(_drive.Count);
        if (!initialWeights.IsEmpty)
        {
            state.SetSubVector(0, _featureCount, initialWeights.ToColumn(_featureCount, nameof(initialWeights)));
        }

        double limit = LearnerOptions.Default.DivergenceLimit * Math.Max(1, Math.Max(state.InfinityNorm(), _drive.InfinityNorm()));
        for (long k = 0; k < steps; k++)
        {
            state += stepSize.At(k) * ((_matrix * state) + _drive);
            if (!Magnitude.IsAtMost(state.AsArray(), limit))
            {
                throw new ArithmeticException(Invariant($"The iteration diverged at update {k}. It is stable for step sizes under {LargestStableStepSize:G3}."));
            }
        }

        return state.SubVector(0, _featureCount).ToImmutable();
    }

    /// <summary>The eigenvalues of A on the range of B, with real parts at the level of rounding set to 0.</summary>
    private Complex[] Modes(Matrix range, int vectors)
    {
        Matrix basis = Matrix.Build.DenseIdentity(vectors).KroneckerProduct(range);
        Complex[] modes = [.. (basis.TransposeThisAndMultiply(_matrix) * basis).Finite().Evd().EigenValues];
        double rounding = 1e-14 * modes.Max(mode => mode.Magnitude);
        return Array.ConvertAll(modes, mode => mode.Magnitude <= rounding ? 0 : Math.Abs(mode.Real) <= rounding ? new Complex(0, mode.Imaginary) : mode);
    }
}
