namespace RGtd.Analysis;

/// <summary>Candidate policies in the order of their values, and which of them to choose.</summary>
public sealed class PolicyRanking
{
    private readonly Recommendation _recommendation;

    internal PolicyRanking(
        DecisionTable table, Recommendation recommendation, IntervalEstimate behavior, Finding[] findings)
    {
        _recommendation = recommendation;
        Behavior = behavior;
        Findings = findings;
        LowerIsBetter = table.LowerIsBetter;
        UsesLoggedProbabilities = table.Propensities is not null;
        IsOneStep = table.IsOneStep;
        Transitions = table.Steps.Length;
        Episodes = table.Starts.Length;
    }

    /// <summary>The trusted ones with the best first, and then the others.</summary>
    public ImmutableArray<RankedCandidate> Candidates => [.. _recommendation.Ranked];

    /// <summary>The value of the policy that made the log.</summary>
    public IntervalEstimate Behavior { get; }

    /// <summary>The trusted candidate to choose; null if none is surely better than the behavior.</summary>
    public RankedCandidate? Recommended => _recommendation.Chosen;

    /// <summary>The other trusted candidates that the log cannot tell from that one.</summary>
    public ImmutableArray<RankedCandidate> Rivals => [.. _recommendation.Rivals];

    /// <summary>What to do and why, in words that may change.</summary>
    public string Advice => _recommendation.InWords;

    /// <summary>Whether the values are costs.</summary>
    public bool LowerIsBetter { get; }

    /// <summary>
    /// Whether the values rest on the behavior's logged probabilities. If not, they rest on the state's holding all
    /// that the behavior went by.
    /// </summary>
    public bool UsesLoggedProbabilities { get; }

    /// <summary>Each column's share in how the values vary from state to state, the greatest first.</summary>
    public ImmutableArray<KeyValuePair<string, double>> Influences { get; internal init; } = [];

    /// <summary>What to know before relying on this, in words that may change.</summary>
    public ImmutableArray<string> Warnings => Findings.Messages();

    /// <summary>The permanent code of each warning.</summary>
    public ImmutableArray<string> WarningCodes => Findings.Codes();

    internal Finding[] Findings { get; }

    /// <summary>Each reason for distrust, with the names of the candidates that it holds for.</summary>
    internal IEnumerable<(string Names, Finding Reason)> Objections =>
        from candidate in _recommendation.Ranked
        from reason in candidate.Objections
        group candidate.Name by reason into same
        select (string.Join(", ", same), same.Key);

    internal bool IsOneStep { get; }

    internal int Transitions { get; }

    internal int Episodes { get; }

    /// <summary>Which features were made, as a phrase.</summary>
    internal string Method { get; init; } = "";
}
