namespace RGtd.Analysis;

/// <summary>
/// PA = LU with partial pivoting. The columns are halved again and again, so that nearly all the work is in
/// <see cref="BlockedProduct"/>.
/// </summary>
internal sealed class DenseLu
{
    private const int FewColumns = 8;

    private readonly MatrixView _factors;

    // The row that each row changed places with, in turn.
    private readonly int[] _swaps;

    /// <param name="matrix">A square matrix, which is overwritten. If it is singular, solutions are not finite.</param>
    public DenseLu(MatrixView matrix)
    {
        _factors = matrix;
        _swaps = new int[matrix.Rows];
        Factor(first: 0, matrix.Columns);
    }

    private int Size => _swaps.Length;

    /// <summary>The x for which Ax = b.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        double[] x = [.. b];
        for (int row = 0; row < Size; row++)
        {
            (x[row], x[_swaps[row]]) = (x[_swaps[row]], x[row]);
            x[row] -= Loops.Dot(_factors.Row(row)[..row], x);
        }

        for (int row = Size - 1; row >= 0; row--)
        {
            double later = Loops.Dot(_factors.Row(row)[(row + 1)..], x.AsSpan(row + 1));
            x[row] = (x[row] - later) / _factors[row, row];
        }

        return x;
    }

    /// <summary>The y for which Aᵀy = b.</summary>
    public double[] SolveTransposed(ReadOnlySpan<double> b)
    {
        double[] y = [.. b];
        for (int row = 0; row < Size; row++)
        {
            y[row] /= _factors[row, row];
            Loops.AddTo(y.AsSpan(row + 1), -y[row], _factors.Row(row)[(row + 1)..]);
        }

        for (int row = Size - 1; row >= 0; row--)
        {
            Loops.AddTo(y.AsSpan(0, row), -y[row], _factors.Row(row));
            (y[row], y[_swaps[row]]) = (y[_swaps[row]], y[row]);
        }

        return y;
    }

    private static int HalfOf(int count) => (count + FewColumns) / (2 * FewColumns) * FewColumns;

    private void Factor(int first, int count)
    {
        if (count <= FewColumns)
        {
            FactorFew(first, count);
            return;
        }

        int half = HalfOf(count);
        int middle = first + half;
        Factor(first, half);
        MatrixView upper = _factors.Part(first, middle, half, count - half);
        Substitute(first, upper);

        MatrixView lower = _factors.Part(middle, first, Size - middle, half);
        BlockedProduct.Add(_factors.Part(middle, middle, Size - middle, count - half), lower, upper, times: -1);
        Factor(middle, count - half);
    }

    /// <summary>Divides some rows by the unit triangle of L that starts in the first of them.</summary>
    private void Substitute(int first, MatrixView rows)
    {
        if (rows.Rows <= FewColumns)
        {
            for (int row = 1; row < rows.Rows; row++)
            {
                for (int earlier = 0; earlier < row; earlier++)
                {
                    Loops.AddTo(rows.Row(row), -_factors[first + row, first + earlier], rows.Row(earlier));
                }
            }

            return;
        }

        int half = HalfOf(rows.Rows);
        MatrixView top = rows.SomeRows(0, half);
        MatrixView bottom = rows.SomeRows(half, rows.Rows - half);
        Substitute(first, top);
        BlockedProduct.Add(bottom, _factors.Part(first + half, first, bottom.Rows, half), top, times: -1);
        Substitute(first + half, bottom);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FactorFew(int first, int count)
    {
        for (int column = first; column < first + count; column++)
        {
            Swap(column, PivotOf(column));
            ReadOnlySpan<double> pivots = _factors.Row(column)[column..(first + count)];
            double inverse = 1 / pivots[0];
            for (int row = column + 1; row < Size; row++)
            {
                Span<double> cells = _factors.Row(row).Slice(column, pivots.Length);
                double share = cells[0] *= inverse;
                for (int i = 1; i < cells.Length; i++)
                {
                    cells[i] -= share * pivots[i];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PivotOf(int column)
    {
        int pivot = column;
        double largest = 0;
        for (int row = column; row < Size; row++)
        {
            double size = Math.Abs(_factors[row, column]);
            if (size > largest)
            {
                largest = size;
                pivot = row;
            }
        }

        return pivot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Swap(int row, int other)
    {
        _swaps[row] = other;
        Span<double> one = _factors.Row(row);
        Span<double> two = _factors.Row(other);
        for (int i = 0; row != other && i < one.Length; i++)
        {
            (one[i], two[i]) = (two[i], one[i]);
        }
    }
}
