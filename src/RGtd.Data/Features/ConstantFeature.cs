namespace RGtd.Data;

/// <summary>
/// Values have a level, which features that cannot add up to a constant must fake. That can put a start value far off, so a
/// log that gives one gets a constant feature.
/// </summary>
internal static class ConstantFeature
{
    public const string Note = "the last feature is a constant (--no-intercept leaves it out)";

    // Features may have been saved in single precision.
    private const double Tolerance = 1e-6;

    public static bool IsAdded(Steps steps, int featureCount, Func<bool> isSpanned) => steps.Options switch
    {
        { Intercept: true } => true,
        { ModelFeatureCount: { } saved } => saved == featureCount + 1,
        _ => !steps.Options.NoIntercept && steps.HasEpisodes && featureCount < Guard.MaxDenseFeatures && !isSpanned(),
    };

    /// <summary>Whether some weights give 1 in every row. They are fitted to a few rows, and tried on all.</summary>
    public static bool IsSpanned(IEnumerable<int> rows, int width, Func<int, int, double> valueAt)
    {
        IEnumerable<int> features = Enumerable.Range(0, width);
        int first = rows.First();
        if (features.Any(i => valueAt(first, i) != 0 && rows.All(row => valueAt(row, i) == valueAt(first, i))))
        {
            return true;
        }

        int stride = Math.Max(1, rows.Count() / (200 + (4 * width)));
        IEnumerable<int> showingEach = features.Select(i => rows.FirstOrDefault(row => valueAt(row, i) != 0, first));
        int[] sample = [.. rows.Where((_, place) => place % stride == 0).Union(showingEach)];
        double[] scales = [.. features.Select(i => Math.Max(1e-150, sample.Max(row => Math.Abs(valueAt(row, i)))))];
        Matrix design = Matrix.Build.Dense(sample.Length, width, (row, i) => valueAt(sample[row], i) / scales[i]);

        // The ridge only keeps features that depend on each other from breaking the factorization.
        Matrix gram = design.TransposeThisAndMultiply(design) + Matrix.Build.DenseDiagonal(width, 1e-12 * sample.Length);
        double[] weights = [.. gram.Cholesky().Solve(design.ColumnSums()).Select((weight, i) => weight / scales[i])];
        bool IsOne(int row)
        {
            double sum = 0;
            for (int i = 0; i < width; i++)
            {
                sum += weights[i] * valueAt(row, i);
            }

            return Math.Abs(sum - 1) < Tolerance;
        }

        return rows.All(IsOne);
    }
}
