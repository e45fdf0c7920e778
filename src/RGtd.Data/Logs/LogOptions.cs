namespace RGtd.Data;

/// <summary>How to read a log. A table is a CSV file, an .npy file, or <c>x.npz#name</c>.</summary>
public sealed record LogOptions
{
    /// <summary>The path of a table of features as [state][feature], for a log of state numbers. Without it, states are one-hot.</summary>
    public string? FeatureTable { get; init; }

    /// <summary>The path of a table of the target policy as [state][action]. It takes the place of the log's own target probabilities.</summary>
    public string? TargetPolicy { get; init; }

    /// <summary>The path of a table of the behavior policy as [state][action].</summary>
    public string? BehaviorPolicy { get; init; }

    /// <summary>The number of states, for a log whose states are one-hot; other logs ignore it. The default is one more than the largest in the log, which takes a pass to find.</summary>
    public int? StateCount { get; init; }

    /// <summary>Takes every importance ratio as 1, whatever columns the log has.</summary>
    public bool OnPolicy { get; init; }

    /// <summary>
    /// The log's own names for columns, by their standard names: <c>reward</c> → <c>payoff</c>. For <c>phi</c> and
    /// <c>next_phi</c>, give the stem of numbered columns or a list with commas. An empty name says that there is no such column.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ImmutableDictionary<string, string>.Empty;
}
