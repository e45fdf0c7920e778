using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>The chain that a policy makes of a problem: its values, and where it spends its time.</summary>
internal sealed class MarkovChain
{
    private readonly int _count;

    public MarkovChain(IEnumerable<Edge> edges, double[][] policy)
    {
        _count = policy.Length;
        Rewards = new double[_count];
        Rows = [.. policy.Select(_ => new Dictionary<int, double>())];
        foreach (Edge edge in edges)
        {
            double chance = policy[edge.State][edge.Action] * edge.Probability;
            if (chance > 0)
            {
                Rows[edge.State][edge.Next] = Rows[edge.State].GetValueOrDefault(edge.Next) + chance;
                Rewards[edge.State] += chance * edge.Reward;
            }
        }
    }

    /// <summary>P: for each state, the chance of each next state. Terminal states have none.</summary>
    public Dictionary<int, double>[] Rows { get; }

    /// <summary>R: the mean reward for leaving each state.</summary>
    public double[] Rewards { get; }

    /// <summary>V = (I − γP)⁻¹R.</summary>
    public double[] Values(double discount) => Solve(discount, Rewards, _ => true, transposed: false);

    /// <summary>The states from which one of the goals can be reached.</summary>
    public bool[] Reaching(IEnumerable<int> goals)
    {
        ILookup<int, int> sources = Rows.SelectMany((row, state) => row.Keys.Select(next => (next, state))).ToLookup(e => e.next, e => e.state);
        return Search(goals, state => sources[state]);
    }

    /// <summary>The normalized expected visits in an episode or, where no terminal state is reached, the stationary distribution.</summary>
    /// <returns>Null if an episode may never end, or there is more than one stationary distribution.</returns>
    public double[]? Occupancy(double[]? start, bool[] terminal)
    {
        int[] all = [.. Enumerable.Range(0, _count)];
        bool[] reached = Search(all.Where(s => start is null || start[s] > 0), s => Rows[s].Keys);
        int[] ends = [.. all.Where(s => terminal[s] && reached[s])];
        double[] entry = start ?? [];
        int hub = -1;
        if (ends.Length == 0)
        {
            // The stationary distribution is the expected visits between two returns to a recurrent state.
            hub = RecurrentState(Array.IndexOf(reached, true));
            ends = [hub];
            entry = [.. all.Select(s => Rows[hub].GetValueOrDefault(s))];
        }

        bool[] ending = Reaching(ends);
        if (all.Any(s => reached[s] && !ending[s]))
        {
            return null;
        }

        double[] visits = Solve(1, entry, s => reached[s] && !terminal[s] && s != hub, transposed: true);
        if (hub >= 0)
        {
            visits[hub] = 1;
        }

        double total = visits.Sum();
        return Array.ConvertAll(visits, count => count / total);
    }

    private int RecurrentState(int state)
    {
        while (true)
        {
            bool[] ahead = Search([state], s => Rows[s].Keys), back = Reaching([state]);
            int oneWay = Enumerable.Range(0, _count).LastOrDefault(s => ahead[s] && !back[s], -1);
            if (oneWay < 0)
            {
                return state;
            }

            state = oneWay;
        }
    }

    private bool[] Search(IEnumerable<int> origins, Func<int, IEnumerable<int>> neighbours)
    {
        var seen = new bool[_count];
        var pending = new Stack<int>(origins);
        while (pending.TryPop(out int state))
        {
            if (!seen[state])
            {
                seen[state] = true;
                foreach (int neighbour in neighbours(state).Where(n => !seen[n]))
                {
                    pending.Push(neighbour);
                }
            }
        }

        return seen;
    }

    /// <summary>
    /// Solves (I − γP)x = y, or its transpose, on some of the states. The matrix is diagonally dominant, so elimination
    /// needs no pivoting and can skip zeros, which makes it many times faster than a general LU.
    /// </summary>
    private double[] Solve(double discount, double[] right, Func<int, bool> included, bool transposed)
    {
        double[][] a = [.. Enumerable.Range(0, _count).Select(_ => new double[_count + 1])];
        for (int s = 0; s < _count; s++)
        {
            a[s][s] += 1;
            a[s][_count] = included(s) ? right[s] : 0;
            foreach ((int next, double chance) in Rows[s].Where(e => included(s) && included(e.Key)))
            {
                a[transposed ? next : s][transposed ? s : next] -= discount * chance;
            }
        }

        for (int k = 0; k < _count; k++)
        {
            for (int i = k + 1; i < _count; i++)
            {
                if (a[i][k] != 0)
                {
                    TensorPrimitives.MultiplyAdd(a[k].AsSpan(k), -a[i][k] / a[k][k], a[i].AsSpan(k), a[i].AsSpan(k));
                }
            }
        }

        var x = new double[_count];
        for (int i = _count - 1; i >= 0; i--)
        {
            double rest = a[i][_count];
            for (int j = i + 1; j < _count; j++)
            {
                rest -= a[i][j] * x[j];
            }

            x[i] = rest / a[i][i];
        }

        return x;
    }
}
