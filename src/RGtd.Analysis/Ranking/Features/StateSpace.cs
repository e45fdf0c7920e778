using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>The states of a table as points: each column's coordinates, one after another, less their mean.</summary>
/// <remarks>The columns go by their names, so that their order in the file changes nothing.</remarks>
internal sealed class StateSpace
{
    private readonly MatrixView _raw;
    private readonly ColumnCode[] _codes;
    private readonly int[] _order;
    private readonly double[] _mean;

    public StateSpace(DecisionTable table)
    {
        _raw = table.States;
        _codes = [.. table.Columns.Select((column, place) => ColumnCode.For(column, table.ValuesOf(place)))];
        _order = [.. Enumerable.Range(0, _codes.Length).OrderBy(place => table.Columns[place].Name, StringComparer.Ordinal)];
        ColumnOf = [.. _order.SelectMany(column => Enumerable.Repeat(column, _codes[column].Coordinates))];
        _mean = new double[Dimensions];

        int stride = (table.Steps.Length / 4096) + 1;
        int[] spaced = [.. table.Steps.Where((_, step) => step % stride == 0).Select(step => step.State)];
        using var pool = new MatrixPool();
        MatrixView points = PointsOf(spaced, pool);
        for (int row = 0; row < points.Rows; row++)
        {
            Loops.AddTo(_mean, 1.0 / points.Rows, points.Row(row));
        }
    }

    /// <summary>The raw column that each coordinate comes from.</summary>
    public int[] ColumnOf { get; }

    public int Dimensions => ColumnOf.Length;

    /// <summary>The raw columns of numbers that vary.</summary>
    public int[] Numbers => Array.FindAll(_order, column => _codes[column] is NumberCode);

    /// <summary>A state's standard score in one of those.</summary>
    public double ScoreOf(int state, int column) => ((NumberCode)_codes[column]).Score(_raw[state, column]);

    /// <summary>The number of features in the curves of all columns.</summary>
    public int CurveLength(int knots) => _codes.Sum(code => code.CurveLength(knots));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MatrixView PointsOf(ReadOnlySpan<int> states, MatrixPool pool)
    {
        MatrixView points = pool.Zeros(states.Length, Dimensions);
        for (int row = 0; row < states.Length; row++)
        {
            Span<double> rest = points.Row(row);
            foreach (int column in _order)
            {
                int count = _codes[column].Coordinates;
                _codes[column].WriteCoordinates(_raw[states[row], column], rest[..count]);
                rest = rest[count..];
            }

            Loops.AddTo(points.Row(row), -1, _mean);
        }

        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteCurves(ReadOnlySpan<int> states, int knots, MatrixView features)
    {
        int first = 0;
        foreach (int column in _order)
        {
            MatrixView own = features.SomeColumns(first, _codes[column].CurveLength(knots));
            for (int row = 0; row < states.Length; row++)
            {
                _codes[column].WriteCurve(_raw[states[row], column], knots, own.Row(row));
            }

            first += own.Columns;
        }
    }
}
