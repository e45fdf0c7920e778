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
        double[][] next = [.. Enumerable.Range(0, problem.StateCount).Select(_ => new double[problem.FeatureCount])];
        foreach ((int state, int to, double chance) in problem.Chain.Transitions.Entries)
        {
            TensorPrimitives.MultiplyAdd(problem.FeatureRows[to], problem.Discount * chance, next[state], next[state]);
        }

        Matrix weighted = features.Transpose().ScaleColumns(state => problem.Distribution[state]);
        Matrix gram = weighted.Times(features);
        Matrix cross = weighted.Times(Matrix.Build.DenseOfRowArrays(next));
        return new(gram, gram, cross, weighted * problem.Chain.Rewards.AsColumn());
    }

    /// <summary>The mean of uφφᵀ.</summary>
    public Matrix Own(Importance importance) => importance == Importance.Next ? Gram : WeightedGram;

    /// <summary>M, the mean of φ(gφ′ − uφ)ᵀ.</summary>
    public Matrix Interaction(Importance importance) => Cross - Own(importance);
}
