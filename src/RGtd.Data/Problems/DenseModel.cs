namespace RGtd.Data;

/// <summary>A model as full arrays of transitions and rewards.</summary>
internal sealed class DenseModel
{
    private readonly NumberArray _transitions;

    public DenseModel(NumberArray transitions)
    {
        InvalidDataException Misordered(string axes, string which) =>
            transitions.WrongShape($"[state][action][next state]. It looks like {axes}: swap the {which} two axes");
        _transitions = transitions;
        (States, Actions) = transitions.Shape switch
        {
            [> 0 and var states, var next] when states == next => (states, 1),
            [> 0 and var states, > 0 and var actions, var next] when states == next => (states, actions),
            [_, var states, var next] when states == next => throw Misordered("[action][state][next state]", "first"),
            [var states, var next, _] when states == next => throw Misordered("[state][next state][action]", "last"),
            _ => throw transitions.WrongShape("[state][action][next state], or [state][next state] for a chain"),
        };
        Guard.InRange(States, 1, Limits.States, "The number of states");
        Guard.InRange(Actions, 1, Limits.Actions, "The number of actions");
    }

    public int States { get; }

    public int Actions { get; }

    public IEnumerable<Edge> Edges(NumberArray rewards, IReadOnlySet<int> terminal)
    {
        var table = new RewardTable(rewards, States, Actions);
        double[] probabilities = _transitions.Values;
        IEnumerable<int> cells = Enumerable.Range(0, probabilities.Length)
            .Where(i => Probabilities.Clean(probabilities[i]) != 0 && !terminal.Contains(i / States / Actions));
        if (probabilities.Length > Limits.Edges && cells.Skip(Limits.Edges).Any())
        {
            throw new InvalidDataException(Invariant($"{_transitions.Source} has more than {Limits.Edges:N0} edges."));
        }

        Edge EdgeAt(int cell)
        {
            (int choice, int next) = Math.DivRem(cell, States);
            (int state, int action) = Math.DivRem(choice, Actions);
            var edge = new Edge(state, action, next, probabilities[cell], Reward: 0);
            return edge with { Reward = table.Of(edge) };
        }

        return cells.Select(EdgeAt);
    }
}
