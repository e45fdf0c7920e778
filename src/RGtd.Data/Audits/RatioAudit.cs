using MathNet.Numerics.Statistics;

namespace RGtd.Data;

/// <summary>Notices importance ratios that are ignored, or that cannot be right.</summary>
internal static class RatioAudit
{
    private const double StandardErrors = 4;

    public static Finding? Find(Steps steps) => steps.Options.OnPolicy || steps.Candidates.Length > 0 ? null
        : steps[Role.Rho] is { } ratios ? OfContradiction(steps, ratios) ?? OfDensities(steps) ?? OfMean(steps, ratios)
        : OfIgnored(steps);

    /// <summary>Ratios are never negative, and their mean is 1. Counts from 0 to 2 have that too.</summary>
    public static bool LooksLikeRatios(Series column)
    {
        if (column.Length < 2 * Audits.FewestCases || !column.All(ratio => ratio >= 0) || column.All(ratio => ratio is 0 or 1 or 2))
        {
            return false;
        }

        (double mean, double spread) = Enumerable.Range(0, column.Length).Select(row => column[row]).MeanStandardDeviation();
        return spread > 0.05 && Math.Abs(mean - 1) < Math.Min(0.2, StandardErrors * spread / Math.Sqrt(column.Length));
    }

    private static Finding? OfIgnored(Steps steps)
    {
        bool IsRatio(Series column) => column.Kind == SeriesKind.Numbers
            && (ColumnNames.SuggestsRatio(column.Name) || (!ColumnNames.IsKnown(column.Name) && LooksLikeRatios(column)));
        return Array.Find(steps.Spare, IsRatio) is not { } ratios ? null : Audits.Doubt(
            code: 101,
            $"The column {ratios.Quoted} looks like rho, target_prob or behavior_prob, but is none of them. Map it, as with "
            + $"{Role.Rho.Option(ratios)}; log-probabilities need their exponential first. {RatioRoles.Otherwise}");
    }

    private static Finding? OfContradiction(Steps steps, Series ratios)
    {
        if (steps[Role.TargetProb] is not { } target || steps[Role.BehaviorProb] is not { } behavior)
        {
            return null;
        }

        // Each of the three may have been rounded to two decimals.
        const double Rounding = 0.005;
        bool Differs(int row) => Math.Abs((ratios[row] * behavior[row]) - target[row]) > Rounding * (2 + ratios[row]);
        Proportion differing = Proportion.Of(steps.Finished, Differs);
        return differing.Hits == 0 ? null : Audits.Doubt(
            code: 105,
            Invariant($"In {differing.Hits:N0} rows, {ratios.Quoted} is not {target.Quoted} over {behavior.Quoted}, as at ")
            + $"{steps.Place(steps.Finished.First(Differs))}. To use the probabilities, give {Role.Rho.Denial()}. To use rho, give "
            + $"{Role.Rho.Option(ratios)} {Role.TargetProb.Denial()}.");
    }

    /// <summary>Only continuous actions have densities, which may pass 1.</summary>
    private static Finding? OfDensities(Steps steps)
    {
        Series[] chances = [.. steps.All(Role.TargetProb), .. steps.All(Role.BehaviorProb)];
        bool IsAbove(Series column, int row) => column[row] > 1 + Probabilities.Tolerance;
        bool isDiscrete = steps.Action is { } action && (action.Kind == SeriesKind.Labels || action.All(each => each % 1 is 0 or double.NaN));
        if (!isDiscrete || Array.Find(chances, each => steps.Finished.Any(row => IsAbove(each, row))) is not { } column)
        {
            return null;
        }

        int first = steps.Finished.First(row => IsAbove(column, row));
        return Audits.Doubt(
            code: 118,
            $"At {steps.Place(first)}, {column.Quoted} is {column.Text(first)}, but a probability of a discrete action cannot be above "
            + "1. If some are percentages, divide them by 100.",
            otherwise: "they are densities, in the same units for both policies");
    }

    /// <summary>A mean under 1 is no such proof, since the target may take actions that the log lacks.</summary>
    private static Finding? OfMean(Steps steps, Series ratios)
    {
        (double mean, double error) = steps.MeanOf(row => ratios[row]);
        return !(mean - 1 > Math.Max(0.05, StandardErrors * error)) || steps.Count < Audits.FewestCases ? null : Audits.Doubt(
            code: 201,
            Invariant($"The mean importance ratio is {mean:G3}, but it cannot be above 1. Check that the probabilities are those of ")
            + "the logged actions, and that the target's and the behavior's are not swapped.",
            otherwise: "the ratios have only been scaled");
    }
}
