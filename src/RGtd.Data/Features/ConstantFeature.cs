namespace RGtd.Data;

/// <summary>
/// Values have a level, which features that cannot add up to a constant must fake. That can put a start value far off,
/// so a log that gives one gets a constant feature.
/// </summary>
internal static class ConstantFeature
{
    public const string Note = "the last feature is a constant (--no-intercept leaves it out)";

    // Features may have been saved in single precision.
    private const double Tolerance = 1e-6;

    // The fit takes this many rows, and some more for each feature.
    private const int FewestRows = 200;
    private const int RowsPerFeature = 4;

    // This only keeps features that depend on each other from breaking the factorization.
    private const double Ridge = 1e-12;

    public static bool IsAdded(Steps steps, int featureCount, Func<bool> isSpanned) => steps.Options switch
    {
        { Intercept: true } => true,
        { ModelFeatureCount: { } saved } => saved == featureCount + 1,
        { NoIntercept: true } => false,
        _ => steps.HasEpisodes && featureCount < Guard.MaxDenseFeatures && !isSpanned(),
    };

    /// <summary>Whether some weights give 1 in every row. They are fitted to a few rows, and tried on all.</summary>
    public static bool IsSpanned(RowSet rows, int width, Func<int, int, double> valueAt)
    {
        IEnumerable<int> features = Enumerable.Range(0, width);
        int first = rows.First;
        bool IsConstant(int i) => valueAt(first, i) is not 0 and var value && rows.All(row => valueAt(row, i) == value);
        if (features.Any(IsConstant))
        {
            return true;
        }

        // With more features than any closed form takes, the fit would cost more than all the rest.
        if (width > Limits.LogFeatures)
        {
            return false;
        }

        int stride = Math.Max(1, rows.Count / (FewestRows + (RowsPerFeature * width)));
        IEnumerable<int> showingEach = features.Select(i => rows.Find(row => valueAt(row, i) != 0) ?? first);
        int[] sample = [.. rows.Where((_, place) => place % stride == 0).Union(showingEach)];
        double ScaleOf(int i) => sample.Max(row => Math.Abs(valueAt(row, i))) is > 0 and var size ? size : 1;
        double[] scales = [.. features.Select(ScaleOf)];
        Matrix design = Matrix.Build.Dense(sample.Length, width, (row, i) => valueAt(sample[row], i) / scales[i]);
        Matrix gram = design.TransposedTimes(design) + Matrix.Build.DenseDiagonal(width, Ridge * sample.Length);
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
