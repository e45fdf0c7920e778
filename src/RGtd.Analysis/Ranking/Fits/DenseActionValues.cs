using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>LSTD-Q on one set of automatic features, with a small penalty on the weights.</summary>
internal sealed class DenseActionValues(
    DecisionTable table, AutomaticFeatures features, double discount, CancellationToken cancellation)
{
    private const int RowsAtOnce = 512;

    // So much of the penalty is on how the actions' weights differ from their mean. A rare action then borrows from the
    // others.
    private const double OnDifferences = 0.9;

    // The constants have no penalty but this, which keeps the equations regular.
    private const double Least = 1e-9;

    private readonly int _actions = table.Actions.Length;
    private readonly MatrixView _room = MatrixView.Zeros(RowsAtOnce, features.Count);

    /// <summary>For each policy, θ and the adjoint y = −M⁻ᵀφ̄, each as [action][feature]. A step's ω is φ·y.</summary>
    public (MatrixView Weights, MatrixView Adjoint)[] Solve(Candidate[] policies)
    {
        using var pool = new MatrixPool();
        ActionSums sums = ActionSums.Gather(table, features, policies, pool, cancellation);
        MatrixView[] starts = MeanStarts(policies);
        (MatrixView, MatrixView) SolveOne(Candidate _, int policy)
        {
            cancellation.ThrowIfCancellationRequested();
            var equations = new DenseLu(Penalized(sums.TakeInteraction(policy, discount)));
            double[] adjoint = equations.SolveTransposed(starts[policy].Values);
            return (ByAction(equations.Solve(sums.Rewards)), ByAction(adjoint));
        }

        return [.. policies.Select(SolveOne)];
    }

    public ActionFit[] Fit(Candidate[] policies)
    {
        (MatrixView Weights, MatrixView Adjoint)[] solutions = Solve(policies);
        double[] stacked = [.. solutions.SelectMany(each => each.Weights.Values.Concat(each.Adjoint.Values))];
        var factors = new MatrixView(stacked, 2 * _actions * policies.Length, features.Count);
        PerState[] found = Array.ConvertAll(policies, _ => new PerState(table.States.Rows));
        MatrixView room = MatrixView.Zeros(RowsAtOnce, factors.Rows);
        foreach (int[] states in Enumerable.Range(0, table.States.Rows).Chunk(RowsAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            MatrixView products = room.SomeRows(0, states.Length);
            products.Clear();
            BlockedProduct.Add(products, features.Write(states, _room), factors.Transposed);
            for (int policy = 0; policy < policies.Length; policy++)
            {
                MatrixView own = products.SomeColumns(2 * _actions * policy, 2 * _actions);
                Note(states, own, policies[policy], found[policy]);
            }
        }

        return Array.ConvertAll(found, each => ActionFit.Of(table, discount, each.Values, each.Taken, each.Weights));
    }

    private MatrixView ByAction(double[] weights) => new(weights, _actions, features.Count);

    /// <summary>φ̄ of each policy: the mean over the starts of φ under that policy.</summary>
    private MatrixView[] MeanStarts(Candidate[] policies)
    {
        MatrixView[] means = Array.ConvertAll(policies, _ => MatrixView.Zeros(_actions, features.Count));
        double share = 1.0 / table.StartCount;
        foreach (int[] states in table.StartStates().Chunk(RowsAtOnce))
        {
            MatrixView psi = features.Write(states, _room);
            foreach ((Candidate policy, MatrixView mean) in policies.Zip(means))
            {
                double[] chances = [.. states.SelectMany(state => policy.Chances.Row(state).ToArray())];
                BlockedProduct.Add(mean, new MatrixView(chances, states.Length, _actions).Transposed, psi, share);
            }
        }

        return means;
    }

    private MatrixView Penalized(MatrixView matrix)
    {
        int count = features.Count;
        for (int row = 0; row < matrix.Rows; row++)
        {
            int feature = row % count;
            double ridge = feature == 0 ? 0 : features.Recipe.Ridge;
            matrix[row, row] += ridge + Least;
            for (int action = 0; action < _actions; action++)
            {
                matrix[row, (action * count) + feature] -= ridge * OnDifferences / _actions;
            }
        }

        return matrix;
    }

    /// <summary>
    /// Each row of the products has a state's value for every action, and then its ω for every action.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(int[] states, MatrixView products, Candidate policy, PerState found)
    {
        for (int row = 0; row < states.Length; row++)
        {
            int state = states[row];
            found.Values[state] = Loops.Dot(policy.Chances.Row(state), products.Row(row));
            if (table.Taken[state] is >= 0 and var action)
            {
                found.Taken[state] = products[row, action];
                found.Weights[state] = products[row, _actions + action];
            }
        }
    }

    private sealed class PerState(int states)
    {
        public double[] Values { get; } = new double[states];

        public double[] Taken { get; } = new double[states];

        public double[] Weights { get; } = new double[states];
    }
}
