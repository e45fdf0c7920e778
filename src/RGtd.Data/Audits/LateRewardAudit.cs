namespace RGtd.Data;

/// <summary>
/// Notices rewards, and perhaps actions, on the row that they led to. Nothing has led to an episode's first row, so that
/// has dummies.
/// </summary>
internal static class LateRewardAudit
{
    public static Finding? Find(Steps steps)
    {
        Series? types = EndFlags.StepTypes(steps);
        bool IsFirst(int row) => steps.IsFirst(row) || (types is not null && EndFlags.TypeOf(types.Text(row)) == 0);
        IEnumerable<int> firsts = steps.Rows.Where(row => IsFirst(row) && (steps.KeepsLane(row) || !steps.Source.HasLostRows));
        if (!steps.FollowsRows || firsts.Any(row => Math.Abs(steps.Reward[row]) > 0) || !firsts.Skip(1).Any())
        {
            return null;
        }

        // The first rows all have one value, which other rows differ from too often for chance. Unless something else
        // points to the layout, those are rows in the same states.
        int example = firsts.First();
        Tally starts = steps.Tally(firsts, steps.StateKey);
        bool IsConstant(Series? column) => firsts.All(row => column.IsSame(row, example));
        bool IsDummy(Series column, bool anywhere)
        {
            IEnumerable<int> others = steps.Rows.Where(row => !IsFirst(row) && (anywhere || starts[steps.StateKey(row)] > 0));
            return IsConstant(column)
                && Proportion.Of(others, row => !column.IsSame(row, example)) is { Hits: >= Audits.FewestCases, Value: >= 0.2 } differing
                && Math.Pow(1 - differing.Value, firsts.Count()) < 1e-4;
        }

        bool isBlank = steps.Rows.All(row => steps.HasReward(row) != IsFirst(row))
            && steps.Rows.Any(row => !IsFirst(row) && !steps.IsLast(row));
        bool hasStepTypes = types is not null && steps.SpareCalled("next_step_type") is null;
        bool isOpen = hasStepTypes || LayoutProof.HasRldsNames(steps) || !steps.IsDiscrete;
        bool hasDummyActions = steps.Action is { } action && IsDummy(action, isOpen);
        if (!hasDummyActions && !isBlank && !hasStepTypes && !IsDummy(steps.Reward, isOpen && steps.Action is null))
        {
            return null;
        }

        string sign = $"No episode's first row has a reward{(hasDummyActions ? ", and all have one action" : "")}";
        return LayoutAudit.Suspect(steps, IsConstant(steps.Action) ? Layout.DmEnv : Layout.TimeStep, sign, example);
    }
}
