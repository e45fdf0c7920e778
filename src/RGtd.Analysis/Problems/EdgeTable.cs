namespace RGtd.Analysis;

/// <summary>The checked edges of a problem, and the policies that they allow.</summary>
internal sealed class EdgeTable
{
    private readonly Dictionary<(int State, int Action), double> _totals = [];

    public EdgeTable(ProblemDefinition definition)
    {
        StateLabels = definition.StateLabels;
        ActionLabels = definition.ActionLabels;
        HashSet<int> terminal = [.. definition.Terminal];
        (States, Actions) = definition.Shape ?? (0, 1);
        List<Edge> edges = [];
        foreach (Edge edge in definition.Edges)
        {
            long from = Guard.InRange(edge.State, 0, Limits.States - 1, "A state");
            long to = Guard.InRange(edge.Next, 0, Limits.States - 1, "A next state");
            States = Math.Max(States, 1 + (int)Math.Max(from, to));
            Actions = Math.Max(Actions, 1 + (int)Guard.InRange(edge.Action, 0, Limits.Actions - 1, "An action"));
            if (Probabilities.Clean(edge.Probability) == 0 || terminal.Contains(edge.State))
            {
                continue;
            }

            string? ofReward = double.IsFinite(edge.Reward) ? null : Invariant($"the reward is {edge.Reward}");
            if ((Probabilities.Fault(edge.Probability) ?? ofReward) is { } fault)
            {
                throw new ArgumentException(
                    $"{Place(edge.State, edge.Action)}, next state {State(edge.Next)}: {fault}.");
            }

            Guard.InRange(edges.Count + 1, 1, Limits.Edges, "The number of edges");
            (int, int) choice = (edge.State, edge.Action);
            _totals[choice] = _totals.GetValueOrDefault(choice) + edge.Probability;
            edges.Add(edge);
        }

        if (edges.Count == 0)
        {
            throw new ArgumentException("transitions has no edge out of a state that is not terminal.");
        }

        var unsound = _totals.Where(pair => Math.Abs(pair.Value - 1) > Probabilities.Tolerance);
        foreach (((int state, int action), double total) in unsound)
        {
            throw new ArgumentException(
                Invariant($"{Place(state, action)}: the probabilities sum to {total:G9}, not 1."));
        }

        Guard.InRange((long)States * Actions, 1, Limits.PolicyCells, "The number of states times actions");
        Terminal = new bool[States];
        foreach (int state in terminal)
        {
            Terminal[Guard.InRange(state, 0, States - 1, "A terminal state")] = true;
        }

        double Normalized(Edge edge) => edge.Probability / _totals[(edge.State, edge.Action)];
        Edges = [.. edges.Select(edge => edge with { Probability = Normalized(edge) })];
    }

    /// <summary>The edges out of a target's region, with its rewards.</summary>
    public EdgeTable(EdgeTable whole, TargetDefinition target)
    {
        _totals = whole._totals;
        StateLabels = whole.StateLabels;
        ActionLabels = whole.ActionLabels;
        States = whole.States;
        Actions = whole.Actions;
        Terminal = [.. whole.Terminal];
        foreach (int state in target.Terminal)
        {
            Terminal[Guard.InRange(state, 0, States - 1, "A terminal state")] = true;
        }

        if (!Terminal.Contains(false))
        {
            throw new ArgumentException("every state is terminal, so its region is empty.");
        }

        Edge Rewarded(Edge edge)
        {
            double reward = target.Reward?.Invoke(edge) ?? edge.Reward;
            return double.IsFinite(reward) ? edge with { Reward = reward } : throw new ArgumentException(
                Invariant($"the reward is {reward} in state {State(edge.State)}, action {Action(edge.Action)}."));
        }

        Edges = [.. whole.Edges.Where(edge => !Terminal[edge.State]).Select(Rewarded)];
    }

    public int States { get; }

    public int Actions { get; }

    public bool[] Terminal { get; }

    public Edge[] Edges { get; }

    public IReadOnlyList<string>? StateLabels { get; }

    public IReadOnlyList<string>? ActionLabels { get; }

    /// <summary>Checks a policy, or makes the uniform one for null. Terminal states get zeros.</summary>
    public double[][] Policy(double[][]? table, string name)
    {
        if (table is not null && table.Length != States)
        {
            string counts = Invariant($"{name} has {table.Length} rows, but there are {States} states");
            throw new ArgumentException($"{counts}. Its shape is [state][action].");
        }

        return [.. Enumerable.Range(0, States).Select(state => Terminal[state] ? new double[Actions] : Row(state))];

        double[] Row(int state)
        {
            bool[] possible = [.. Enumerable.Range(0, Actions).Select(action => _totals.ContainsKey((state, action)))];
            int choices = possible.Count(yes => yes);
            if (choices == 0)
            {
                throw new ArgumentException(
                    $"transitions has no edge out of state {State(state)}. "
                    + "List it under terminal if episodes end there.");
            }

            double[] row = table is null
                ? Array.ConvertAll(possible, yes => yes ? 1.0 / choices : 0)
                : Probabilities.Normalize(table[state], Actions, $"{name}[{State(state)}]");
            bool IsImpossible(int action) => row[action] > 0 && !possible[action];
            int impossible = Enumerable.Range(0, Actions).FirstOrDefault(IsImpossible, -1);
            return impossible < 0 ? row : throw new ArgumentException(
                $"{name}[{State(state)}] takes action {Action(impossible)}, for which that state has no transitions.");
        }
    }

    /// <summary>A state as its file calls it.</summary>
    public string State(int state) => StateLabels?[state] ?? Invariant($"{state}");

    public string Action(int action) => ActionLabels?[action] ?? Invariant($"{action}");

    private string Place(int state, int action) => $"transitions, state {State(state)}, action {Action(action)}";
}
