using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>
/// A square matrix as QR. Then ‖Aθ − y‖ = ‖Rθ − Qᵀy‖, which takes half the products, and only one for each feature where A is
/// a rotated diagonal, as with one-hot states.
/// </summary>
internal sealed class Triangle
{
    // An entry that is this small beside its column is rounding error.
    private const double Negligible = 2e-14;

    private readonly Matrix _rotation;

    /// <param name="map">A matrix with a column for each feature, and at most as many rows.</param>
    public Triangle(Matrix map)
    {
        int q = map.ColumnCount;
        Matrix square = Matrix.Build.Dense(q, q, (row, column) => row < map.RowCount ? map[row, column] : 0);
        _rotation = square.Orthonormal();
        Matrix upper = _rotation.TransposedTimes(square);
        Column sizes = square.ColumnNorms(2);

        List<int> ends = [];
        List<(int Column, double Value)> entries = [];
        for (int row = 0; row < q; row++)
        {
            entries.AddRange(
                from column in Enumerable.Range(row, q - row)
                where Math.Abs(upper[row, column]) > Negligible * sizes[column]
                select (column, upper[row, column]));
            ends.Add(entries.Count);
        }

        Rows = new([.. ends], [.. entries.Select(entry => entry.Column)], [.. entries.Select(entry => entry.Value)]);
    }

    public PackedRows Rows { get; }

    public double[] Rotate(Column target) =>
        [.. _rotation.TransposedTimes(Column.Build.Dense(_rotation.RowCount, row => row < target.Count ? target[row] : 0))];
}

/// <summary>One metric of one algorithm, in the form that lanes measure.</summary>
internal sealed class Gauge(AffineNorm norm, Triangle triangle)
{
    public Gauge(AffineNorm norm)
        : this(norm, new(norm.Map))
    {
    }

    public PackedRows Rows => triangle.Rows;

    public double[] Target { get; } = triangle.Rotate(norm.Target);

    public double Floor => norm.Floor;
}
