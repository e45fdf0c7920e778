using MathNet.Numerics.LinearAlgebra;

namespace RGtd.Analysis;

/// <summary>A change of features W with WᵀBW = I on the range of B.</summary>
internal sealed class Whitening
{
    // Rounding leaves eigenvalues of about 1e-16 times the largest where the features are exactly dependent.
    private const double DependentBelow = 1e-13;

    public Whitening(Matrix gram)
    {
        // With a unit diagonal, dependence does not hinge on the units of the features.
        int count = gram.Finite().RowCount;
        double[] scale = [.. gram.Diagonal().Select(square => square > 0 ? 1 / Math.Sqrt(square) : 1)];
        var eigen = Matrix.Build.Dense(count, count, (i, j) => (gram[i, j] + gram[j, i]) / 2 * scale[i] * scale[j]).Finite().Evd(Symmetricity.Symmetric);
        double[] values = [.. eigen.EigenValues.Select(value => value.Real)];
        int dependent = values.Count(value => value <= DependentBelow * values[^1]);
        if (dependent == count)
        {
            throw new ArgumentException("Every feature is 0 in every state that has weight, so there is nothing to learn.");
        }

        Matrix vectors = eigen.EigenVectors.MapIndexed((i, _, x) => x * scale[i]);
        NullSpace = vectors.Columns(0, dependent).Orthonormal();
        Transform = vectors.Columns(dependent, count - dependent).ScaleColumns(j => 1 / Math.Sqrt(values[dependent + j]));
        if (dependent > 0)
        {
            // Where dependent features differ in scale by many orders, the projection cancels too many digits to keep the
            // values. Other weights with the right values are then the lesser evil.
            Matrix inert = NullSpace * NullSpace.TransposeThisAndMultiply(Transform);
            Transform = Transform.TransposeThisAndMultiply(gram * inert).FrobeniusNorm() <= 1e-8 ? Transform - inert : Transform;
        }
    }

    /// <summary>W, whose columns lie in the range of B wherever precision allows.</summary>
    public Matrix Transform { get; }

    /// <summary>An orthonormal basis of Null(B): the weights that change no value.</summary>
    public Matrix NullSpace { get; }
}
