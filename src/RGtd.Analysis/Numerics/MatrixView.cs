namespace RGtd.Analysis;

/// <summary>A matrix that lies somewhere in an array. Its parts and its transpose share that memory.</summary>
internal readonly record struct MatrixView(double[] Values, int Rows, int Columns)
{
    /// <summary>The place of the first cell.</summary>
    public int Start { get; init; }

    /// <summary>The distance from a cell to the one below it. By default, rows follow each other.</summary>
    public int Down { get; init; } = Columns;

    /// <summary>The distance from a cell to the one on its right.</summary>
    public int Across { get; init; } = 1;

    public MatrixView Transposed => this with { Rows = Columns, Columns = Rows, Down = Across, Across = Down };

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Values[Start + (row * Down) + (column * Across)];
    }

    public static MatrixView Zeros(int rows, int columns) => new(new double[checked(rows * columns)], rows, columns);

    public static MatrixView Of(Matrix matrix)
    {
        double[] byColumn = matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();
        return new MatrixView(byColumn, matrix.ColumnCount, matrix.RowCount).Transposed;
    }

    /// <summary>A row whose cells lie side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => Values.AsSpan(Start + (row * Down), Columns);

    public MatrixView SomeRows(int first, int count) => this with { Start = Start + (first * Down), Rows = count };

    public MatrixView SomeColumns(int first, int count) =>
        this with { Start = Start + (first * Across), Columns = count };

    public MatrixView Part(int row, int column, int rows, int columns) =>
        SomeRows(row, rows).SomeColumns(column, columns);

    public void Clear()
    {
        for (int row = 0; row < Rows; row++)
        {
            Row(row).Clear();
        }
    }

    /// <summary>Adds some multiple of another of the same shape.</summary>
    public void Add(MatrixView other, double times)
    {
        for (int row = 0; row < Rows; row++)
        {
            Loops.AddTo(Row(row), times, other.Row(row));
        }
    }
}
