using System.Runtime.InteropServices;

namespace RGtd.Analysis;

/// <summary>One entry of a matrix.</summary>
internal readonly record struct Entry(int Row, int Column, double Value);

/// <summary>A square matrix in compressed rows. It is also the graph with an edge for each entry.</summary>
internal sealed class SparseRows
{
    private readonly int[] _starts;
    private readonly int[] _columns;
    private readonly double[] _values;

    /// <param name="size">The number of rows and of columns.</param>
    /// <param name="entries">
    /// In any order, with no place twice. Zeros are left out. They are gone through twice.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRows(int size, IEnumerable<Entry> entries)
    {
        _starts = new int[size + 1];
        foreach (Entry entry in entries)
        {
            _starts[entry.Row + 1] += entry.Value == 0 ? 0 : 1;
        }

        for (int row = 0; row < size; row++)
        {
            _starts[row + 1] += _starts[row];
        }

        int[] next = [.. _starts];
        _columns = new int[_starts[size]];
        _values = new double[_starts[size]];
        foreach (Entry entry in entries)
        {
            if (entry.Value != 0)
            {
                int place = next[entry.Row]++;
                _columns[place] = entry.Column;
                _values[place] = entry.Value;
            }
        }
    }

    private SparseRows(int[] starts, int[] columns, double[] values)
    {
        _starts = starts;
        _columns = columns;
        _values = values;
    }

    public int Size => _starts.Length - 1;

    public IEnumerable<Entry> Entries
    {
        get
        {
            for (int row = 0; row < Size; row++)
            {
                for (int place = _starts[row]; place < _starts[row + 1]; place++)
                {
                    yield return new(row, _columns[place], _values[place]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Columns(int row) => _columns.AsSpan(_starts[row], _starts[row + 1] - _starts[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Values(int row) => _values.AsSpan(_starts[row], _starts[row + 1] - _starts[row]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRows Transposed()
    {
        // Each row is filled from its end.
        var starts = new int[Size + 1];
        foreach (int column in _columns.AsSpan(0, _starts[Size]))
        {
            starts[column]++;
        }

        for (int row = 0; row < Size; row++)
        {
            starts[row + 1] += starts[row];
        }

        var transposed = new SparseRows(starts, new int[_starts[Size]], new double[_starts[Size]]);
        for (int row = Size - 1; row >= 0; row--)
        {
            for (int place = _starts[row + 1] - 1; place >= _starts[row]; place--)
            {
                int target = --starts[_columns[place]];
                transposed._columns[target] = row;
                transposed._values[target] = _values[place];
            }
        }

        return transposed;
    }

    /// <summary>Each entry times a factor for its row and one for its column. A factor of 0 removes it.</summary>
    public SparseRows Scaled(double[] rowFactors, double[] columnFactors) =>
        Rebuilt(row => row, (row, column) => (column, rowFactors[row] * columnFactors[column]));

    /// <summary>The matrix whose row and column i are the row and column that an order has in place i.</summary>
    public SparseRows Reordered(IReadOnlyList<int> order)
    {
        var place = new int[Size];
        for (int i = 0; i < Size; i++)
        {
            place[order[i]] = i;
        }

        return Rebuilt(row => order[row], (_, column) => (place[column], 1));
    }

    public double[] Times(ReadOnlySpan<double> vector)
    {
        var product = new double[Size];
        Multiply(vector, product);
        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        for (int row = 0; row < product.Length; row++)
        {
            product[row] = RowTimes(row, vector);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyTransposed(ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        for (int row = 0; row < vector.Length; row++)
        {
            AddRow(row, vector[row], product);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RowTimes(int row, ReadOnlySpan<double> vector)
    {
        ref int columns = ref MemoryMarshal.GetArrayDataReference(_columns);
        ref double values = ref MemoryMarshal.GetArrayDataReference(_values);
        nint end = _starts[row + 1];
        double sum = 0;
        for (nint place = _starts[row]; place < end; place++)
        {
            sum += Unsafe.Add(ref values, place) * vector[Unsafe.Add(ref columns, place)];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(int row, double times, Span<double> sum)
    {
        ref int columns = ref MemoryMarshal.GetArrayDataReference(_columns);
        ref double values = ref MemoryMarshal.GetArrayDataReference(_values);
        nint end = _starts[row + 1];
        for (nint place = _starts[row]; place < end; place++)
        {
            sum[Unsafe.Add(ref columns, place)] += times * Unsafe.Add(ref values, place);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseRows Rebuilt(Func<int, int> sourceRow, Func<int, int, (int Column, double Factor)> map)
    {
        var builder = new Builder(Size, _values.Length);
        for (int row = 0; row < Size; row++)
        {
            int source = sourceRow(row);
            for (int place = _starts[source]; place < _starts[source + 1]; place++)
            {
                (int column, double factor) = map(source, _columns[place]);
                builder.Add(column, factor * _values[place]);
            }

            builder.EndRow();
        }

        return builder.Matrix;
    }

    /// <summary>Takes a matrix one row after another. The rows that have ended can be read already.</summary>
    public sealed class Builder(int size, int expectedEntries)
    {
        private int _rows;
        private int _entries;

        public SparseRows Matrix { get; private set; } =
            new(new int[size + 1], new int[expectedEntries + 1], new double[expectedEntries + 1]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int column, double value)
        {
            if (_entries == Matrix._values.Length)
            {
                Grow();
            }

            Matrix._columns[_entries] = column;
            Matrix._values[_entries] = value;
            _entries += value == 0 ? 0 : 1;
        }

        public void EndRow() => Matrix._starts[++_rows] = _entries;

        private void Grow()
        {
            int[] columns = Matrix._columns;
            double[] values = Matrix._values;
            Array.Resize(ref columns, checked(2 * _entries));
            Array.Resize(ref values, columns.Length);
            Matrix = new(Matrix._starts, columns, values);
        }
    }
}
