namespace RGtd.Analysis;

/// <summary>The chain that a policy makes of a problem: its values, and where it spends its time.</summary>
internal sealed class MarkovChain
{
    // Past this many states, elimination takes longer than iteration.
    public const int LargestEliminated = 1024;

    // Iteration cannot tell a smaller share of the visits from 0.
    private const double LeastShare = 1e-16;

    private readonly int _count;

    public MarkovChain(IEnumerable<Edge> edges, double[][] policy)
    {
        _count = policy.Length;
        Rewards = new double[_count];
        Dictionary<long, double> chances = [];
        foreach (Edge edge in edges)
        {
            double chance = policy[edge.State][edge.Action] * edge.Probability;
            if (chance > 0)
            {
                long key = ((long)edge.State * _count) + edge.Next;
                chances[key] = chances.GetValueOrDefault(key) + chance;
                Rewards[edge.State] += chance * edge.Reward;
            }
        }

        Entry ToEntry(long key, double chance) => new((int)(key / _count), (int)(key % _count), chance);
        Transitions = new(_count, chances.Select(pair => ToEntry(pair.Key, pair.Value)));
    }

    /// <summary>P. Terminal states have empty rows.</summary>
    public SparseRows Transitions { get; }

    /// <summary>R: the mean reward for leaving each state.</summary>
    public double[] Rewards { get; }

    private IEnumerable<int> States => Enumerable.Range(0, _count);

    /// <summary>V = (I − γP)⁻¹R.</summary>
    public double[] Values(double discount) => Solve(Laplacian(discount), Rewards);

    /// <summary>P[state, next].</summary>
    public double Chance(int state, int next) =>
        Transitions.Columns(state).IndexOf(next) is >= 0 and var place ? Transitions.Values(state)[place] : 0;

    /// <summary>I − γP, with the transitions among some of the states only.</summary>
    public SparseRows Laplacian(double discount, Func<int, bool>? isIncluded = null)
    {
        isIncluded ??= _ => true;
        IEnumerable<Entry> diagonal = States
            .Select(state => new Entry(state, state, isIncluded(state) ? 1 - (discount * Chance(state, state)) : 1));
        IEnumerable<Entry> others = Transitions.Entries
            .Where(entry => entry.Row != entry.Column && isIncluded(entry.Row) && isIncluded(entry.Column))
            .Select(entry => entry with { Value = -discount * entry.Value });
        return new(_count, diagonal.Concat(others));
    }

    /// <summary>The states from which one of the goals can be reached.</summary>
    public bool[] Reaching(IEnumerable<int> goals) => GraphSearch.Reached(Transitions.Transposed(), goals);

    /// <summary>
    /// The normalized expected visits in an episode or, where no terminal state is reached, the stationary
    /// distribution.
    /// </summary>
    /// <returns>Null if an episode may never end, or there is more than one stationary distribution.</returns>
    public double[]? Occupancy(double[]? start, bool[] terminal)
    {
        bool[] reached = GraphSearch.Reached(Transitions, States.Where(state => start is null || start[state] > 0));
        int[] ends = [.. States.Where(state => terminal[state] && reached[state])];

        // The stationary distribution is the expected visits between two returns to a recurrent state.
        int? hub = ends.Length == 0 ? Hub(Array.IndexOf(reached, true)) : null;
        bool[] ending = Reaching(hub is null ? ends : [hub.Value]);
        if (States.Any(state => reached[state] && !ending[state]))
        {
            return null;
        }

        double[] entry = hub is null ? start! : ChancesFrom(hub.Value);
        double[] visits = Visits(entry, state => reached[state] && !terminal[state] && state != hub);
        if (hub is not null)
        {
            visits[hub.Value] = 1;
        }

        double total = visits.Sum();
        return Array.ConvertAll(visits, count => count / total);
    }

    /// <summary>The visits from a start to the states that the chain leaves for good. They sum to 1.</summary>
    public double[]? Passing(double[] start, double[] occupancy, bool[] terminal)
    {
        bool[] reached = GraphSearch.Reached(Transitions, States.Where(state => start[state] > 0));
        bool IsPassed(int state) => reached[state] && occupancy[state] == 0 && !terminal[state];
        double[] visits = States.Any(IsPassed) ? Visits(start, IsPassed) : [];
        double total = visits.Sum();
        return total > 0 ? Array.ConvertAll(visits, count => count / total) : null;
    }

    private static double[] Solve(SparseRows system, double[] target) => system.Size <= LargestEliminated
        ? Elimination.Solve(system, target)
        : new LeastNormSolver(system, damping: 0).Solve(target).X;

    private double[] ChancesFrom(int state)
    {
        var chances = new double[_count];
        Transitions.AddRow(state, 1, chances);
        return chances;
    }

    /// <summary>The expected visits to some states, from an entry distribution until the chain leaves them.</summary>
    private double[] Visits(double[] entry, Func<int, bool> isIncluded)
    {
        double[] entering = [.. States.Select(state => isIncluded(state) ? entry[state] : 0)];
        double[] visits = Solve(Laplacian(1, isIncluded).Transposed(), entering);
        if (_count <= LargestEliminated)
        {
            return visits;
        }

        bool[] visited = GraphSearch.Reached(Laplacian(1, isIncluded), States.Where(state => entering[state] > 0));
        double least = LeastShare * visits.Max();
        return [.. States.Select(state => visited[state] ? Math.Max(least, visits[state]) : 0)];
    }

    /// <summary>A recurrent state that can be reached from a given one.</summary>
    private int Hub(int origin)
    {
        if (_count > LargestEliminated)
        {
            return BusyHub(origin);
        }

        int state = origin;
        while (true)
        {
            bool[] ahead = GraphSearch.Reached(Transitions, [state]);
            bool[] back = Reaching([state]);
            int oneWay = States.LastOrDefault(other => ahead[other] && !back[other], -1);
            if (oneWay < 0)
            {
                return state;
            }

            state = oneWay;
        }
    }

    /// <summary>
    /// Returns to a rare state take so long that iteration would stall, so this looks for a frequent one.
    /// </summary>
    private int BusyHub(int origin)
    {
        const int Steps = 200;
        bool[] ahead = GraphSearch.Reached(Transitions, [origin]);
        int recurrent = GraphSearch.ClosedClasses(Transitions, exits: []).First(state => ahead[state]);
        double[] mass = Array.ConvertAll(GraphSearch.Reached(Transitions, [recurrent]), isMember => isMember ? 1.0 : 0);
        var next = new double[_count];
        for (int step = 0; step < Steps; step++)
        {
            Transitions.MultiplyTransposed(mass, next);
            (mass, next) = (next, mass);
        }

        return Array.IndexOf(mass, mass.Max());
    }
}
