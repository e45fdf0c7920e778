namespace RGtd.Data;

/// <summary>Notices a flag that means "goes on" in the place of one that means "ends".</summary>
internal static class InvertedFlagAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps.Terminated is not { } flag || steps.Has(Role.Continues) || 2L * flag.Ones.Count < steps.Count)
        {
            return null;
        }

        // A label that goes on only where the flag is set leaves no doubt, whatever the name.
        RowSet unset = flag.RowsOf(0);
        RowSet goingOn = steps.SameLabel.Previous;
        bool isProven = steps.Episode is not null
            && unset.Count >= Audits.FewestCases
            && goingOn.Count >= unset.Count
            && goingOn.IsWithin(flag.Ones);
        return unset.IsEmpty || !(isProven || ColumnNames.SuggestsGoingOn(flag.Name)) ? null : Audits.Doubt(
            code: 134,
            $"The flag {flag.Quoted} seems to be inverted: it is set on most rows, and is 0 at an end, as at "
            + $"{steps.Place(unset)}. If it means that the episode goes on, give {Role.Continues.Option(flag)} in "
            + "place of terminated.",
            otherwise: "it does mark the ends");
    }
}
