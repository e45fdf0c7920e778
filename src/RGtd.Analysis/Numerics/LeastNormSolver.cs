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
            var iteration = new Iteration(this, reordered);
            if (iteration.Run(tolerance, Stages[_stage].StepsPerDigit))
            {
                return (InCallersOrder(iteration.X), InCallersOrder(iteration.Y));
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

    private sealed class Iteration(LeastNormSolver solver, double[] target)
    {
        // The first steps often gain nothing.
        private const int GraceDigits = 3;

        private readonly double[] _residual = [.. target];
        private readonly double[] _direction = new double[target.Length];
        private readonly double[] _image = new double[target.Length];
        private readonly double[] _scratch = new double[target.Length];

        public double[] X { get; } = new double[target.Length];

        public double[] Y { get; } = new double[target.Length];

        /// <returns>Whether it converged.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Run(double tolerance, int stepsPerDigit)
        {
            double size = Precondition();
            double start = size;
            double goal = size * tolerance * tolerance;
            _scratch.CopyTo(_direction, 0);
            for (int step = 0; size > goal; step++)
            {
                double digitsGained = Math.Log10(start / size) / 2;
                if (digitsGained < ((double)step / stepsPerDigit) - GraceDigits)
                {
                    return false;
                }

                solver._cancellation.ThrowIfCancellationRequested();
                Advance(size);
                double previous = size;
                size = Precondition();
                TensorPrimitives.MultiplyAdd(_direction, size / previous, _scratch, _direction);
            }

            return size <= goal && double.IsFinite(size);
        }

        /// <summary>
        /// Leaves (LU)⁻ᵀ(LU)⁻¹r in the scratch vector, and gives ‖(LU)⁻¹r‖², which is about x's squared error.
        /// </summary>
        private double Precondition()
        {
            _residual.CopyTo(_scratch, 0);
            solver._factors.Solve(_scratch);
            double size = TensorPrimitives.SumOfSquares<double>(_scratch);
            solver._factors.SolveTransposed(_scratch);
            return size;
        }

        private void Advance(double size)
        {
            double damping = solver._damping * solver._damping;
            solver._matrix.MultiplyTransposed(_direction, _image);
            double curvature = TensorPrimitives.SumOfSquares<double>(_image)
                + (damping * TensorPrimitives.SumOfSquares<double>(_direction));
            double length = size / curvature;

            TensorPrimitives.MultiplyAdd(_image, length, X, X);
            TensorPrimitives.MultiplyAdd(_direction, length, Y, Y);
            solver._matrix.Multiply(_image, _scratch);
            TensorPrimitives.MultiplyAdd(_direction, damping, _scratch, _scratch);
            TensorPrimitives.MultiplyAdd(_scratch, -length, _residual, _residual);
        }
    }
}
