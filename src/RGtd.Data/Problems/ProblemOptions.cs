namespace RGtd.Data;

/// <summary>
/// What an edge list lacks, or what to put in place of a problem file's own. A table is a CSV file, an .npy file, or
/// <c>x.npz#name</c>.
/// </summary>
public sealed record ProblemOptions
{
    /// <summary>The discount γ. An edge list needs it.</summary>
    public double? Discount { get; init; }

    /// <summary>The path of a table of features as [state][feature].</summary>
    public string? FeatureTable { get; init; }

    /// <summary>The path of a table of the target policy as [state][action].</summary>
    public string? TargetPolicy { get; init; }

    /// <summary>The path of a table of the behavior policy as [state][action].</summary>
    public string? BehaviorPolicy { get; init; }

    /// <summary>The codes of the findings that are as they should be, such as <c>RGTD111</c>.</summary>
    public IReadOnlyList<string> Accepted { get; init; } = [];

    /// <summary>The encoding of text that is not UTF-8 and has no byte-order mark, such as <c>windows-1252</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The decimal mark of CSV files. By default, each file's own numbers must show it.</summary>
    public DecimalMark? DecimalMark { get; init; }

    internal InputFiles Files => new(Encoding, DecimalMark);

}
