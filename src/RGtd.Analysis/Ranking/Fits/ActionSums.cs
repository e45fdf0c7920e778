using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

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
    private const int RowsAtOnce = 512;

    private readonly DecisionTable _table;
    private readonly AutomaticFeatures _features;
    private readonly Candidate[] _policies;
    private readonly double[][] _floors;
    private readonly int _count;

    // Σ ψψᵀ and Σ ψψ′ᵀ of each action, one below another; and for each policy, Σ (π − floor) φψ′ᵀ.
    private readonly MatrixView _squares;
    private readonly MatrixView _onward;
    private readonly MatrixView[] _aboveFloor;

    // Room for ψ and ψ′ of some steps, and for those of them that one block takes.
    private readonly MatrixView _here;
    private readonly MatrixView _next;
    private readonly MatrixView _someHere;
    private readonly MatrixView _someNext;

    private ActionSums(DecisionTable table, AutomaticFeatures features, Candidate[] policies, MatrixPool pool)
    {
        _table = table;
        _features = features;
        _policies = policies;
        _floors = Array.ConvertAll(policies, policy => FloorOf(policy.Chances));
        _count = features.Count;
        int size = table.Actions.Length * _count;
        Rewards = new double[size];
        _squares = pool.Zeros(size, _count);
        _onward = pool.Zeros(size, _count);
        _aboveFloor = Array.ConvertAll(policies, _ => pool.Zeros(size, size));
        _here = pool.Zeros(RowsAtOnce, _count);
        _next = pool.Zeros(RowsAtOnce, _count);
        _someHere = pool.Zeros(RowsAtOnce, _count);
        _someNext = pool.Zeros(RowsAtOnce, _count);
    }

    /// <summary>b = Σ rφ.</summary>
    public double[] Rewards { get; }

    public static ActionSums Gather(
        DecisionTable table,
        AutomaticFeatures features,
        Candidate[] policies,
        MatrixPool pool,
        CancellationToken cancellation)
    {
        var sums = new ActionSums(table, features, policies, pool);
        foreach (Choice[] steps in table.Steps.GroupBy(step => step.Action).SelectMany(same => same.Chunk(RowsAtOnce)))
        {
            cancellation.ThrowIfCancellationRequested();
            sums.Add(steps);
        }

        return sums;
    }

    /// <summary>−M = Σ φ(φ − γφ′)ᵀ of one policy. It is made in place, so it can be taken only once.</summary>
    public MatrixView TakeInteraction(int policy, double discount)
    {
        MatrixView matrix = _aboveFloor[policy];
        Span<double> cells = matrix.Values.AsSpan(0, matrix.Rows * matrix.Columns);
        TensorPrimitives.Multiply(cells, -discount, cells);
        for (int action = 0; action < _table.Actions.Length; action++)
        {
            int first = action * _count;
            matrix.SomeColumns(first, _count).Add(_onward, -discount * _floors[policy][action]);
            matrix.Part(first, first, _count, _count).Add(_squares.SomeRows(first, _count), 1);
        }

        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] FloorOf(MatrixView chances)
    {
        double[] least = [.. chances.Row(0)];
        for (int state = 1; state < chances.Rows; state++)
        {
            for (int action = 0; action < least.Length; action++)
            {
                least[action] = Math.Min(least[action], chances[state, action]);
            }
        }

        return least;
    }

    /// <summary>Adds steps that all took the same action.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Choice[] steps)
    {
        // Those that go on come first.
        Choice[] ongoing = Array.FindAll(steps, step => !step.Terminates);
        Choice[] all = [.. ongoing, .. steps.Where(step => step.Terminates)];
        int[] nextStates = Array.ConvertAll(ongoing, step => step.Next);
        MatrixView here = _features.Write(Array.ConvertAll(all, step => step.State), _here);
        MatrixView next = _features.Write(nextStates, _next);

        int first = steps[0].Action * _count;
        for (int row = 0; row < all.Length; row++)
        {
            Loops.AddTo(Rewards.AsSpan(first, _count), all[row].Reward, here.Row(row));
        }

        BlockedProduct.Add(_squares.SomeRows(first, _count), here.Transposed, here);
        if (_floors.Any(floor => floor.Any(chance => chance > 0)))
        {
            BlockedProduct.Add(_onward.SomeRows(first, _count), here.SomeRows(0, next.Rows).Transposed, next);
        }

        for (int policy = 0; policy < _policies.Length; policy++)
        {
            for (int action = 0; action < _table.Actions.Length; action++)
            {
                MatrixView block = _aboveFloor[policy].Part(first, action * _count, _count, _count);
                AddAboveFloor(block, policy, action, nextStates);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAboveFloor(MatrixView block, int policy, int action, int[] nextStates)
    {
        // A probability that a file has rounded differs from its floor by less.
        const double Rounding = 1e-12;
        MatrixView chances = _policies[policy].Chances;
        int rows = 0;
        for (int row = 0; row < nextStates.Length; row++)
        {
            double excess = chances[nextStates[row], action] - _floors[policy][action];
            if (excess > Rounding)
            {
                _here.Row(row).CopyTo(_someHere.Row(rows));
                _someNext.Row(rows).Clear();
                Loops.AddTo(_someNext.Row(rows++), excess, _next.Row(row));
            }
        }

        BlockedProduct.Add(block, _someHere.SomeRows(0, rows).Transposed, _someNext.SomeRows(0, rows));
    }
}
