namespace RGtd.Data;

/// <summary>A model as full arrays of transitions and rewards.</summary>
internal static class DenseModel
{
    public static (int States, int Actions) ShapeOf(NumberArray transitions)
    {
        InvalidDataException Misordered(string axes, string which) =>
            transitions.WrongShape($"[state][action][next state]. It looks like {axes}: swap the {which} two axes");
        (int stateCount, int actionCount) = transitions.Shape switch
        {
            [> 0 and var states, var next] when states == next => (states, 1),
            [> 0 and var states, > 0 and var actions, var next] when states == next => (states, actions),
            [_, var states, var next] when states == next => throw Misordered("[action][state][next state]", "first"),
            [var states, var next, _] when states == next => throw Misordered("[state][next state][action]", "last"),
            _ => throw transitions.WrongShape("[state][action][next state], or [state][next state] for a chain"),
        };
        Guard.InRange(stateCount, 1, Limits.States, "The number of states");
        Guard.InRange(actionCount, 1, Limits.Actions, "The number of actions");
        return (stateCount, actionCount);
    }

    public static IEnumerable<Edge> Edges(NumberArray transitions, NumberArray rewards, IReadOnlySet<int> terminal)
    {
        (int states, int actions) = ShapeOf(transitions);
        Func<Edge, double> rewardOf = Rewards(rewards, states, actions);
        double[] probabilities = transitions.Values;
        IEnumerable<int> cells = Enumerable.Range(0, probabilities.Length)
            .Where(i => Probabilities.Clean(probabilities[i]) != 0 && !terminal.Contains(i / states / actions));
        if (probabilities.Length > Limits.Edges && cells.Skip(Limits.Edges).Any())
        {
            throw new InvalidDataException(Invariant($"{transitions.Source} has more than {Limits.Edges:N0} edges."));
        }

        Edge EdgeAt(int cell)
        {
            (int choice, int next) = Math.DivRem(cell, states);
            var edge = new Edge(choice / actions, choice % actions, next, probabilities[cell], Reward: 0);
            return edge with { Reward = rewardOf(edge) };
        }

        return cells.Select(EdgeAt);
    }

    /// <summary>Rewards are given for each state, for each action in it, or for each next state after that.</summary>
    public static Func<Edge, double> Rewards(NumberArray rewards, int states, int actions)
    {
        double[] values = rewards.Values;
        int Choice(Edge edge) => (edge.State * actions) + edge.Action;
        bool Is(params int[] shape) => rewards.Shape.SequenceEqual(shape);
        return rewards.Shape switch
        {
            _ when Is(states, actions, states) || (actions == 1 && Is(states, states)) =>
                edge => values[(Choice(edge) * states) + edge.Next],
            _ when Is(states, actions) => edge => values[Choice(edge)],
            [_] or [_, 1] or [1, _] when values.Length == states => edge => values[edge.State],
            _ => throw WrongRewards(rewards, states, actions),
        };
    }

    public static InvalidDataException WrongRewards(NumberArray rewards, int states, int actions) =>
        rewards.WrongShape(Invariant($"[{states}], [{states}][{actions}] or [{states}][{actions}][{states}]"));
}
