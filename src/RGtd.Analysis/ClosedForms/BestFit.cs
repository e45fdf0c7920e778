namespace RGtd.Analysis;

/// <summary>The best that the features can do for a problem's true values V.</summary>
/// <param name="Weights">θ* = B⁻¹ΦᵀDV.</param>
/// <param name="ValueError">‖Φθ − V‖_D as a function of θ. Its floor is the error of θ*.</param>
internal sealed record BestFit(Column Weights, AffineNorm ValueError)
{
    /// <summary>Null where the true values are not defined.</summary>
    public static BestFit? Of(FiniteProblem problem, ClosedForm form)
    {
        if (problem.Values.IsEmpty)
        {
            return null;
        }

        Column values = Column.Build.DenseOfEnumerable(problem.Values);
        Column stateWeights = Column.Build.DenseOfEnumerable(problem.Distribution);
        Column correlations = problem.FeatureMatrix.TransposeThisAndMultiply(stateWeights.PointwiseMultiply(values));
        Column coordinates = form.Spectrum.Right.TransposeThisAndMultiply(correlations);
        Column weights = form.Spectrum.Right * coordinates;

        Column misses = (problem.FeatureMatrix * weights) - values;
        double leastError = misses.PointwiseMultiply(stateWeights.PointwiseSqrt()).L2Norm();
        return new(weights, new(form.Spectrum.Coordinates, coordinates, leastError));
    }
}
