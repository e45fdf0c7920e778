using System.Buffers;

namespace RGtd.Analysis;

/// <summary>
/// Lends matrices until it is disposed. Fresh pages for large ones would cost as much as the sums in them.
/// </summary>
internal sealed class MatrixPool : IDisposable
{
    private readonly List<double[]> _lent = [];

    /// <summary>Its array may be longer than it is.</summary>
    public MatrixView Zeros(int rows, int columns)
    {
        double[] values = ArrayPool<double>.Shared.Rent(checked(rows * columns));
        _lent.Add(values);
        Array.Clear(values, 0, rows * columns);
        return new(values, rows, columns);
    }

    public void Dispose()
    {
        _lent.ForEach(values => ArrayPool<double>.Shared.Return(values));
        _lent.Clear();
    }
}
