namespace RGtd.Data;

/// <summary>What the caller knows about a table, and what it can take.</summary>
internal sealed record TableRequest
{
    /// <summary>Whether the index may hold any labels, and not only the numbers from 0.</summary>
    public bool TakesLabels { get; init; }

    /// <summary>Whether the values are probabilities, beside which a column of words can only be remarks.</summary>
    public bool IsPolicy { get; init; }

    /// <summary>Further names that the index may have.</summary>
    public IReadOnlyList<string> IndexNames { get; init; } = [];

    /// <summary>The number of rows, where it is known. It settles whether a first row 0, 1, 2… is a header.</summary>
    public int? ExpectedRows { get; init; }

    /// <summary>Whether a row may hold anything, given its place from 0 and its label, if it has one.</summary>
    public Func<int, string?, bool> IsIgnored { get; init; } = (_, _) => false;
}
