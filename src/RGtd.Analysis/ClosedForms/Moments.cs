namespace RGtd.Analysis;

/// <summary>The means that decide every closed form and every rule's expected update.</summary>
/// <param name="Gram">B, the mean of φφᵀ.</param>
/// <param name="WeightedGram">The mean of ρφφᵀ, which in a model is B.</param>
/// <param name="Cross">The mean of gφφ′ᵀ.</param>
/// <param name="Reward">b, the mean of ρrφ.</param>
internal sealed record Moments(Matrix Gram, Matrix WeightedGram, Matrix Cross, Column Reward)
{
    public static Moments Of(FiniteProblem problem) =>
        Of(problem, problem.Chain.Transitions, problem.Chain.Rewards, traces: null);

    /// <summary>M = Eᵀ(γP − I)Φ and b = EᵀR, where the mean trace E is DΦ if there are no traces.</summary>
    public static Moments Of(FiniteProblem problem, SparseRows moves, double[] rewards, ModelTraces? traces)
    {
        Matrix features = problem.FeatureMatrix.Finite();
        double[][] next = [.. Enumerable.Range(0, problem.StateCount).Select(_ => new double[problem.FeatureCount])];
        foreach ((int state, int to, double chance) in moves.Entries)
        {
            TensorPrimitives.MultiplyAdd(problem.FeatureRows[to], problem.Discount * chance, next[state], next[state]);
        }

        Matrix weighted = features.Transpose().ScaleColumns(state => problem.Distribution[state]);
        Matrix gram = weighted.Times(features);
        Matrix left = traces?.Means ?? weighted;
        Matrix own = traces is null ? gram : left.ScaleColumns(state => traces.Totals[state]).Times(features);
        return new(gram, own, left.Times(Matrix.Build.DenseOfRowArrays(next)), left * rewards.AsColumn());
    }

    /// <summary>The mean of uφφᵀ.</summary>
    public Matrix Own(Importance importance) => importance == Importance.Next ? Gram : WeightedGram;

    /// <summary>M, the mean of φ(gφ′ − uφ)ᵀ.</summary>
    public Matrix Interaction(Importance importance) => Cross - Own(importance);
}

/// <summary>What traces change in the moments of a model.</summary>
/// <param name="Means">Eᵀ, the mean trace in each state, times how often the behavior is there.</param>
/// <param name="Totals">The mean ratio in each state, which is 1 unless ratios are clipped.</param>
internal sealed record ModelTraces(Matrix Means, double[] Totals);
