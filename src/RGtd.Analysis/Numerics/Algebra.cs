using MathNet.Numerics.LinearAlgebra;
using RGtd.Simd;

namespace RGtd.Analysis;

/// <summary>
/// Dense linear algebra. Small matrices go to MathNet. Large ones go to our own routines, because no native
/// LAPACK comes as a package, and the SVD and QR of MathNet and of MatFlat take four to six times as long.
/// </summary>
internal static class Algebra
{
    /// <summary>With more columns than this, a matrix is large.</summary>
    public const int LargestSmall = 128;

    public static ImmutableArray<double> ToImmutable(this Column column) => [.. column.Select(x => x + 0.0)];

    public static ImmutableArray<ImmutableArray<double>> ToRows(this Matrix matrix) =>
        [.. matrix.EnumerateRows().Select(row => row.ToImmutable())];

    public static Column ToColumn(this ReadOnlySpan<double> values, int count, string name)
    {
        Guard.Features(values, count, name);
        return Column.Build.Dense(values.ToArray());
    }

    public static Column ToColumn(this ImmutableArray<double> values) => Column.Build.Dense([.. values]);

    /// <summary>A view of the array.</summary>
    public static Column AsColumn(this double[] values) => Column.Build.Dense(values);

    public static Matrix Columns(this Matrix matrix, int start, int count) =>
        count == 0 ? Matrix.Build.Dense(matrix.RowCount, 0) : matrix.SubMatrix(0, matrix.RowCount, start, count);

    /// <summary>The matrix with column j multiplied by a factor.</summary>
    public static Matrix ScaleColumns(this Matrix matrix, Func<int, double> factor)
    {
        double[] factors = [.. Enumerable.Range(0, matrix.ColumnCount).Select(factor)];
        return matrix.MapIndexed((_, j, x) => x * factors[j], Zeros.Include);
    }

    /// <summary>A·B.</summary>
    public static Matrix Times(this Matrix left, Matrix right) =>
        IsLarge(right) ? Product(MatrixView.Of(left), MatrixView.Of(right)) : left * right;

    /// <summary>Aᵀ·B.</summary>
    public static Matrix TransposedTimes(this Matrix left, Matrix right) => IsLarge(right)
        ? Product(MatrixView.Of(left).Transposed, MatrixView.Of(right))
        : left.TransposeThisAndMultiply(right);

    /// <summary>A·Bᵀ.</summary>
    public static Matrix TimesTransposed(this Matrix left, Matrix right) =>
        IsLarge(right) ? left.Times(right.Transpose()) : left.TransposeAndMultiply(right);

    /// <summary>A·x. MathNet would hand even a small product to other threads.</summary>
    public static Column Times(this Matrix matrix, Column vector)
    {
        MatrixView columns = MatrixView.Of(matrix).Transposed;
        var product = new double[matrix.RowCount];
        for (int j = 0; j < matrix.ColumnCount; j++)
        {
            Loops.AddTo(product, vector[j], columns.Row(j));
        }

        return product.AsColumn();
    }

    /// <summary>Aᵀ·x.</summary>
    public static Column TransposedTimes(this Matrix matrix, Column vector)
    {
        MatrixView columns = MatrixView.Of(matrix).Transposed;
        double[] values = [.. vector];
        return Column.Build.Dense(matrix.ColumnCount, j => Loops.Dot(values, columns.Row(j)));
    }

    /// <summary>An orthonormal basis with the span of these independent columns.</summary>
    public static Matrix Orthonormal(this Matrix columns) =>
        IsLarge(columns) ? new HouseholderQr(columns).Basis() : columns.ColumnCount == 0 ? columns : columns.QR().Q;

    /// <summary>The x that makes ‖Ax − y‖ least, for independent columns.</summary>
    public static Column LeastSquares(this Matrix columns, Column target) =>
        IsLarge(columns) ? new HouseholderQr(columns).Solve(target) : columns.QR().Solve(target);

