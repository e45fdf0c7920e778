namespace RGtd.Data;

/// <summary>Notices an ignored mask whose zeros mark rows that are read as steps.</summary>
internal static class MaskAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps.IsMapped(Role.Valid) || Array.Find(steps.Spare, each => IsNamedSo(each) && MarksFiller(steps, each)) is not { } mask)
        {
            return null;
        }

        IEnumerable<int> masked = steps.Rows.Where(row => mask[row] == 0);
        return Audits.Doubt(
            code: 125,
            Invariant($"The column {mask.Quoted} is ignored, but it looks like a mask: it is 0 in {masked.Count():N0} rows ")
            + $"that count as steps, as at {steps.Place(masked.First())}. If those are padding, give "
            + $"{Role.Valid.Option(mask)}. If not, give {Roles.Ignoring(mask)}.");
    }

    private static bool IsNamedSo(Series column) => Names.Words(column.Name) is var words
        && words is [.., "mask" or "masks" or "valid" or "valids" or "filled"]
        && !words.Intersect(["action", "actions", "legal", "avail", "available"]).Any();

    private static bool MarksFiller(Steps steps, Series mask)
    {
        IEnumerable<int> zeros = steps.Rows.Where(row => mask[row] == 0);
        if (!mask.All(flag => flag is 0 or 1) || !steps.Rows.Any(mask.IsSet) || !zeros.Any())
        {
            return false;
        }

        // Many programs call it a mask that is 0 on an episode's last step.
        bool FollowsZero(int row) => steps.KeepsLabel(row) && mask[row - 1] == 0 && steps.Reward[row] == 0;
        bool marksEnds = zeros.All(row => (steps.Ends(row) || steps.IsLast(row)) && !FollowsZero(row));

        // Filler is all alike, or at least comes last.
        int first = zeros.First();
        bool isAlike = zeros.All(row => steps.Reward.IsSame(row, first) && steps.StateKey(row) == steps.StateKey(first));
        bool comesLast = zeros.All(row => !steps.KeepsLabel(row + 1) || !mask.IsSet(row + 1));
        bool followsEnds = zeros.All(row => steps.FollowsEnd(row) && steps.Reward[row] == 0);
        return (!marksEnds || (steps.IsBandit && zeros.Any(FollowsZero))) && (isAlike || comesLast || followsEnds);
    }
}
