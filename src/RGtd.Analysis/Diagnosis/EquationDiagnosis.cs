namespace RGtd.Analysis;

/// <summary>Finds dependent features, a singular M and shrunken values, whether of a problem or of a log.</summary>
internal static class EquationDiagnosis
{
    private const double NoticeableShrinkage = 0.01;
    private const double NearlySingular = 1e-4;

    public static IEnumerable<Finding> Of(ClosedForm form, int unusedByDesign) =>
        OfFeatures(form, unusedByDesign).Concat(OfSpectrum(form));

    public static IEnumerable<Finding> OfShrinkage(ClosedForm form, double c, bool isTuned = false)
    {
        double lost = form.SaddlePoint(c).Shrinkage;
        return lost > NoticeableShrinkage ? [Catalogue.ShrunkByC(c, form.AutomaticC, lost, isTuned)] : [];
    }

    /// <summary>The bias of an algorithm's fixed point, whichever penalty causes it.</summary>
    public static IEnumerable<Finding> OfPenalty(ClosedForm form, Algorithm algorithm, bool isTuned = false) =>
        algorithm.Rule.FixedPoint switch
        {
            _ when !form.KnowsFixedPoint(algorithm) => [Catalogue.NoFixedPoint(algorithm)],
            Rules.FixedPoint.ValuePenalty => OfShrinkage(
                form.For(algorithm), algorithm.Parameter.GetValueOrDefault(), isTuned),
            Rules.FixedPoint.WeightPenalty => OfWeightPenalty(form.For(algorithm), algorithm),
            _ => [],
        };

    /// <summary>Traces give an algorithm another M, which can be singular where the one-step M is not.</summary>
    public static IEnumerable<Finding> OfTraces(ClosedForm form, Algorithm algorithm) =>
        form.KnowsFixedPoint(algorithm) && form.For(algorithm) is var own && own != form
            ? OfSpectrum(own).Where(warning => !OfSpectrum(form).Any(known => known.Kind == warning.Kind))
            : [];

    private static IEnumerable<Finding> OfWeightPenalty(ClosedForm form, Algorithm algorithm)
    {
        Column limit = form.DeterminedLimit.ToColumn();
        double lost = form.Equations.Norm(limit - form.FixedPoint(algorithm).ToColumn()) / form.Equations.Norm(limit);
        return lost > NoticeableShrinkage && double.IsFinite(lost) ? [Catalogue.ShrunkByPenalty(algorithm, lost)] : [];
    }

    private static IEnumerable<Finding> OfFeatures(ClosedForm form, int unusedByDesign)
    {
        int unused = form.Equations.UnusedFeatures;
        if (unused > unusedByDesign)
        {
            yield return Catalogue.UnusedFeatures(unused, form.FeatureCount);
        }

        if (form.FeatureCount - form.FeatureRank > unused)
        {
            yield return Catalogue.DependentFeatures(form.FeatureCount, form.FeatureRank);
        }
    }

    private static IEnumerable<Finding> OfSpectrum(ClosedForm form)
    {
        Equations equations = form.Equations;
        if (equations.Rank < form.FeatureRank)
        {
            yield return Catalogue.Singular(equations.Rank, form.FeatureRank);
        }

        if (form.IsUnstable)
        {
            double largestNoise = form.Spectrum.Sigma[form.Rank];
            yield return Catalogue.SingularWithinNoise(equations.Rank - form.Rank, largestNoise, form.AutomaticC);
        }
        else if (equations.Rank > 0 && equations.SmallestSigma < NearlySingular * equations.SigmaScale)
        {
            yield return Catalogue.NearlySingular(equations.SmallestSigma);
        }

        if (!form.IsSolvable)
        {
            yield return Catalogue.Unsolvable();
        }
    }
}
