using RGtd.Rules;

namespace RGtd.Analysis;

/// <summary>Finds dependent features, a singular M and shrunken values, whether of a problem or of a log.</summary>
internal static class EquationDiagnosis
{
    private const double NoticeableShrinkage = 0.01;
    private const double NearlySingular = 1e-4;

    public static IEnumerable<Warning> Of(ClosedForm form, int unusedByDesign) =>
        OfFeatures(form, unusedByDesign).Concat(OfSpectrum(form));

    public static IEnumerable<Warning> OfShrinkage(ClosedForm form, double c)
    {
        double lost = form.SaddlePoint(c).Shrinkage;
        return lost > NoticeableShrinkage ? [Catalogue.ShrunkByC(c, form.AutomaticC, lost, form.IsSingular)] : [];
    }

    /// <summary>The bias of an algorithm's fixed point, whichever penalty causes it.</summary>
    public static IEnumerable<Warning> OfPenalty(ClosedForm form, Algorithm algorithm) =>
        algorithm.Rule.Info.FixedPoint switch
        {
            FixedPointKind.ValuePenalty => OfShrinkage(form, algorithm.Parameter.GetValueOrDefault()),
            FixedPointKind.WeightPenalty => OfWeightPenalty(form, algorithm),
            _ => [],
        };

    private static IEnumerable<Warning> OfWeightPenalty(ClosedForm form, Algorithm algorithm)
    {
        Column limit = form.Spectrum.Solution(double.PositiveInfinity, form.Rank);
        Column biased = form.DistanceTo(algorithm).Target.MapIndexed((i, x) => i < form.Rank ? x : 0);
        double lost = (limit - biased).L2Norm() / limit.L2Norm();
        return lost > NoticeableShrinkage && double.IsFinite(lost) ? [Catalogue.ShrunkByPenalty(algorithm, lost)] : [];
    }

    private static IEnumerable<Warning> OfFeatures(ClosedForm form, int unusedByDesign)
    {
        int unused = form.Moments.Gram.Diagonal().Count(square => square == 0);
        if (unused > unusedByDesign)
        {
            yield return Catalogue.UnusedFeatures(unused, form.FeatureCount);
        }

        if (form.FeatureCount - form.FeatureRank > unused)
        {
            yield return Catalogue.DependentFeatures(form.FeatureCount, form.FeatureRank);
        }
    }

    private static IEnumerable<Warning> OfSpectrum(ClosedForm form)
    {
        double[] sigma = form.Spectrum.Sigma;
        int nonzero = form.Spectrum.Rank;
        if (nonzero < form.FeatureRank)
        {
            yield return Catalogue.Singular(nonzero, form.FeatureRank);
        }

        if (form.Rank < nonzero)
        {
            yield return Catalogue.SingularWithinNoise(nonzero - form.Rank, sigma[form.Rank], form.AutomaticC);
        }
        else if (nonzero > 0 && sigma[nonzero - 1] < NearlySingular * Math.Max(1, sigma[0]))
        {
            yield return Catalogue.NearlySingular(sigma[nonzero - 1]);
        }

        if (!form.IsSolvable)
        {
            yield return Catalogue.Unsolvable();
        }
    }
}
