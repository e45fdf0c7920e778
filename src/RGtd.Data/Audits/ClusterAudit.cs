namespace RGtd.Data;

/// <summary>
/// Notices single decisions that were drawn once for each user or shop, who then gives several rows. Taken as
/// independent, those rows would make every interval too narrow.
/// </summary>
internal static class ClusterAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps is not { IsBandit: true, Episode: null, Action.IsDiscrete: true, Count: >= Audits.FewestRows }
            || steps.Unexplained.Take(Audits.MostSpare).FirstOrDefault(each => FixesAction(steps, each)) is not { } id)
        {
            return null;
        }

        return Audits.Doubt(
            code: 141,
            $"Rows with the same {id.Quoted} have the same action, as if it was drawn once for them all. Then they "
            + $"count as one in an interval: give {Role.Episode.Option([id])}.",
            otherwise: "the behavior went by that column");
    }

    private static bool FixesAction(Steps steps, Series column)
    {
        if (!column.IsDiscrete || column.Groups.Count > Audits.NearlyAll * steps.Count)
        {
            return false;
        }

        Series action = steps.Action!;
        int exceptions = steps.Rows.Where(row => !action.IsSame(row, column.Groups.FirstLike(row))).Count;

        // A rule on a score gives neighbouring values one action, and a draw does not.
        int[] firsts = [.. column.Groups.Firsts.Span.ToArray().OrderBy(row => column[row])];
        int changes = firsts.Zip(firsts.Skip(1), action.IsSame).Count(isSame => !isSame);
        return changes >= Audits.FewestCases && exceptions < changes / Audits.FewestCases;
    }
}