    /// <summary>A·Aᵀ, which projects on the span of orthonormal columns.</summary>
    public static Matrix Outer(this Matrix columns) => columns.ColumnCount == 0
        ? Matrix.Build.Dense(columns.RowCount, columns.RowCount)
        : columns.TimesTransposed(columns);

    /// <summary>The part of a vector in the span of orthonormal columns.</summary>
    public static Column Project(this Matrix basis, Column vector) =>
        basis.ColumnCount == 0 ? vector * 0 : basis * basis.TransposeThisAndMultiply(vector);

    /// <summary>Must come before a decomposition, which would otherwise never end.</summary>
    public static Matrix Finite(this Matrix matrix)
    {
        CheckFinite(matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray());
        return matrix;
    }

    public static void CheckFinite(ReadOnlySpan<double> values)
    {
        if (!Magnitude.IsAtMost(values, 1e150))
        {
            throw new ArgumentException(
                "The numbers are too large to work with in double precision. Rescale the features, rewards or ratios.");
        }
    }

    /// <summary>The SVD of a matrix that is not wider than tall. Left may have spare columns.</summary>
    public static Svd Decompose(this Matrix matrix)
    {
        if (IsLarge(matrix))
        {
            return Svd.Of(matrix);
        }

        var small = matrix.Svd();
        return new(small.U, [.. small.S], small.VT.Transpose());
    }

    /// <summary>The eigenvalues of a positive semidefinite matrix, smallest first, with their vectors.</summary>
    public static (double[] Values, Matrix Vectors) SymmetricEigen(this Matrix matrix)
    {
        int size = matrix.ColumnCount;
        if (!IsLarge(matrix))
        {
            var eigen = matrix.Evd(Symmetricity.Symmetric);
            return ([.. eigen.EigenValues.Select(value => value.Real)], eigen.EigenVectors);
        }

        Svd svd = Svd.Of(matrix);
        return ([.. svd.Values.Reverse()], Matrix.Build.Dense(size, size, (i, j) => svd.Right[i, size - 1 - j]));
    }

    public static double Condition(this Matrix matrix)
    {
        double[] values = SingularValues(matrix);
        return values[0] / values[^1];
    }

    public static double SpectralNorm(this Matrix matrix)
    {
        double largest = matrix.Enumerate().Aggregate(0.0, (most, x) => Math.Max(most, Math.Abs(x)));
        if (largest == 0)
        {
            return 0;
        }

        return double.IsFinite(largest) ? LargestSingularValue(matrix / largest) * largest : double.PositiveInfinity;
    }

    /// <summary>On all cores. MathNet stores by column, so the rows of the transpose are worked out.</summary>
    private static Matrix Product(MatrixView left, MatrixView right)
    {
        var transposed = MatrixView.Zeros(right.Columns, left.Rows);
        Parallel.ForEach(Enumerable.Range(0, right.Columns).Chunk(LargestSmall), some =>
        {
            MatrixView columns = right.SomeColumns(some[0], some.Length);
            BlockedProduct.Add(transposed.SomeRows(some[0], some.Length), columns.Transposed, left.Transposed);
        });
        return Matrix.Build.Dense(left.Rows, right.Columns, transposed.Values);
    }

    /// <summary>A few products find it, unless others crowd it.</summary>
    private static double LargestSingularValue(Matrix matrix)
    {
        if (IsLarge(matrix))
        {
            var random = new SplitMix(0);
            double[] start = [.. Enumerable.Range(0, matrix.ColumnCount).Select(_ => random.NextDouble())];
            double[] Square(double[] x) => matrix.TransposedTimes(matrix.Times(x.AsColumn())).AsArray();
            if (Lanczos.Largest(Square, start, tolerance: 1e-15) is { Converged: true } found)
            {
                return Math.Sqrt(found.Value);
            }
        }

        return SingularValues(matrix)[0];
    }

    private static bool IsLarge(Matrix matrix) => Math.Min(matrix.RowCount, matrix.ColumnCount) > LargestSmall;

    private static double[] SingularValues(Matrix matrix) =>
        IsLarge(matrix) ? Svd.ValuesOf(matrix) : [.. matrix.Svd(computeVectors: false).S];
}
