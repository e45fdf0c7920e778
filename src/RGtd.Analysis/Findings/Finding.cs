namespace RGtd.Analysis;

/// <summary>Something to know before trusting a result. <see cref="Catalogue"/> makes them all.</summary>
/// <param name="Kind">What scripts can act on.</param>
/// <param name="Message">The same in plain words, with the particulars. The wording may change.</param>
internal sealed record Finding(FindingKind Kind, string Message)
{
    private const string Prefix = "RGTD";

    /// <summary>Whether the input can be read in two ways, so that the user must choose one.</summary>
    public bool Refuses { get; init; }

    public string Code => Invariant($"{Prefix}{(int)Kind}");

    /// <summary>A warning as a file stored it. Files of release 1.0 have no codes.</summary>
    public static Finding FromStored(string? code, string message)
    {
        bool isNumbered = int.TryParse(code?.Replace(Prefix, "", StringComparison.Ordinal), out int number);
        return new(isNumbered ? (FindingKind)number : FindingKind.Uncoded, message);
    }
}

/// <summary>The two lists in which results hand out their warnings.</summary>
internal static class FindingLists
{
    public static ImmutableArray<string> Messages(this IEnumerable<Finding> warnings) =>
        [.. warnings.Select(warning => warning.Message)];

    public static ImmutableArray<string> Codes(this IEnumerable<Finding> warnings) =>
        [.. warnings.Select(warning => warning.Code)];
}
