namespace RGtd.Analysis;

/// <summary>The reasons not to trust a log's start value. docs/trust.md lists them.</summary>
/// <param name="fit">The fit, whose values are tested as they are before c shrinks them.</param>
/// <param name="episodes">What following the episodes with them has found.</param>
/// <param name="interval">The interval of their start value.</param>
/// <param name="known">What is already known about the log and the answer.</param>
internal sealed class LogVerdict(LogFit fit, EpisodeSums episodes, Interval? interval, IReadOnlyList<Warning> known)
{
    public const int FewestEpisodes = 30;

    private const int FewestEffectiveRows = 100;

    // The target may take this many discounted steps in an episode that the log cannot follow, if the interval hides
    // them.
    private const double MostBlindSteps = 0.02;

    // A change of 1 in the values that M leaves free may move the start value by this much.
    private const double MostFreedom = 0.25;

    // Warnings after which the estimate may be of something else than the policy's value. Causes come first.
    public static readonly WarningKind[] Disqualifying =
    [
                WarningKind.LaterOutcome,

        WarningKind.MeanRatioFarFromOne,
        WarningKind.ValuesUndefined,
        WarningKind.UncoveredActions,
        WarningKind.HeavyShrinkage,
    ];

    private readonly LogSummary _steps = fit.Sums.Steps;
    private readonly ClosedForm _form = fit.Form;

    /// <summary>An error under this size is hidden in the interval.</summary>
    private double Tolerance => (interval?.HalfWidth ?? double.PositiveInfinity) / 2;

    private double ValueScale => Math.Max(Math.Abs(episodes.Target.StartValue), fit.ValueSize);

    /// <summary>The value is trusted if there are none.</summary>
    /// <param name="stateWithTime">As <see cref="TransitionLog.StateWithTime"/>.</param>
    public List<Warning> Reasons(string? stateWithTime)
    {
        ILookup<WarningKind, Warning> byKind = known.ToLookup(warning => warning.Kind);
                Warning[] ofLog = [.. Disqualifying.SelectMany(kind => byKind[kind])];


        double negligible = 1e-6 * (ValueScale + _steps.LargestReward);
        FeatureTest test = FeatureTest.Run(episodes, fit.Sums.Discount, negligible);
        Warning? ofFeatures = OfFeatures(test, stateWithTime);
        Warning? ofBlindness = OfBlindness();
        Warning?[] found = [OfSize(test), ofFeatures, OfShrinkage(), ofBlindness, OfFreedom(), OfRewards()];
        return [.. ofLog, .. found.OfType<Warning>()];
    }

    private Warning? OfSize(FeatureTest test)
    {
        if (_steps.Clusters < FewestEpisodes)
        {
            return Catalogue.TooFewEpisodes(_steps.Clusters, FewestEpisodes);
        }

        // The first step alone says little of the features: one value at the start can fit it.
        bool isUntested = test.StepsTested < Math.Min(2, episodes.Steps.Count);
        if (isUntested)
        {
            return Catalogue.TooFewEffectiveEpisodes(_steps.Episodes, episodes.Steps.Take(2).Last().EffectiveEpisodes);
        }

        RatioSummary ratios = fit.Sums.Ratios;
        bool hasFewRows = ratios.EffectiveRows < FewestEffectiveRows && !ratios.IsOnPolicy;
        return hasFewRows ? OfRatios(Catalogue.TooFewEffectiveRows(ratios.EffectiveRows)) : null;
    }

    private Warning? OfFeatures(FeatureTest test, string? stateWithTime) => test.Failure switch
    {
        null => null,

        // Unstable values fail the test by their noise, and not through any fault of the features.
        _ when _form.IsUnstable => null,
        var misfit when fit.Moments.IsOneHot => Catalogue.PoorStates(misfit, stateWithTime ?? "--column state=NAME,NAME"),
        var misfit => Catalogue.PoorFeatures(misfit, episodes.MeanReturn.Value),
    };

    private Warning? OfShrinkage()
    {
        double unshrunk = episodes.Target.StartValue;
        bool isOutside = Math.Abs(unshrunk - fit.Estimate) > Math.Max(Tolerance, 0.002 * ValueScale);
        return isOutside && !fit.HasAutomaticC && fit.Point.Shrinkage <= Catalogue.HeavyShrinkage
            ? Catalogue.StartValueShrunk(fit.Point.C, fit.Estimate, unshrunk)
            : null;
    }

    private Warning? OfBlindness()
    {
        double unknown = episodes.Blindness.UnknownSteps;
        double missing = Math.Abs(episodes.Blindness.MissingActions);
        double steps = unknown + missing;
        bool matters = steps > MostBlindSteps || steps * ValueScale > Tolerance;
        return matters ? OfRatios(Catalogue.LeavesTheLog(unknown, missing)) : null;
    }

    /// <summary>Counts of the actions in each state cannot be at fault, but a model of the behavior can.</summary>
    private Warning OfRatios(Warning reason)
    {
        bool isEstimated = known.Any(warning => warning.Kind == WarningKind.EstimatedBehavior);
        return isEstimated && !fit.Moments.IsOneHot ? Catalogue.PerhapsFromTheEstimate(reason) : reason;
    }

    private Warning? OfFreedom()
    {
        if (_form.Equations.Rank == _form.FeatureRank)
        {
            return null;
        }

        Column start = _steps.MeanStart;
        double freedom = _form.Equations is TabularEquations tabular
            ? tabular.FreeNorm(start)
            : _form.Spectrum.Free.TransposeThisAndMultiply(start).L2Norm();
        return freedom > MostFreedom ? Catalogue.StartValueUndetermined() : null;
    }

    private Warning? OfRewards() => _steps.LargestReward == 0 ? Catalogue.NoRewardSeen() : null;
}
