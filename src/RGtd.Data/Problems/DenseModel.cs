using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>A model as full arrays of transitions and rewards.</summary>
internal sealed class DenseModel
{
    private readonly NumberArray _transitions;

    public DenseModel(NumberArray transitions)
    {
        _transitions = transitions;
        (States, Actions) = transitions.Shape switch
        {
            [> 0 and var states, var next] when states == next => (states, 1),
            [> 0 and var states, > 0 and var actions, var next] when states == next => (states, actions),
            [_, var states, var next] when states == next => throw transitions.WrongShape("[state][action][next state]. It looks like [action][state][next state]: swap the first two axes"),
            [var states, var next, _] when states == next => throw transitions.WrongShape("[state][action][next state]. It looks like [state][next state][action]: swap the last two axes"),
            _ => throw transitions.WrongShape("[state][action][next state], or [state][next state] for a chain"),
        };
        Guard.InRange(States, 1, Limits.States, "The number of states");
        Guard.InRange(Actions, 1, Limits.Actions, "The number of actions");
    }

    public int States { get; }

    public int Actions { get; }

    public IEnumerable<Edge> Edges(NumberArray rewards, IReadOnlySet<int> terminal)
    {
        // How many cells of the transitions share one reward.
        int shared = rewards.Shape switch
        {
            var shape when shape.SequenceEqual([States, Actions, States]) || shape.SequenceEqual(_transitions.Shape) => 1,
            var shape when shape.SequenceEqual([States, Actions]) => States,
            [_] or [_, 1] or [1, _] when rewards.Values.Length == States => Actions * States,
            _ => throw rewards.WrongShape(Invariant($"[{States}], [{States}][{Actions}] or [{States}][{Actions}][{States}]")),
        };
        double[] probabilities = _transitions.Values;
        IEnumerable<int> cells = Enumerable.Range(0, probabilities.Length)
            .Where(i => Probabilities.Clean(probabilities[i]) != 0 && !terminal.Contains(i / States / Actions));
        if (probabilities.Length > Limits.Edges && cells.Skip(Limits.Edges).Any())
        {
            throw new InvalidDataException(Invariant($"{_transitions.Source} has more than {Limits.Edges:N0} edges."));
        }

        return cells
            .Select(i => new Edge(i / States / Actions, i / States % Actions, i % States, probabilities[i], rewards.Values[i / shared]));
    }
}
