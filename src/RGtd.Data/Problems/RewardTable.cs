namespace RGtd.Data;

/// <summary>Rewards for each state, for each action in it, or for each next state after that.</summary>
internal sealed class RewardTable
{
    private readonly double[] _values;
    private readonly int _states;
    private readonly int _actions;

    // How many cells of [state][action][next state] share one reward.
    private readonly long _shared;

    public RewardTable(NumberArray rewards, int states, int actions)
    {
        _values = rewards.Values;
        _states = states;
        _actions = actions;
        _shared = rewards.Shape switch
        {
            var shape when shape.SequenceEqual([states, actions, states]) => 1,
            var shape when actions == 1 && shape.SequenceEqual([states, states]) => 1,
            var shape when shape.SequenceEqual([states, actions]) => states,
            [_] or [_, 1] or [1, _] when rewards.Values.Length == states => (long)actions * states,
            _ => throw WrongShape(rewards, states, actions),
        };
    }

    public static InvalidDataException WrongShape(NumberArray rewards, int states, int actions) =>
        rewards.WrongShape(Invariant($"[{states}], [{states}][{actions}] or [{states}][{actions}][{states}]"));

    public double Of(Edge edge)
    {
        long choice = ((long)edge.State * _actions) + edge.Action;
        return _values[((choice * _states) + edge.Next) / _shared];
    }
}
