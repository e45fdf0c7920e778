namespace RGtd.Analysis;

/// <summary>
/// Solves (AAᵀ + μ²I)y = b and gives x = Aᵀy, for a sparse A whose rows are empty or independent. With μ = 0, x is the
/// shortest solution of Ax = b; otherwise it makes ‖Ax − b‖² + μ²‖x‖² least.
/// </summary>
/// <remarks>
/// This is Craig's method: conjugate gradients, which never form AAᵀ. Plain LSQR would take about as many steps as A's
/// condition number, which is 10⁸ for a long random walk. So an incomplete LU of A preconditions it, and a solve that
/// is slow gets a fuller one.
/// </remarks>
internal sealed class LeastNormSolver
{
    private const double FullAccuracy = 1e-14;

    // The first steps often gain nothing.
    private const int GraceDigits = 3;

    // A solve that gains digits more slowly than its stage allows starts again at the next stage.
    private static readonly (Fill Fill, int StepsPerDigit)[] Stages =
    [
        (new(Tolerance: 3e-2, MostNewEntries: 3), StepsPerDigit: 10),
        (new(Tolerance: 1e-4, MostNewEntries: 30), StepsPerDigit: 100),
        (new(Tolerance: 1e-7, MostNewEntries: 100), StepsPerDigit: 1000),
    ];

    // The matrix is reordered so that a graph without cycles is triangular. Row i of it is row _order[i] of A.
    private readonly List<int> _order;
    private readonly SparseRows _matrix;
    private readonly double _damping;
    private readonly CancellationToken _cancellation;
    private IncompleteLu _factors;
    private int _stage;

    public LeastNormSolver(SparseRows matrix, double damping, CancellationToken cancellation = default)
    {
        _order = GraphSearch.EliminationOrder(matrix);
        _matrix = matrix.Reordered(_order);
        _damping = damping;
        _cancellation = cancellation;
        _factors = new(_matrix, damping, Stages[0].Fill);
    }

    /// <summary>The entries of b in empty rows are ignored.</summary>
    /// <exception cref="NotSupportedException">The matrix is too near to singular.</exception>
    public (double[] X, double[] Y) Solve(double[] target, double tolerance = FullAccuracy)
    {
        double[] reordered = [.. _order.Select((node, row) => _matrix.Columns(row).IsEmpty ? 0 : target[node])];
        while (true)
        {
            if (Iterate(reordered, tolerance) is var (x, y))
            {
                return (InCallersOrder(x), InCallersOrder(y));
            }

            if (_stage == Stages.Length - 1)
            {
                throw new NotSupportedException(
                    Invariant($"The equations of these {_order.Count:N0} states are too near to singular for the ")
                    + "sparse solver. Use a smaller gamma or the importance form all, or give the states features.");
            }

            _stage++;
            _factors = new(_matrix, _damping, Stages[_stage].Fill);
        }
    }

    private double[] InCallersOrder(double[] values)
    {
        var restored = new double[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            restored[_order[row]] = values[row];
        }

        return restored;
    }

    /// <returns>Null if it converges too slowly.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] X, double[] Y)? Iterate(double[] target, double tolerance)
    {
        var x = new double[target.Length];
        var y = new double[target.Length];
        var image = new double[target.Length];
        var scratch = new double[target.Length];
        double[] residual = [.. target];
        double size = Precondition(residual, scratch);
        double[] direction = [.. scratch];
        double start = size;
        double goal = size * tolerance * tolerance;
        double damping = _damping * _damping;
        for (int step = 0; size > goal; step++)
        {
            double digitsGained = Math.Log10(start / size) / 2;
            if (digitsGained < ((double)step / Stages[_stage].StepsPerDigit) - GraceDigits)
            {
                return null;
            }

            _cancellation.ThrowIfCancellationRequested();
            _matrix.MultiplyTransposed(direction, image);
            double curvature = TensorPrimitives.SumOfSquares<double>(image)
                + (damping * TensorPrimitives.SumOfSquares<double>(direction));
            double length = size / curvature;
            TensorPrimitives.MultiplyAdd(image, length, x, x);
            TensorPrimitives.MultiplyAdd(direction, length, y, y);
            _matrix.Multiply(image, scratch);
            TensorPrimitives.MultiplyAdd(direction, damping, scratch, scratch);
            TensorPrimitives.MultiplyAdd(scratch, -length, residual, residual);

            double previous = size;
            size = Precondition(residual, scratch);
            TensorPrimitives.MultiplyAdd(direction, size / previous, scratch, direction);
        }

        return size <= goal && double.IsFinite(size) ? (x, y) : null;
    }

    /// <summary>Writes (LU)⁻ᵀ(LU)⁻¹r, and gives ‖(LU)⁻¹r‖², which is about x's squared error.</summary>
    private double Precondition(double[] residual, double[] preconditioned)
    {
        residual.CopyTo(preconditioned, 0);
        _factors.Solve(preconditioned);
        double size = TensorPrimitives.SumOfSquares<double>(preconditioned);
        _factors.SolveTransposed(preconditioned);
        return size;
    }
}
