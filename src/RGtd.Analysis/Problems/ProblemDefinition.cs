namespace RGtd.Analysis;

/// <summary>
/// A finite problem as it is written down. <see cref="FiniteProblem"/> checks it and works out the rest.
/// </summary>
public sealed record ProblemDefinition
{
    /// <summary>The name to show in reports.</summary>
    public string Name { get; init; } = "problem";

    /// <summary>The discount γ. It may be 1 where the target policy terminates.</summary>
    public required double Discount { get; init; }

    /// <summary>The transitions and rewards. Edges out of terminal states are ignored.</summary>
    public required IEnumerable<Edge> Edges { get; init; }

    /// <summary>The features as [state][feature]. The default is one feature for each state.</summary>
    public double[][]? Features { get; init; }

    /// <summary>Whether to append a constant feature.</summary>
    public bool Intercept { get; init; }

    /// <summary>The policy to evaluate, as [state][action]. The default is uniform over each state's actions.</summary>
    public double[][]? Target { get; init; }

    /// <summary>The policy that acts, as [state][action]. The default is the target.</summary>
    public double[][]? Behavior { get; init; }

    /// <summary>The weights d of the states. The default is where the behavior policy spends its time.</summary>
    public double[]? Distribution { get; init; }

    /// <summary>Where episodes start. With terminal states, the default is uniform over the others.</summary>
    public double[]? Start { get; init; }

    /// <summary>The terminal states. Their features and values are 0.</summary>
    public IReadOnlyCollection<int> Terminal { get; init; } = [];

    /// <summary>The weights θ that simulated learners start from. The default is all zeros.</summary>
    public double[]? InitialWeights { get; init; }

    /// <summary>
    /// Several predictions to make from the one behavior. The problem's own policy, rewards and discount then only
    /// stand in for those that a target leaves out.
    /// </summary>
    public IReadOnlyList<TargetDefinition> Targets { get; init; } = [];

    /// <summary>The shape of a dense table of transitions, which its non-zero edges may not reveal.</summary>
    internal (int States, int Actions)? Shape { get; init; }

    /// <summary>What the file calls each state, where the reader has renumbered them.</summary>
    internal IReadOnlyList<string>? StateLabels { get; init; }

    /// <summary>What the file calls each action, where the reader has renumbered them.</summary>
    internal IReadOnlyList<string>? ActionLabels { get; init; }

    /// <summary>Whether its source has a start that was not passed on, as with Gymnasium's env.P.</summary>
    internal bool LacksStart { get; init; }

    /// <summary>What the reader of a file noticed.</summary>
    internal IReadOnlyList<Finding> Warnings { get; init; } = [];

    /// <summary>Whether the behavior is uniform over each state's actions, whatever the target is.</summary>
    internal bool UniformBehavior { get; init; }
}
