namespace RGtd.Analysis;

/// <summary>The product of two large matrices, in vectors and on all cores.</summary>
internal static class DenseProduct
{
    // A column of the left matrix is used for this many columns of the result while it is in the cache.
    private const int ColumnsPerTask = 16;

    /// <summary>Zeros of the right factor cost nothing, so a sparser left factor changes places with it.</summary>
    public static Matrix Of(Matrix left, Matrix right) => 4 * Density(left) < Density(right)
        ? Multiply(right.Transpose(), left.Transpose()).Transpose()
        : Multiply(left, right);

    private static double Density(Matrix matrix)
    {
        double[] values = matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();
        return 1 - ((double)values.AsSpan().Count(0) / values.Length);
    }

    private static Matrix Multiply(Matrix left, Matrix right)
    {
        int rows = left.RowCount;
        double[] a = left.AsColumnMajorArray() ?? left.ToColumnMajorArray();
        double[] b = right.AsColumnMajorArray() ?? right.ToColumnMajorArray();
        var product = new double[rows * right.ColumnCount];
        int[][] tasks = [.. Enumerable.Range(0, right.ColumnCount).Chunk(ColumnsPerTask)];
        Parallel.ForEach(tasks, columns => AddColumns(a, b, product, rows, left.ColumnCount, columns));
        return Matrix.Build.Dense(rows, right.ColumnCount, product);
    }

    public static Column Of(Matrix matrix, Column vector)
    {
        var product = new double[matrix.RowCount];
        AddColumns(matrix.AsColumnMajorArray(), [.. vector], product, matrix.RowCount, matrix.ColumnCount, [0]);
        return product.AsColumn();
    }

    public static Column OfTransposed(Matrix matrix, Column vector)
    {
        double[] columns = matrix.AsColumnMajorArray();
        double[] values = [.. vector];
        return Column.Build.Dense(matrix.ColumnCount, j => Loops.Dot(values, columns.AsSpan(j * matrix.RowCount)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddColumns(double[] a, double[] b, double[] product, int rows, int inner, int[] columns)
    {
        for (int k = 0; k < inner; k++)
        {
            ReadOnlySpan<double> source = a.AsSpan(k * rows, rows);
            foreach (int column in columns)
            {
                // One-hot features make most factors 0.
                double factor = b[(column * inner) + k];
                if (factor != 0)
                {
                    Loops.AddTo(product.AsSpan(column * rows, rows), factor, source);
                }
            }
        }
    }
}
