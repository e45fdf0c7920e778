namespace RGtd.Analysis;

/// <summary>One way that an action can turn out. Edges with the same state, action and next state add up.</summary>
/// <param name="State">The state, counted from 0.</param>
/// <param name="Action">The action, counted from 0; always 0 in a chain.</param>
/// <param name="Next">The next state.</param>
/// <param name="Probability">The chance of this outcome, given the state and the action.</param>
/// <param name="Reward">The reward for it.</param>
public readonly record struct Edge(int State, int Action, int Next, double Probability, double Reward);
