namespace RGtd.Data;

/// <summary>
/// Notices rewards, and perhaps actions, on the row that they led to. Nothing has led to an episode's first row, so
/// that has dummies.
/// </summary>
internal static class LateRewardAudit
{
    // Other rows must differ from the first ones this often, so that all those would be alike by this chance at most.
    private const double LeastDiffering = 0.2;
    private const double MostChance = 1e-4;

    public static Finding? Find(Steps steps)
    {
        RowSet allFirsts = steps.Firsts | EndFlags.RowsOf(steps, EndFlags.StepType.First);
        RowSet firsts = steps.Source.HasLostRows ? allFirsts & steps.SameLane : allFirsts;
        if (!steps.FollowsRows || firsts.Count < 2 || firsts.Any(steps.Earns))
        {
            return null;
        }

        // The first rows all have one value, which other rows differ from too often for chance. Unless something else
        // points to the layout, those are rows in the same states.
        int example = firsts.First;
        Tally starts = steps.Tally(firsts, steps.StateKey);
        bool IsConstant(Series? column) => column is null || firsts.All(row => column.IsSame(row, example));
        bool IsDummy(Series column, bool anywhere)
        {
            // An outcome that comes only with the last step is usual in any layout.
            RowSet later = steps.Rows - allFirsts - (column == steps.Reward ? steps.Lasts : steps.NoRows);
            RowSet others = later.Where(row => anywhere || starts[steps.StateKey(row)] > 0);
            Proportion differing = others.Share(row => !column.IsSame(row, example));
            return differing is { Hits: >= Audits.FewestCases, Value: >= LeastDiffering }
                && Math.Pow(1 - differing.Value, firsts.Count) < MostChance;
        }

        bool hasStepTypes = EndFlags.StepTypes(steps) is not null && steps.SpareCalled("next_step_type") is null;
        bool isOpen = hasStepTypes || LayoutProof.HasRldsNames(steps) || !steps.IsDiscrete;
        bool hasDummyActions = steps.Action is { } action && IsConstant(action) && IsDummy(action, isOpen);
        bool isFound = hasDummyActions
            || hasStepTypes
            || LayoutProof.AreTheOnlyBlanks(steps, allFirsts)
            || (IsConstant(steps.Reward) && IsDummy(steps.Reward, isOpen && steps.Action is null));
        string sign = $"No episode's first row has a reward{(hasDummyActions ? ", and all have one action" : "")}";
        string layout = IsConstant(steps.Action) ? "dm-env" : "timestep";
        return isFound ? LayoutAudit.Suspect(steps, layout, sign, example) : null;
    }
}
