namespace RGtd.Simulation;

/// <summary>
/// A matrix as QR. Then ‖Aθ − y‖² = ‖Rθ − Qᵀy‖² + ‖y − QQᵀy‖², which takes half the products, and only one for each
/// feature where A is a rotated diagonal, as with one-hot states or in the eigenbasis of B.
/// </summary>
internal sealed class TriangularFactor
{
    // An entry that is this small beside its column is rounding error.
    private const double Negligible = 2e-14;

    private readonly Matrix _rotation;

    /// <param name="mixesColumns">Whether a rotation gave each column the rounding error of the largest.</param>
    public TriangularFactor(Matrix map, bool mixesColumns)
    {
        int q = map.ColumnCount;
        int rows = Math.Max(q, map.RowCount);
        Matrix tall = Matrix.Build.Dense(rows, q, (row, column) => row < map.RowCount ? map[row, column] : 0);
        _rotation = tall.Orthonormal();
        Matrix upper = _rotation.TransposedTimes(tall);
        Column sizes = tall.ColumnNorms(2);
        sizes = mixesColumns ? Column.Build.Dense(q, sizes.Maximum()) : sizes;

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

    /// <summary>Qᵀy, and the length of what no weights can reach of y.</summary>
    public (double[] Target, double Unreachable) Rotate(Column target)
    {
        Column padded = Column.Build.Dense(_rotation.RowCount, row => row < target.Count ? target[row] : 0);
        Column rotated = _rotation.TransposedTimes(padded);
        bool isSquare = _rotation.RowCount == _rotation.ColumnCount;
        return ([.. rotated], isSquare ? 0 : (padded - _rotation.Times(rotated)).L2Norm());
    }
}

/// <summary>One metric of one algorithm, in the form that lanes measure.</summary>
internal sealed class MetricInLanes
{
    public MetricInLanes(AffineNorm norm, TriangularFactor factor)
    {
        (double[] target, double unreachable) = factor.Rotate(norm.Target);
        Rows = factor.Rows;
        Target = target;
        Floor = norm.WithFloor(unreachable);
    }

    public PackedRows Rows { get; }

    public double[] Target { get; }

    public double Floor { get; }
}
