namespace RGtd.Analysis;

/// <summary>
/// Golub and Kahan's reduction A = U·B·Vᵀ of a matrix that is not wider than tall. B has entries only on its diagonal
/// and just above it.
/// </summary>
internal sealed class Bidiagonal
{
    private readonly double[][] _columns;
    private readonly List<Reflector> _left = [];
    private readonly List<Reflector> _right = [];

    // The latest reflection from the right, I − 2vvᵀ, takes 2·(Av)·vⱼ from column j. This is Av.
    private double[] _pendingImage = [];

    public Bidiagonal(Matrix matrix)
    {
        _columns = matrix.ToColumnArrays();
        for (int k = 0; k < _columns.Length; k++)
        {
            Reduce(k);
        }

        Diagonal = [.. _left.Select(reflector => reflector.Image)];
        Above = [.. _right.Select(reflector => reflector.Image)];
    }

    public double[] Diagonal { get; }

    /// <summary>Entry k is B[k, k + 1].</summary>
    public double[] Above { get; }

    /// <summary>The columns of U.</summary>
    public double[][] Left() => Reflector.Product(_left, _columns[0].Length, _columns.Length);

    /// <summary>The columns of V.</summary>
    public double[][] Right() => Reflector.Product(_right, _columns.Length, _columns.Length);

    /// <summary>
    /// Clears column k below the diagonal, and row k past the entry above it. The matrix is larger than the cache, so
    /// all that a step does to a column is done in one visit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce(int k)
    {
        FinishReflection(k, k);
        var left = new Reflector(_columns[k].AsSpan(k));
        _left.Add(left);
        var row = new double[_columns.Length - k - 1];
        var image = new double[_columns[k].Length - k - 1];
        for (int j = k + 1; j < _columns.Length; j++)
        {
            FinishReflection(k, j);
            Span<double> column = _columns[j].AsSpan(k);
            double move = -2 * Loops.Dot(left.Direction, column);
            double top = column[0] + (move * left.Direction[0]);
            row[j - k - 1] = top;
            Loops.AddToBoth(column[1..], move, left.Direction.AsSpan(1), image, top);
        }

        if (row.Length > 0)
        {
            BeginReflection(k, row, image);
        }
    }

    /// <param name="row">Row k, past the diagonal.</param>
    /// <param name="image">The rest of the matrix times that row.</param>
    private void BeginReflection(int k, double[] row, double[] image)
    {
        var right = new Reflector(row);
        _right.Add(right);

        // v is the row less its image on the first axis, at length 1. The same holds for their products with A.
        double scale = right.Image == 0 ? 0 : right.Direction[0] / (row[0] - right.Image);
        TensorPrimitives.MultiplyAdd(_columns[k + 1].AsSpan(k + 1), -right.Image, image, image);
        TensorPrimitives.Multiply(image, scale, image);
        _pendingImage = image;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FinishReflection(int k, int column)
    {
        if (k > 0)
        {
            Loops.AddTo(_columns[column].AsSpan(k), -2 * _right[k - 1].Direction[column - k], _pendingImage);
        }
    }
}
