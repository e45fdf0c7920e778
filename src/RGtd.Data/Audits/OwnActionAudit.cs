using MathNet.Numerics.Statistics;

namespace RGtd.Data;

/// <summary>
/// Notices a feature that gives away its row's own action, such as the dose. A state that is known before a random choice
/// cannot do that, and neither can the action of the step before.
/// </summary>
internal static class OwnActionAudit
{
    private const int FewestRows = 15;
    private const int MostActions = 32;

    // A behavior that is this sure of an action may well be told from the state.
    private const double Certain = 0.95;

    public static Finding? Find(Steps steps)
    {
        if (steps is not { HasFeatures: true, Action: { } action, Candidates: [] } || !steps.Has(Role.Rho) || steps.Count < FewestRows)
        {
            return null;
        }

        bool isDiscrete = action.Groups.Count <= MostActions;
        int[] drawn = isDiscrete ? [.. Enumerable.Range(0, action.Groups.Count).Where(each => IsDrawn(steps, action.Groups, each))] : [];
        bool Tells(Series feature) => isDiscrete ? SetsApart(steps, feature, action.Groups, drawn) : IsInProportion(steps, feature, action);
        Series[] telling = Array.FindAll(steps.States, Tells);
        return telling.Length == 0 ? null : Audits.Doubt(
            code: 130,
            $"The feature {telling[0].Quoted} gives away the row's own action. A state must be known before the action, or the "
            + $"value is drawn toward the behavior's. Leave it out: give {Role.Phi.Option(steps.States.Except(telling))}.",
            otherwise: "it is known beforehand");
    }

    private static bool IsDrawn(Steps steps, Groups actions, int action)
    {
        Proportion unsure = Proportion.Of(steps.Finished.Where(row => actions.Codes[row] == action), row => !(steps[Role.BehaviorProb]?[row] > Certain));
        return unsure is { Hits: >= FewestRows, Value: > 0.5 } && steps.Count - unsure.Trials >= FewestRows;
    }

    /// <summary>Whether one of the drawn actions has a range of the feature that no other action shares.</summary>
    private static bool SetsApart(Steps steps, Series feature, Groups actions, int[] drawn)
    {
        double[] lows = [.. Enumerable.Repeat(double.NaN, actions.Count)];
        double[] highs = [.. lows];
        bool Overlap(int one, int other) => lows[one] <= highs[other] && lows[other] <= highs[one];
        bool IsApart(int action) => !Enumerable.Range(0, actions.Count).Any(other => other != action && Overlap(action, other));
        for (int row = 0; row < steps.Count; row++)
        {
            int action = actions.Codes[row];
            double value = !steps.HasReward(row) ? double.NaN : feature.Kind == SeriesKind.Labels ? feature.Groups.Codes[row] : feature[row];
            lows[action] = double.MinNumber(lows[action], value);
            highs[action] = double.MaxNumber(highs[action], value);

            // Ranges only grow, so most features are cleared by their first rows.
            if (int.IsPow2(row) && !drawn.Any(IsApart))
            {
                return false;
            }
        }

        return drawn.Any(action => IsApart(action) && !double.IsNaN(lows[action]));
    }

    /// <summary>Whether the feature is a continuous action in other units.</summary>
    private static bool IsInProportion(Steps steps, Series feature, Series action) =>
        Math.Abs(Correlation.Pearson(steps.Finished.Select(row => feature[row]), steps.Finished.Select(row => action[row]))) > 0.99999;
}
