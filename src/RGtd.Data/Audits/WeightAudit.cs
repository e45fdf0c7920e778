namespace RGtd.Data;

/// <summary>Notices a column that may hold sampling weights.</summary>
internal static class WeightAudit
{
    // A sample has a weight for each of its strata, and a body has any.
    private const int MostStrata = 12;

    private static readonly string[] Kinds = ["sample", "sampling", "survey", "row", "case", "design", "inclusion", "obs", "freq", "p", "s"];

    public static Finding? Find(Steps steps) =>
        steps.IsMapped(Role.Weight) || steps.Unexplained.FirstOrDefault(HoldsWeights) is not { } weights ? null : Audits.Doubt(
            code: 126,
            $"Every row counts once, but {weights.Quoted} looks like a sampling weight. If it is one, give "
            + $"{Role.Weight.Option(weights)}. If not, give {Role.Weight.Denial()}.");

    private static bool HoldsWeights(Series column)
    {
        string key = Names.Key(column.Name).TrimEnd('s');
        string? kind = key.EndsWith("weight", StringComparison.Ordinal) ? key[..^6]
            : key.EndsWith("wgt", StringComparison.Ordinal) ? key[..^3]
            : key.EndsWith("wt", StringComparison.Ordinal) ? key[..^2]
            : null;
        if (kind is null || !column.All(weight => weight > 0) || column.All(weight => weight == column[0]))
        {
            return false;
        }

        return Kinds.Contains(kind) || (kind is "" && (column.Groups.Count <= MostStrata || RatioAudit.LooksLikeRatios(column)));
    }
}
