namespace RGtd.Data;

/// <summary>The decimal mark of a CSV file.</summary>
public enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}

/// <summary>The options of both logs and problems. A table is a CSV file, an .npy file, or <c>x.npz#name</c>.</summary>
public abstract record InputOptions
{
    /// <summary>The path of a table of features as [state][feature], for states that have labels.</summary>
    public string? FeatureTable { get; init; }

    /// <summary>The path of a table of the target policy as [state][action], in place of the file's own.</summary>
    public string? TargetPolicy { get; init; }

    /// <summary>The same for the behavior policy.</summary>
    public string? BehaviorPolicy { get; init; }

    /// <summary>The codes of the findings that are as they should be, such as <c>RGTD128</c>.</summary>
    public IReadOnlyList<string> Accepted { get; init; } = [];

    /// <summary>The encoding of text that is not UTF-8 and has no byte-order mark, such as windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>The decimal mark of CSV files. By default, each file's own numbers must show it.</summary>
    public DecimalMark? DecimalMark { get; init; }

    internal InputFiles Files => new(Encoding, DecimalMark);
}
