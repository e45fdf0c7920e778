using MathNet.Numerics.Statistics;

namespace RGtd.Data;

/// <summary>
/// Notices a feature that gives away its row's own action, such as the dose. A state that is known before a random
/// choice cannot do that, and neither can the action of the step before.
/// </summary>
internal static class OwnActionAudit
{
    // With this many rows on each side, chance sets an action apart less than once in ten million times.
    private const int FewestRows = 15;

    // A behavior that is this sure of an action may well be told from the state.
    private const double Certain = 0.95;

    // Only rounding keeps a copy of a continuous action from a correlation of 1.
    private const double LeastCorrelation = 0.99999;

    public static Finding? Find(Steps steps)
    {
        if (steps is not { HasFeatures: true, Action: { } action, Candidates: [], Count: >= FewestRows }
            || !steps.Has(Role.Rho))
        {
            return null;
        }

        RowSet rows = steps.Finished;
        IEnumerable<double> Values(Series column) => rows.Select(row => column[row]);
        bool IsInProportion(Series feature) =>
            Math.Abs(Correlation.Pearson(Values(feature), Values(action))) > LeastCorrelation;
        int[]? drawn = action.Groups.Count <= Audits.MostActions ? Drawn(steps, action.Groups) : null;
        Series[] telling = Array.FindAll(
            steps.States, feature => drawn is null ? IsInProportion(feature) : SetsApart(steps, feature, drawn));
        return telling.Length == 0 ? null : Audits.Doubt(
            code: 130,
            $"The feature {telling[0].Quoted} gives away the row's own action. A state must be known before the "
            + "action, or the value is drawn toward the behavior's. Leave it out: give "
            + $"{Role.Phi.Option(steps.States.Except(telling))}.",
            otherwise: "it is known beforehand");
    }

    /// <summary>The actions that were mostly taken by chance.</summary>
    private static int[] Drawn(Steps steps, Groups actions)
    {
        RowSet unsure = steps.Finished.Where(row => !(steps[Role.BehaviorProb]?[row] > Certain));
        Tally byChance = steps.Tally(unsure, row => (ulong)actions.Codes[row]);
        bool IsDrawn(int action) => byChance[(ulong)action] is >= FewestRows and var rows
            && 2L * rows > actions.Sizes[action]
            && steps.Count - actions.Sizes[action] >= FewestRows;
        return [.. Enumerable.Range(0, actions.Count).Where(IsDrawn)];
    }

    /// <summary>Whether one of the drawn actions has a range of the feature that no other action shares.</summary>
    private static bool SetsApart(Steps steps, Series feature, int[] drawn)
    {
        Groups actions = steps.Action!.Groups;
        double[] lows = [.. Enumerable.Repeat(double.NaN, actions.Count)];
        double[] highs = [.. lows];
        bool Overlap(int one, int other) => one != other && lows[one] <= highs[other] && lows[other] <= highs[one];
        bool IsApart(int action) => !Enumerable.Range(0, actions.Count).Any(other => Overlap(action, other));
        foreach (int row in steps.Rewarded)
        {
            int action = actions.Codes[row];
            double value = feature.Kind == SeriesKind.Labels ? feature.Groups.Codes[row] : feature[row];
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
}
