namespace RGtd.Data;

/// <summary>Notices a column that may hold sampling weights.</summary>
internal static class WeightAudit
{
    // A sample has a weight for each of its strata, and a body has any.
    private const int MostStrata = 12;

    private static readonly string[] Endings = ["weight", "wgt", "wt"];

    private static readonly string[] Kinds =
        ["sample", "sampling", "survey", "row", "case", "design", "inclusion", "obs", "freq", "p", "s"];

    public static Finding? Find(Steps steps)
    {
        Series? weights = steps.IsMapped(Role.Weight) ? null : Array.Find(steps.Unexplained, HoldsWeights);
        return weights is null ? null : Audits.Doubt(
            code: 126,
            $"Every row counts once, but {weights.Quoted} looks like a sampling weight. If it is one, give "
            + $"{Role.Weight.Option(weights)}. If not, give {Role.Weight.Denial()}.");
    }

    private static bool HoldsWeights(Series column)
    {
        string key = Names.Key(column.Name).TrimEnd('s');
        bool isNamedSo = Kinds.Any(kind => Endings.Any(ending => key == kind + ending));
        return (isNamedSo || Endings.Contains(key))
            && column.Extent is { HasGaps: false, Lowest: > 0, IsConstant: false }
            && (isNamedSo || column.Groups.Count <= MostStrata || RatioAudit.LooksLikeRatios(column));
    }
}
