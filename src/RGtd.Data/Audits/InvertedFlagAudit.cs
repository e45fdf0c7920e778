namespace RGtd.Data;

/// <summary>Notices a flag that means "goes on" in the place of one that means "ends".</summary>
internal static class InvertedFlagAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps.Terminated is not { } flag || steps.Has(Role.Continues))
        {
            return null;
        }

        // A label that goes on only where the flag is set leaves no doubt, whatever the name.
        int unset = steps.Rows.Count(row => flag[row] == 0);
        bool IsUnsetAtEnds() => steps.Episode is not null && unset >= Audits.FewestCases
            && Proportion.Of(steps.Rows.Where(steps.KeepsLabel), row => flag.IsSet(row - 1)) is { Value: 1 } goingOn
            && goingOn.Hits >= unset;
        if (unset == 0 || 2 * unset > steps.Count || !(ColumnNames.SuggestsGoingOn(flag.Name) || IsUnsetAtEnds()))
        {
            return null;
        }

        string place = steps.Place(steps.Rows.First(row => flag[row] == 0));
        return Audits.Doubt(
            code: 134,
            $"The flag {flag.Quoted} seems to be inverted: it is set on most rows, and is 0 at an end, as at {place}. If it "
            + $"means that the episode goes on, give {Role.Continues.Option(flag)} in place of terminated.",
            otherwise: "it does mark the ends");
    }
}
