namespace RGtd.Data;

/// <summary>Notices a pair such as phi_bias and next_phi_bias: named like the features, but with no number.</summary>
internal static class ForgottenFeatureAudit
{
    public static Finding? Find(Steps steps)
    {
        if (steps[Role.Phi] is not { } first || steps.IsMapped(Role.Phi) || steps.Candidates.Length > 0)
        {
            return null;
        }

        bool IsFeature(Series column) => Names.Words(column.Name).FirstOrDefault() == Names.Numbered(first.Name)?.Stem
            && steps.Spare.Any(next => ColumnNames.IsNextOf(next.Name, column.Name));
        return Array.Find(steps.Spare, IsFeature) is not { } forgotten ? null : Audits.Doubt(
            code: 103,
            $"The column {forgotten.Quoted} and its next-state twin are ignored. If it is a feature, number it like "
            + $"the others, or list them all with --column phi=NAME,NAME. If not, give {Roles.Ignoring(forgotten)}.");
    }
}
