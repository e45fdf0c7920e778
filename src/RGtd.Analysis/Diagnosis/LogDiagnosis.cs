namespace RGtd.Analysis;

/// <summary>Finds what the moments of a log cannot tell.</summary>
internal static class LogDiagnosis
{
    public static IEnumerable<Warning> Of(ClosedForm form, IReadOnlyList<MomentSums> groups)
    {
        List<Warning> warnings = [];
        if (LeadsIntoTheUnknown(form))
        {
            warnings.Add(Catalogue.UnvisitedNextStates());
        }

        int[] lacking = [.. Enumerable.Range(0, form.FeatureCount).Where(i => LacksRatio(groups, i, form.FeatureCount))];
        if (lacking is [int first, ..])
        {
            double meanRatio = form.Moments.WeightedGram[first, first] / form.Moments.Gram[first, first];
            warnings.Add(Catalogue.LowRatioWhereActive(first, lacking.Length - 1, meanRatio));
        }

        return [.. warnings, .. EquationDiagnosis.Of(form, unusedByDesign: 0)];
    }

    /// <summary>Whether some next features lie outside the span of the features that rows start from.</summary>
    private static bool LeadsIntoTheUnknown(ClosedForm form)
    {
        Whitening whitening = form.Spectrum.Whitening;
        if (whitening.NullSpace.ColumnCount == 0)
        {
            return false;
        }

        Matrix onward = whitening.Transform.TransposeThisAndMultiply(form.Moments.Cross);
        return (onward * whitening.NullSpace).FrobeniusNorm() > 1e-6 * onward.FrobeniusNorm();
    }

    /// <summary>Whether ρ, weighted by a feature's square, has a mean under ½ that chance does not explain.</summary>
    private static bool LacksRatio(IReadOnlyList<MomentSums> groups, int feature, int featureCount)
    {
        int diagonal = (feature * featureCount) + feature;
        double weight = groups.Sum(group => group.Gram[diagonal]);
        double mean = groups.Sum(group => group.WeightedGram[diagonal]) / weight;
        if (!(mean < 0.5) || groups.Count(group => group.Gram[diagonal] > 0) < 10)
        {
            return false;
        }

        double squares = groups.Sum(group => Math.Pow(group.WeightedGram[diagonal] - (mean * group.Gram[diagonal]), 2));
        double standardError = Math.Sqrt(squares) / weight;
        return 1 - mean > 5 * standardError;
    }
}
