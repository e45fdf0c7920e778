using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>A k-d tree, which finds the nearest of some points with a few coordinates.</summary>
internal sealed class NearestPoints
{
    private const int LeafSize = 12;

    // The points and their rows, in the tree's order. A node is a range of them, which its middle point splits.
    private readonly MatrixView _points;
    private readonly int[] _rows;
    private readonly byte[] _axes;

    /// <param name="points">Points as rows.</param>
    /// <param name="rows">Those to look among. There is at least one.</param>
    public NearestPoints(MatrixView points, IEnumerable<int> rows)
    {
        _rows = [.. rows];
        _axes = new byte[_rows.Length];
        Split(points, new double[_rows.Length], 0, _rows.Length);
        _points = MatrixView.Zeros(_rows.Length, points.Columns);
        for (int place = 0; place < _rows.Length; place++)
        {
            points.Row(_rows[place]).CopyTo(_points.Row(place));
        }
    }

    public (int Row, double SquaredDistance) To(ReadOnlySpan<double> point)
    {
        (int Row, double SquaredDistance) nearest = (_rows[0], double.PositiveInfinity);
        Search(point, 0, _rows.Length, ref nearest);
        return nearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WidestAxis(MatrixView points, ReadOnlySpan<int> rows)
    {
        const int Looked = 32;
        (int Axis, double Width) widest = (0, 0);
        for (int axis = 0; axis < points.Columns; axis++)
        {
            double least = double.PositiveInfinity;
            double most = double.NegativeInfinity;
            for (int place = 0; place < rows.Length; place += 1 + (rows.Length / Looked))
            {
                least = double.MinNative(least, points[rows[place], axis]);
                most = double.MaxNative(most, points[rows[place], axis]);
            }

            widest = most - least > widest.Width ? (axis, most - least) : widest;
        }

        return widest.Axis;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(MatrixView points, double[] keys, int first, int end)
    {
        if (end - first <= LeafSize)
        {
            return;
        }

        int axis = WidestAxis(points, _rows.AsSpan(first..end));
        for (int place = first; place < end; place++)
        {
            keys[place] = points[_rows[place], axis];
        }

        Array.Sort(keys, _rows, first, end - first);
        int middle = (first + end) / 2;
        _axes[middle] = (byte)axis;
        Split(points, keys, first, middle);
        Split(points, keys, middle + 1, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(ReadOnlySpan<double> point, int first, int end, ref (int Row, double SquaredDistance) nearest)
    {
        if (end - first <= LeafSize)
        {
            for (int place = first; place < end; place++)
            {
                Consider(point, place, ref nearest);
            }

            return;
        }

        int middle = (first + end) / 2;
        double beyond = point[_axes[middle]] - _points[middle, _axes[middle]];
        ((int First, int End) near, (int First, int End) far) =
            beyond < 0 ? ((first, middle), (middle + 1, end)) : ((middle + 1, end), (first, middle));
        Search(point, near.First, near.End, ref nearest);
        if (beyond * beyond < nearest.SquaredDistance)
        {
            Consider(point, middle, ref nearest);
            Search(point, far.First, far.End, ref nearest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(ReadOnlySpan<double> point, int place, ref (int Row, double SquaredDistance) nearest)
    {
        double distance = Loops.SquaredDistance(point, _points.Row(place));
        if (distance < nearest.SquaredDistance)
        {
            nearest = (_rows[place], distance);
        }
    }
}
