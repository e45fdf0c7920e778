namespace RGtd.Analysis;

/// <summary>Finds what a log cannot tell of a policy. <see cref="EquationDiagnosis"/> judges its equations.</summary>
internal static class LogDiagnosis
{
    /// <summary>What the ratios and the flags show, without any features.</summary>
    public static IEnumerable<Finding> OfSteps(PolicySums sums)
    {
        RatioSummary ratios = sums.Ratios;
        long rows = sums.Steps.Rows;
        double standardError = Math.Sqrt(ratios.Variance / rows);
        if (Math.Abs(ratios.Mean - 1) > Math.Clamp(4 * standardError, 0.05, 0.5))
        {
            yield return Catalogue.MeanRatioFarFromOne(ratios.Mean);
        }

        if (!ratios.IsOnPolicy && ratios.EffectiveRows < Math.Max(100, rows / 20.0))
        {
            yield return Catalogue.SmallEffectiveSample(rows, ratios.EffectiveRows);
        }

        if (sums.Discount == 1 && sums.Steps.Terminations == 0)
        {
            yield return new(FindingKind.ValuesUndefined, Catalogue.NeverTerminates);
        }

    }

    /// <summary>Where the policy gets to that the log does not follow, as its one-step sums show.</summary>
    public static IEnumerable<Finding> OfReach(PolicySums sums, LogMoments moments, ClosedForm form)
    {
        if (LeadsIntoTheUnknown(moments.Total, form))
        {
            yield return Catalogue.UnvisitedNextStates();
        }

        if (moments.UnseenStates is [var unseen, ..])
        {
            yield return Catalogue.StatesWithoutTargetActions(moments.UnseenStates.Length, unseen);
        }

        if (sums.Gaps is [var first, .. var others])
        {
            yield return Catalogue.LowRatioWhereActive(first.Feature, others.Length, first.MeanRatio);
        }

        if (form.Equations is TabularEquations { HasClosedClass: true } && sums.Steps.Terminations > 0)
        {
            yield return Catalogue.StatesNeverEnd();
        }
    }

    /// <summary>Whether some next features lie outside the span of the features that rows start from.</summary>
    private static bool LeadsIntoTheUnknown(GroupSums total, ClosedForm form)
    {
        if (total is TabularSums states)
        {
            double[] visits = states.Own(Importance.Next);
            Column unvisited = Column.Build.Dense(visits.Length, state => visits[state] == 0 ? 1 : 0);
            return states.Interaction(unvisited, Importance.Next).Any(onward => onward != 0);
        }

        Whitening whitening = form.Spectrum.Whitening;
        if (whitening.NullSpace.ColumnCount == 0)
        {
            return false;
        }

        Matrix whitened = whitening.Transform.TransposedTimes(form.Moments.Cross);
        return Size(whitened.Times(whitening.NullSpace)) > 1e-6 * Size(whitened);
    }

    private static double Size(Matrix matrix) => Math.Sqrt(matrix.Enumerate().Sum(x => x * x));
}
