using MathNet.Numerics.Statistics;

namespace RGtd.Data;

/// <summary>Notices importance ratios that are ignored, or that cannot be right.</summary>
internal static class RatioAudit
{
    // Ratios that are this near to 1, in their spread or in their mean, hardly move a value.
    private const double Negligible = 0.05;

    // A short log allows any mean, but a column whose mean is further from 1 is more likely something else.
    private const double FurthestMean = 0.2;

    // The ratio and both probabilities may each have been rounded to two decimals.
    private const double Rounding = 0.005;

    public static Finding? Find(Steps steps)
    {
        if (steps.Options.OnPolicy || steps.Candidates.Length > 0)
        {
            return null;
        }

        return steps[Role.Rho] is { } ratios
            ? OfContradiction(steps, ratios) ?? OfDensities(steps) ?? OfMean(steps, ratios)
            : OfIgnoredRatios(steps) ?? OfIgnoredProbabilities(steps);
    }

    /// <summary>Ratios are never negative, and their mean is 1. Counts from 0 to 2 have that too.</summary>
    public static bool LooksLikeRatios(Series column)
    {
        bool mayBeRatios = column.Extent is { HasGaps: false, Lowest: >= 0 } and not { IsWhole: true, Highest: <= 2 };
        return mayBeRatios && Spread(column.Rows, row => column[row]) > Negligible;
    }

    /// <summary>The standard deviation of some numbers whose mean may well be 1; NaN for any others.</summary>
    private static double Spread(RowSet rows, Func<int, double> numberAt)
    {
        (double mean, double spread) = rows.Select(numberAt).MeanStandardDeviation();
        double noise = Math.Max(Rounding, Audits.Refuted * spread / Math.Sqrt(rows.Count));
        bool fits = rows.Count >= 2 * Audits.FewestCases && Math.Abs(mean - 1) < Math.Min(FurthestMean, noise);
        return fits ? spread : double.NaN;
    }

    private static Finding? OfIgnoredRatios(Steps steps)
    {
        // A column such as x3 is a feature that has been set aside if it has others beside it.
        var stems = steps.Spare.ToLookup(column => Names.Numbered(column.Name)?.Stem);
        bool IsUnknown(Series column) => !(ColumnNames.IsKnown(column.Name) || ColumnNames.SuggestsOwner(column.Name))
            || (Names.Numbered(column.Name) is { Index: > 0 } name && stems[name.Stem].Count() == 1);
        bool IsRatio(Series column) => column.Kind == SeriesKind.Numbers
            && (ColumnNames.SuggestsRatio(column.Name) || (IsUnknown(column) && LooksLikeRatios(column)));
        return Array.Find(steps.Spare, IsRatio) is not { } ratios ? null : Audits.Doubt(
            code: 101,
            $"The column {ratios.Quoted} looks like rho, target_prob or behavior_prob, but is none of them. Map it, as "
            + $"with {Role.Rho.Option(ratios)}; log-probabilities need their exponential first. "
            + RatioRoles.Otherwise);
    }

    /// <summary>The mean of 1/μ is the number of actions. That of π/μ is 1.</summary>
    private static Finding? OfIgnoredProbabilities(Steps steps)
    {
        Series[] chances = [.. steps.Spare.Take(Audits.MostSpare).Where(column => column.Extent.IsWithin(0, 1))];
        if (chances.Length < 2 || steps.Action?.Groups.Count is not (> 1 and <= Audits.MostActions and var actions))
        {
            return null;
        }

        bool IsBehavior(Series mu) => mu.Extent.Lowest > 0 && Spread(steps.Rows, row => 1 / mu[row] / actions) >= 0;
        IEnumerable<Finding> found =
            from mu in chances.Where(IsBehavior)
            from pi in chances
            where Spread(steps.Rows, row => pi[row] / mu[row]) > Negligible
            select Audits.Doubt(
                code: 101,
                $"The columns {pi.Quoted} and {mu.Quoted} look like two policies' probabilities. If they are, give "
                + $"{Role.TargetProb.Option(pi)} {Role.BehaviorProb.Option(mu)}. {RatioRoles.Otherwise}");
        return found.FirstOrDefault();
    }

    private static Finding? OfContradiction(Steps steps, Series ratios)
    {
        if (steps[Role.TargetProb] is not { } target || steps[Role.BehaviorProb] is not { } behavior
            || ratios.Name == StepChances.DerivedRatio)
        {
            return null;
        }

        bool Differs(int row) => Math.Abs((ratios[row] * behavior[row]) - target[row]) > Rounding * (2 + ratios[row]);
        RowSet differing = steps.Finished.Where(Differs);
        return differing.IsEmpty ? null : Audits.Doubt(
            code: 105,
            Invariant($"In {differing.Count:N0} rows, {ratios.Quoted} is not {target.Quoted} over {behavior.Quoted}, ")
            + $"as at {steps.Place(differing)}. To use the probabilities, give {Role.Rho.Denial()}. To use rho, give "
            + $"{Role.Rho.Option(ratios)} {Role.TargetProb.Denial()}.");
    }

    /// <summary>Only continuous actions have densities, which may pass 1.</summary>
    private static Finding? OfDensities(Steps steps)
    {
        const double Most = 1 + Probabilities.Tolerance;
        foreach (Series column in steps.All(Role.TargetProb).Concat(steps.All(Role.BehaviorProb)))
        {
            bool isSuspect = column.Extent.Highest > Most && steps.Action is { IsDiscrete: true };
            if (isSuspect && steps.Finished.Find(row => column[row] > Most) is { } bad)
            {
                return Audits.Doubt(
                    code: 118,
                    $"At {steps.Place(bad)}, {column.Quoted} is {column.Text(bad)}, but a probability of a discrete "
                    + "action cannot be above 1. If some are percentages, divide them by 100.",
                    otherwise: "they are densities, in the same units for both policies");
            }
        }

        return null;
    }

    /// <summary>A mean under 1 is no such proof, since the target may take actions that the log lacks.</summary>
    private static Finding? OfMean(Steps steps, Series ratios)
    {
        double mean = steps.MeanOf(row => ratios[row]);
        if (steps.Count < Audits.FewestCases || mean - 1 <= Negligible)
        {
            return null;
        }

        double error = steps.ErrorOfSum(steps.Finished, row => ratios[row] - mean) / steps.Finished.Sum(steps.WeightOf);
        return !(mean - 1 > Audits.Refuted * error) ? null : Audits.Doubt(
            code: 201,
            Invariant($"The mean importance ratio is {mean:G3}, but it cannot be above 1. Check that the ")
            + "probabilities are those of the logged actions, and that the two policies' are not swapped.",
            otherwise: "the ratios have only been scaled");
    }
}
