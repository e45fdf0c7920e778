namespace RGtd.Analysis;

/// <summary>A log in memory, with the candidate policies to be ranked on it. RGtd.Data reads files as such.</summary>
public abstract class CandidateLog
{
    /// <summary>The most steps, counted ones included.</summary>
    internal const int MostSteps = 2_000_000;

    internal const int MostCandidates = 20;
    internal const int MostCandidateCells = 200_000_000;
    internal const int MostActions = 1000;
    internal const int MostColumns = 200;

    private protected CandidateLog()
    {
    }

    internal abstract DecisionTable Table { get; }

    /// <summary>What the reader noticed.</summary>
    internal virtual IEnumerable<Finding> Findings => [];
}
