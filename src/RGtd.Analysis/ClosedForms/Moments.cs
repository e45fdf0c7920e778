using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>The means that decide every closed form and every rule's expected update.</summary>
/// <param name="Gram">B, the mean of φφᵀ.</param>
/// <param name="WeightedGram">The mean of ρφφᵀ, which in a model is B.</param>
/// <param name="Cross">The mean of gφφ′ᵀ.</param>
/// <param name="Reward">b, the mean of ρrφ.</param>
internal sealed record Moments(Matrix Gram, Matrix WeightedGram, Matrix Cross, Column Reward)
{
    public static Moments Of(FiniteProblem problem)
    {
        Matrix features = problem.FeatureMatrix.Finite();
        var next = new double[problem.StateCount][];
        for (int s = 0; s < next.Length; s++)
        {
            next[s] = new double[problem.FeatureCount];
            foreach ((int to, double chance) in problem.Chain.Rows[s])
            {
                TensorPrimitives.MultiplyAdd(problem.FeatureRows[to], problem.Discount * chance, next[s], next[s]);
            }
        }

        Matrix weighted = features.Transpose().ScaleColumns(s => problem.Distribution[s]);
        Matrix gram = weighted * features;
        return new(gram, gram, weighted * Matrix.Build.DenseOfRowArrays(next), weighted * Column.Build.Dense(problem.Chain.Rewards));
    }

    /// <summary>The mean of uφφᵀ.</summary>
    public Matrix Own(Importance importance) => importance == Importance.All ? WeightedGram : Gram;

    /// <summary>M, the mean of φ(gφ′ − uφ)ᵀ.</summary>
    public Matrix Interaction(Importance importance) => Cross - Own(importance);
}
