namespace RGtd.Analysis;

/// <summary>How much of the fill an <see cref="IncompleteLu"/> keeps.</summary>
/// <param name="Tolerance">New entries under this share of their row's diagonal are dropped.</param>
/// <param name="MostNewEntries">How many more entries than the matrix's own each half of a row may have.</param>
internal readonly record struct Fill(double Tolerance, int MostNewEntries);

/// <summary>
/// Saad's ILUT: A ≈ L·U with the small entries dropped. It is exact where the graph has no cycles, or is a line. There
/// is no pivoting, which the diagonally dominant matrices of Markov chains do not need.
/// </summary>
internal sealed class IncompleteLu
{
    // Both factors are without their diagonal, which is 1 for L.
    private readonly SparseRows _lower;
    private readonly SparseRows _upper;
    private readonly double[] _inversePivots;

    /// <param name="matrix">A. The unknown of an empty row is taken as 0.</param>
    /// <param name="shift">Is added to the size of each diagonal entry.</param>
    public IncompleteLu(SparseRows matrix, double shift, Fill fill)
    {
        var builder = new Builder(matrix, shift, fill);
        for (int row = 0; row < matrix.Size; row++)
        {
            builder.Factor(row);
        }

        _lower = builder.Lower.Matrix;
        _upper = builder.Upper.Matrix;
        _inversePivots = builder.InversePivots;
    }

    /// <summary>Replaces x with (LU)⁻¹x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        for (int row = 0; row < x.Length; row++)
        {
            x[row] -= _lower.RowTimes(row, x);
        }

        for (int row = x.Length - 1; row >= 0; row--)
        {
            x[row] = (x[row] - _upper.RowTimes(row, x)) * _inversePivots[row];
        }
    }

    /// <summary>Replaces x with (LU)⁻ᵀx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveTransposed(Span<double> x)
    {
        for (int row = 0; row < x.Length; row++)
        {
            x[row] *= _inversePivots[row];
            _upper.AddRow(row, -x[row], x);
        }

        for (int row = x.Length - 1; row >= 0; row--)
        {
            _lower.AddRow(row, -x[row], x);
        }
    }

    /// <summary>Factors one row after another, each spread out in a dense array.</summary>
    private sealed class Builder(SparseRows matrix, double shift, Fill fill)
    {
        private readonly double[] _work = new double[matrix.Size];
        private readonly Origin[] _origins = new Origin[matrix.Size];
        private readonly PriorityQueue<int, int> _toEliminate = new();
        private readonly List<int> _touched = [];
        private readonly List<int> _kept = [];

        private enum Origin : byte
        {
            Absent,
            Own,
            Filled,
        }

        public SparseRows.Builder Lower { get; } = new(matrix.Size, 4 * matrix.Size);

        public SparseRows.Builder Upper { get; } = new(matrix.Size, 4 * matrix.Size);

        public double[] InversePivots { get; } = new double[matrix.Size];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Factor(int row)
        {
            double scale = Load(row);
            double smallest = fill.Tolerance * scale;
            Eliminate(row, smallest);
            Store(row, Lower);

            foreach (int column in _touched)
            {
                if (column > row && IsWorthKeeping(column, smallest))
                {
                    _kept.Add(column);
                }
            }

            Store(row, Upper);
            double pivot = Math.CopySign(Math.Max(Math.Abs(_work[row]), 1e-14 * scale), _work[row]);
            InversePivots[row] = scale == 0 ? 0 : 1 / pivot;
            foreach (int column in _touched)
            {
                _work[column] = 0;
                _origins[column] = Origin.Absent;
            }

            _touched.Clear();
        }

        /// <returns>The size of the row's diagonal, or failing that of its largest entry.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Load(int row)
        {
            ReadOnlySpan<int> columns = matrix.Columns(row);
            ReadOnlySpan<double> values = matrix.Values(row);
            double largest = 0;
            for (int i = 0; i < columns.Length; i++)
            {
                largest = Math.Max(largest, Math.Abs(values[i]));
                if (!matrix.Columns(columns[i]).IsEmpty)
                {
                    Add(row, columns[i], values[i], Origin.Own);
                }
            }

            Add(row, row, largest == 0 ? 0 : Math.CopySign(shift, _work[row]), Origin.Own);
            return _work[row] != 0 ? Math.Abs(_work[row]) : largest;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Eliminate(int row, double smallest)
        {
            while (_toEliminate.TryDequeue(out int column, out _))
            {
                if (IsWorthKeeping(column, smallest))
                {
                    _kept.Add(column);
                    double multiplier = _work[column] * InversePivots[column];
                    ReadOnlySpan<int> columns = Upper.Matrix.Columns(column);
                    ReadOnlySpan<double> values = Upper.Matrix.Values(column);
                    for (int i = 0; i < columns.Length; i++)
                    {
                        Add(row, columns[i], -multiplier * values[i], Origin.Filled);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add(int row, int column, double value, Origin origin)
        {
            _work[column] += value;
            if (_origins[column] == Origin.Absent)
            {
                _origins[column] = origin;
                _touched.Add(column);
                if (column < row)
                {
                    _toEliminate.Enqueue(column, column);
                }
            }
        }

        private bool IsWorthKeeping(int column, double smallest) =>
            _origins[column] == Origin.Own || Math.Abs(_work[column]) > smallest;

        /// <summary>Moves the kept entries to a factor, or as many of the largest as there is room for.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Store(int row, SparseRows.Builder factor)
        {
            int room = matrix.Columns(row).Length + fill.MostNewEntries;
            if (_kept.Count > room)
            {
                _kept.Sort((a, b) => Math.Abs(_work[b]).CompareTo(Math.Abs(_work[a])));
                _kept.RemoveRange(room, _kept.Count - room);
            }

            foreach (int column in _kept)
            {
                factor.Add(column, column < row ? _work[column] * InversePivots[column] : _work[column]);
            }

            factor.EndRow();
            _kept.Clear();
        }
    }
}
