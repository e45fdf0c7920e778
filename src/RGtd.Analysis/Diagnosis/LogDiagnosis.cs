namespace RGtd.Analysis;

/// <summary>Finds what the moments of a log cannot tell.</summary>
internal static class LogDiagnosis
{
    public static IEnumerable<Warning> Of(LogPasses passes, Importance importance)
    {
        ClosedForm form = passes.ClosedForm(importance);
        List<Warning> warnings = [];
        if (LeadsIntoTheUnknown(passes.Target.Total, form))
        {
            warnings.Add(Catalogue.UnvisitedNextStates());
        }

        if (passes.Coverage!.Gaps(passes.Summary.RatioVariance) is [var first, .. var others])
        {
            warnings.Add(Catalogue.LowRatioWhereActive(first.Feature, others.Length, first.MeanRatio));
        }

        if (form.Equations is TabularEquations { HasClosedClass: true } && passes.Summary.Terminations > 0)
        {
            warnings.Add(Catalogue.StatesNeverEnd());
        }

        return [.. warnings, .. EquationDiagnosis.Of(form, unusedByDesign: 0)];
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
