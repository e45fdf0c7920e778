using System.Numerics;
using System.Runtime.InteropServices;

namespace RGtd.Analysis;

/// <summary>
/// Columns that take a long series of plane rotations. Rotations are gathered, and then applied to a few rows at a
/// time, which stay in the cache.
/// </summary>
internal sealed class RotatedBasis
{
    private const int PanelRows = 32;
    private const int MostPending = 16_384;

    // Each panel is [column][row].
    private readonly double[][] _panels;
    private readonly List<Rotation> _pending = [];
    private readonly int _rows;

    public RotatedBasis(double[][] columns)
    {
        _rows = columns[0].Length;
        _panels = new double[(_rows + PanelRows - 1) / PanelRows][];
        for (int panel = 0; panel < _panels.Length; panel++)
        {
            _panels[panel] = new double[columns.Length * PanelRows];
            for (int j = 0; j < columns.Length; j++)
            {
                columns[j].AsSpan(panel * PanelRows, Height(panel)).CopyTo(_panels[panel].AsSpan(j * PanelRows));
            }
        }
    }

    /// <summary>Turns columns (a, b) into (cos·a + sin·b, cos·b − sin·a).</summary>
    public void Rotate(int first, int second, double cos, double sin)
    {
        _pending.Add(new(first, second, cos, sin));
        if (_pending.Count == MostPending)
        {
            Flush();
        }
    }

    /// <summary>The columns in a new order, each times a factor.</summary>
    public Matrix Finish(int[] order, Func<int, double> factor)
    {
        Flush();
        var values = new double[_rows * order.Length];
        foreach ((int place, int column) in order.Index())
        {
            double times = factor(column);
            for (int row = 0; row < _rows; row++)
            {
                (int panel, int within) = Math.DivRem(row, PanelRows);
                values[(place * _rows) + row] = times * _panels[panel][(column * PanelRows) + within];
            }
        }

        return Matrix.Build.Dense(_rows, order.Length, values);
    }

    private int Height(int panel) => Math.Min(PanelRows, _rows - (panel * PanelRows));

    private void Flush()
    {
        Parallel.ForEach(_panels, ApplyPending);
        _pending.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyPending(double[] panel)
    {
        foreach (ref readonly Rotation rotation in CollectionsMarshal.AsSpan(_pending))
        {
            ref double first = ref panel[rotation.First * PanelRows];
            ref double second = ref panel[rotation.Second * PanelRows];
            var cos = new Vector<double>(rotation.Cos);
            var sin = new Vector<double>(rotation.Sin);
            for (nuint row = 0; row < PanelRows; row += (nuint)Vector<double>.Count)
            {
                Vector<double> a = Vector.LoadUnsafe(ref first, row);
                Vector<double> b = Vector.LoadUnsafe(ref second, row);
                Vector.MultiplyAddEstimate(cos, a, sin * b).StoreUnsafe(ref first, row);
                Vector.MultiplyAddEstimate(cos, b, -sin * a).StoreUnsafe(ref second, row);
            }
        }
    }

    private readonly record struct Rotation(int First, int Second, double Cos, double Sin);
}
