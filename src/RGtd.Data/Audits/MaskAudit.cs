namespace RGtd.Data;

/// <summary>Notices an ignored mask whose zeros mark rows that are read as steps.</summary>
internal static class MaskAudit
{
    public static Finding? Find(Steps steps)
    {
        bool IsMask(Series column) => IsNamedSo(column) && MarksFiller(steps, column);
        if (steps.IsMapped(Role.Valid) || Array.Find(steps.Spare, IsMask) is not { } mask)
        {
            return null;
        }

        RowSet masked = mask.RowsOf(0);
        return Audits.Doubt(
            code: 125,
            Invariant($"The column {mask.Quoted} is ignored, but it looks like a mask: it is 0 in {masked.Count:N0} ")
            + $"rows that count as steps, as at {steps.Place(masked)}. If those are padding, give "
            + $"{Role.Valid.Option(mask)}. If not, give {Roles.Ignoring(mask)}.");
    }

    private static bool IsNamedSo(Series column)
    {
        string[] words = Names.Words(column.Name);
        return words is [.., "mask" or "masks" or "valid" or "valids" or "filled"]
            && !words.Intersect(["action", "actions", "legal", "avail", "available"]).Any();
    }

    private static bool MarksFiller(Steps steps, Series mask)
    {
        if (mask.Extent is not { IsFlag: true, IsConstant: false })
        {
            return false;
        }

        // Many programs call it a mask that is 0 on an episode's last step.
        RowSet zeros = mask.RowsOf(0);
        RowSet idle = steps.Reward.RowsOf(0);
        RowSet afterZeros = zeros.Next & steps.SameLabel;
        bool marksEnds = zeros.IsWithin((steps.Ends | steps.Lasts) - (afterZeros & idle));

        // Filler is all alike, or at least comes last.
        int first = zeros.First;
        bool IsLikeFirst(int row) => steps.Reward.IsSame(row, first) && steps.StateKey(row) == steps.StateKey(first);
        bool isAlike = zeros.All(IsLikeFirst);
        return !marksEnds && (isAlike || afterZeros.IsWithin(zeros) || zeros.IsWithin(steps.AfterEnds & idle));
    }
}
