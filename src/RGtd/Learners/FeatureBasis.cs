using System.Numerics.Tensors;

namespace RGtd;

/// <summary>
/// A change of features W. A learner that has one sees Wᵀφ in place of φ, and its weights z stand for θ = Wz.
/// </summary>
/// <param name="rows">W, as [the user's feature][the learner's feature]. It is square.</param>
internal sealed class FeatureBasis(double[][] rows)
{
    public double[][] Rows => rows;

    /// <summary>Writes Wᵀφ for each of some states, which follow each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Encode(ReadOnlySpan<double> features, Span<double> encoded)
    {
        int count = rows.Length;
        encoded[..features.Length].Clear();
        for (int start = 0; start < features.Length; start += count)
        {
            Span<double> sum = encoded.Slice(start, count);
            for (int i = 0; i < count; i++)
            {
                TensorPrimitives.MultiplyAdd(rows[i], features[start + i], sum, sum);
            }
        }
    }

    /// <summary>Writes θ = Wz.</summary>
    public void Decode(ReadOnlySpan<double> own, Span<double> weights)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            weights[i] = TensorPrimitives.Dot(rows[i], own);
        }
    }
}
