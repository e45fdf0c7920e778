namespace RGtd.Analysis;

/// <summary>A = QR, for a large matrix with independent columns.</summary>
internal sealed class HouseholderQr
{
    // The reflections of this many columns are applied to each later column while it is in the cache.
    private const int PanelWidth = 16;

    // Column j holds R's column j in its first j entries. R's diagonal is in the reflections.
    private readonly double[][] _columns;
    private readonly List<Reflector> _reflectors = [];
    private readonly int _rows;

    public HouseholderQr(Matrix matrix)
    {
        _rows = matrix.RowCount;
        _columns = matrix.ToColumnArrays();
        foreach (int[] panel in Enumerable.Range(0, _columns.Length).Chunk(PanelWidth))
        {
            foreach (int k in panel)
            {
                ReflectFrom(panel[0], _columns[k]);
                _reflectors.Add(new(_columns[k].AsSpan(k)));
            }

            Parallel.For(_reflectors.Count, _columns.Length, j => ReflectFrom(panel[0], _columns[j]));
        }
    }

    /// <summary>Q.</summary>
    public Matrix Basis() => Matrix.Build.DenseOfColumnArrays(Reflector.Product(_reflectors, _rows, _columns.Length));

    /// <summary>The x that makes ‖Ax − y‖ least.</summary>
    public Column Solve(Column target)
    {
        double[] x = [.. target];
        ReflectFrom(0, x);
        for (int j = _columns.Length - 1; j >= 0; j--)
        {
            x[j] /= _reflectors[j].Image;
            TensorPrimitives.MultiplyAdd(_columns[j].AsSpan(0, j), -x[j], x.AsSpan(0, j), x);
        }

        return x[.._columns.Length].AsColumn();
    }

    private void ReflectFrom(int first, double[] vector)
    {
        for (int k = first; k < _reflectors.Count; k++)
        {
            _reflectors[k].Apply(vector);
        }
    }
}
