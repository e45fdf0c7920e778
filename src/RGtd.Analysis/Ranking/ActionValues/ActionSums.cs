namespace RGtd.Analysis;

/// <summary>
/// The sums behind LSTD-Q for some policies. φ(s, a) is ψ(s) in action a's block, and φ′ is the mean of φ(s′, ·) under
/// the policy, so a matrix has a block for each pair of actions. B and b serve all policies.
/// </summary>
/// <remarks>
/// Most policies give every action the same least chance, and one action the rest. That floor's share is summed once
/// for them all, and then a step adds to only one block of each policy.
/// </remarks>
internal sealed class ActionSums
{
    public const int RowsAtOnce = 512;

    // The penalty on the weights, in rows. Most of it is on how the actions' weights differ from their mean, so that
    // a rare action borrows from the others.
    private const double Ridge = 0.1;
    private const double OnDifferences = 0.9;

    private readonly DecisionTable _table;
    private readonly int _count;
    private readonly double[][] _floors;

    // b; Σ ψψᵀ and Σ ψψ′ᵀ of each action, one below another; and for each policy, Σ (π − floor) φψ′ᵀ.
    private readonly double[] _rewards;
    private readonly MatrixView _squares;
    private readonly MatrixView _onward;
    private readonly MatrixView[] _aboveFloor;

    // Room for ψ and ψ′ of the steps that one block takes.
    private readonly MatrixView _left;
    private readonly MatrixView _right;

    /// <param name="table">The log.</param>
    /// <param name="policies">The policies.</param>
    /// <param name="weights">How much each step counts.</param>
    /// <param name="count">The length of ψ.</param>
    public ActionSums(DecisionTable table, Candidate[] policies, double[] weights, int count)
    {
        int size = table.Actions.Length * count;
        Policies = policies;
        Weights = weights;
        _table = table;
        _count = count;
        _floors = Array.ConvertAll(policies, FloorOf);
        _rewards = new double[size];
        _squares = MatrixView.Zeros(size, count);
        _onward = MatrixView.Zeros(size, count);
        _aboveFloor = Array.ConvertAll(policies, _ => MatrixView.Zeros(size, size));
        _left = MatrixView.Zeros(RowsAtOnce, count);
        _right = MatrixView.Zeros(RowsAtOnce, count);
    }

    public Candidate[] Policies { get; }

    public double[] Weights { get; }

    /// <summary>Adds steps that all took the same action, with their ψ and ψ′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int[] steps, MatrixView here, MatrixView next)
    {
        // A probability that a file has rounded differs from its floor by less.
        const double Rounding = 1e-12;
        Decision[] rows = _table.Rows;
        int first = rows[steps[0]].Action * _count;
        for (int place = 0; place < steps.Length; place++)
        {
            double reward = Weights[steps[place]] * rows[steps[place]].Reward;
            Loops.AddTo(_rewards.AsSpan(first, _count), reward, here.Row(place));
        }

        AddProducts(_squares.SomeRows(first, _count), steps, here, here, _ => 1);
        if (_floors.Any(floor => floor.Max() > 0))
        {
            AddProducts(_onward.SomeRows(first, _count), steps, here, next, onward => onward < 0 ? 0 : 1);
        }

        foreach ((int place, Candidate policy) in Policies.Index())
        {
            foreach ((int action, double floor) in _floors[place].Index())
            {
                double Excess(int onward) => onward < 0 || policy.At(onward)[action] < floor + Rounding
                    ? 0
                    : policy.At(onward)[action] - floor;
                AddProducts(_aboveFloor[place].Part(first, action * _count, _count, _count), steps, here, next, Excess);
            }
        }
    }

    /// <summary>θ at the start, and the stages, whose weights y give a step's ω as φ·y. It can be done once.</summary>
    /// <param name="policy">Its place.</param>
    /// <param name="start">φ̄, the mean of φ over the starts under the policy.</param>
    /// <param name="cancellation">Stops the work.</param>
    public (double[] AtStart, Stage[] Stages) Solve(int policy, double[] start, CancellationToken cancellation)
    {
        // This is −Σ γφφ′ᵀ.
        MatrixView onward = _aboveFloor[policy];
        TensorPrimitives.Multiply(onward.Values, -_table.Discount, onward.Values);
        foreach ((int action, double floor) in _floors[policy].Index())
        {
            onward.SomeColumns(action * _count, _count).Add(_onward, -_table.Discount * floor);
        }

        if (_table.Horizon is not { } horizon)
        {
            var equations = new DenseLu(PlusGram(onward));
            double[] theta = equations.Solve(_rewards);
            return (theta, [new(theta, theta, equations.SolveTransposed(start))]);
        }

        var gram = new DenseLu(PlusGram(MatrixView.Zeros(onward.Rows, onward.Rows)));
        double[] Backup(double[] later) =>
            gram.Solve([.. _rewards.Select((reward, row) => reward - Loops.Dot(onward.Row(row), later))]);
        double[] Advance(double[] weights)
        {
            cancellation.ThrowIfCancellationRequested();
            var arriving = new double[weights.Length];
            for (int row = 0; row < weights.Length; row++)
            {
                Loops.AddTo(arriving, -weights[row], onward.Row(row));
            }

            return gram.Solve(arriving);
        }

        return Stage.Induct(horizon, Backup, gram.Solve(start), Advance);
    }

    private static double[] FloorOf(Candidate policy)
    {
        double[] least = [.. policy.Choices.Row(0)];
        for (int choice = 1; choice < policy.Choices.Rows; choice++)
        {
            TensorPrimitives.Min(least, policy.Choices.Row(choice), least);
        }

        return least;
    }

    /// <summary>Adds each step's product of two rows, times its weight and a factor for its next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProducts(MatrixView sum, int[] steps, MatrixView left, MatrixView right, Func<int, double> factorOf)
    {
        int count = 0;
        for (int place = 0; place < steps.Length; place++)
        {
            double factor = Weights[steps[place]] * factorOf(_table.Rows[steps[place]].Next);
            if (factor > 0)
            {
                left.Row(place).CopyTo(_left.Row(count));
                TensorPrimitives.Multiply(right.Row(place), factor, _right.Row(count++));
            }
        }

        BlockedProduct.Add(sum, _left.SomeRows(0, count).Transposed, _right.SomeRows(0, count));
    }

    /// <summary>Adds B and the penalty. The constants have next to none, which keeps the equations regular.</summary>
    private MatrixView PlusGram(MatrixView matrix)
    {
        int actions = _table.Actions.Length;
        for (int row = 0; row < matrix.Rows; row++)
        {
            (int action, int feature) = Math.DivRem(row, _count);
            Loops.AddTo(matrix.Row(row).Slice(action * _count, _count), 1, _squares.Row(row));
            double ridge = feature == 0 ? 0 : Ridge;
            matrix[row, row] += ridge + 1e-9;
            for (int other = 0; other < actions; other++)
            {
                matrix[row, (other * _count) + feature] -= ridge * OnDifferences / actions;
            }
        }

        return matrix;
    }
}
