using System.Numerics;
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
        RuleProbe probe = ProbeOf(algorithm) ?? throw new NotSupportedException(
            $"The expected update of {algorithm} is not known: that takes a linear rule without traces which names "
            + "its fixed point.");
        _featureCount = form.FeatureCount;
        (_matrix, _drive) = probe.Expected(form.Moments);
        _modes = new(() => Modes(form.Spectrum.Whitening.Transform.Orthonormal(), probe.Vectors));
    }

    /// <summary>
    /// The rate at which the slowest mode of the values dies out, per unit of summed step size. It is 0 where the fixed
    /// point is not unique, and negative where the algorithm diverges however small its steps.
    /// </summary>
    public double ConvergenceRate => _modes.Value.Min(mode => -mode.Real) + 0.0;

    /// <summary>
    /// The step size up to which <see cref="Iterate"/> is stable; 0 if none is. Sampled updates are noisy, and need a
    /// smaller one.
    /// </summary>
    public double LargestStableStepSize => _modes.Value.Min(LargestStepFor);

    /// <summary>The expected update per unit of step size, Az + y.</summary>
    /// <exception cref="ArgumentException">The length is wrong or a number is not finite.</exception>
    public ImmutableArray<double> ExpectedUpdate(ReadOnlySpan<double> state)
    {
        Column z = state.ToColumn(_drive.Count, nameof(state));
        return ((_matrix * z) + _drive).ToImmutable();
    }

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

        double scale = Math.Max(1, Math.Max(state.InfinityNorm(), _drive.InfinityNorm()));
        double limit = LearnerOptions.Default.DivergenceLimit * scale;
        for (long k = 0; k < steps; k++)
        {
            state += stepSize.At(k) * ((_matrix * state) + _drive);
            if (!Magnitude.IsAtMost(state.AsArray(), limit))
            {
                string advice = Invariant($"It is stable for step sizes under {LargestStableStepSize:G3}.");
                throw new ArithmeticException(Invariant($"The iteration diverged at update {k}. {advice}"));
            }
        }

        return state.SubVector(0, _featureCount).ToImmutable();
    }

    /// <summary>Whether the rule is linear, and remembers nothing but weights.</summary>
    internal static bool Exist(Algorithm algorithm) => ProbeOf(algorithm) is not null;

    private static RuleProbe? ProbeOf(Algorithm algorithm) =>
        algorithm.Rule.IsAbsent || TraceScheme.Of(algorithm) != TraceScheme.WithoutTraces
            ? null
            : RuleProbe.Of(algorithm);

    /// <summary>The α up to which |1 + α·mode| stays under 1.</summary>
    private static double LargestStepFor(Complex mode) =>
        mode == 0 ? double.PositiveInfinity : Math.Max(0, -2 * mode.Real / mode.Magnitude / mode.Magnitude);

    /// <summary>The eigenvalues of A on the range of B, with real parts at the level of rounding set to 0.</summary>
    private Complex[] Modes(Matrix range, int vectors)
    {
        Matrix basis = Matrix.Build.DenseIdentity(vectors).KroneckerProduct(range);
        Complex[] modes = [.. (basis.TransposeThisAndMultiply(_matrix) * basis).Finite().Evd().EigenValues];
        double rounding = 1e-14 * modes.Max(mode => mode.Magnitude);
        Complex Cleaned(Complex mode) => Math.Abs(mode.Real) <= rounding ? new Complex(0, mode.Imaginary) : mode;
        return Array.ConvertAll(modes, mode => mode.Magnitude <= rounding ? 0 : Cleaned(mode));
    }
}
