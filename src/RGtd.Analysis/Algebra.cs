using MathNet.Numerics.LinearAlgebra;
using RGtd.Simd;

namespace RGtd.Analysis;

/// <summary>Small things that MathNet lacks, or refuses to do for an empty matrix.</summary>
internal static class Algebra
{
    public static ImmutableArray<double> ToImmutable(this Column column) => [.. column.Select(x => x + 0.0)];

    public static ImmutableArray<ImmutableArray<double>> ToRows(this Matrix matrix) => [.. matrix.EnumerateRows().Select(row => row.ToImmutable())];

    public static Column ToColumn(this ReadOnlySpan<double> values, int count, string name)
    {
        Guard.Features(values, count, name);
        return Column.Build.Dense(values.ToArray());
    }

    public static Matrix Columns(this Matrix matrix, int start, int count) =>
        count == 0 ? Matrix.Build.Dense(matrix.RowCount, 0) : matrix.SubMatrix(0, matrix.RowCount, start, count);

    /// <summary>The matrix with column j multiplied by a factor.</summary>
    public static Matrix ScaleColumns(this Matrix matrix, Func<int, double> factor) => matrix.MapIndexed((_, j, x) => x * factor(j), Zeros.Include);

    /// <summary>An orthonormal basis with the span of these independent columns.</summary>
    public static Matrix Orthonormal(this Matrix columns) => columns.ColumnCount == 0 ? columns : columns.QR().Q;

    /// <summary>A·Aᵀ, which projects on the span of orthonormal columns.</summary>
    public static Matrix Outer(this Matrix columns) =>
        columns.ColumnCount == 0 ? Matrix.Build.Dense(columns.RowCount, columns.RowCount) : columns.TransposeAndMultiply(columns);

    /// <summary>The part of a vector in the span of orthonormal columns.</summary>
    public static Column Project(this Matrix basis, Column vector) => basis.ColumnCount == 0 ? vector * 0 : basis * basis.TransposeThisAndMultiply(vector);

    /// <summary>Must come before a decomposition, which would otherwise never end.</summary>
    public static Matrix Finite(this Matrix matrix) => Magnitude.IsAtMost(matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray(), 1e150)
        ? matrix
        : throw new ArgumentException("The numbers are too large to work with in double precision. Rescale the features, rewards or ratios.");

    public static double SpectralNorm(this Matrix matrix) => matrix.Enumerate().Select(Math.Abs).Max() is var scale and > 0 and <= double.MaxValue
        ? (matrix / scale).L2Norm() * scale
        : matrix.Enumerate().All(x => x == 0) ? 0 : double.PositiveInfinity;
}
