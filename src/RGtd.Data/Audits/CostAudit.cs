namespace RGtd.Data;

/// <summary>Notices a reward that has the name of a cost, which would turn every comparison round.</summary>
internal static class CostAudit
{
    public static Finding? Find(Steps steps)
    {
        bool isFound = !steps.Has(Role.Cost) && ColumnNames.SuggestsCost(steps.Reward.Name);
        return !isFound ? null : Audits.Doubt(
            code: 135,
            $"{steps.Reward.Quoted} is named like a cost, and is taken as a reward, of which more is better. If less "
            + $"is better, give {Role.Cost.Option(steps.Reward)} in place of reward.",
            otherwise: "more is");
    }
}
