namespace RGtd.Analysis;

/// <summary>The reasons in docs/trust.md not to trust a start value, and what they add to its interval.</summary>
/// <param name="fit">The fit, whose values are tested as they are before c shrinks them.</param>
/// <param name="episodes">What following the episodes with them has found.</param>
/// <param name="intervals">Their intervals.</param>
/// <param name="known">What is already known about the log and the answer.</param>
/// <param name="stateWithTime">As <see cref="TransitionLog.StateWithTime"/>.</param>
internal sealed class LogVerdict(
    LogFit fit, EpisodeSums episodes, LogIntervals intervals, IReadOnlyList<Finding> known, string? stateWithTime)
{
    public const int FewestEpisodes = 30;

    private const int FewestEffectiveRows = 100;

    // The target may take this many discounted steps in an episode that the log cannot follow, if the interval hides
    // them.
    private const double MostUncoveredSteps = 0.02;

    // A change of 1 in the values that M leaves free may move the start value by this much.
    private const double MostFreedom = 0.25;

    // Warnings after which the estimate may be of something else than the policy's value.
    public static readonly FindingKind[] Disqualifying =
    [
        FindingKind.MeanRatioFarFromOne, FindingKind.ValuesUndefined,
        FindingKind.HeavyShrinkage,
    ];

    private readonly LogSummary _steps = fit.Sums.Steps;
    private readonly ClosedForm _form = fit.Form;

    /// <summary>An error under this size is hidden in the interval.</summary>
    private double Tolerance => (intervals.OfTested?.HalfWidth ?? double.PositiveInfinity) / 2;

    /// <summary>The discounted number of the target's actions that the log lacks.</summary>
    private double MissingActions
    {
        get
        {
            bool isMeanLow = known.Any(warning => warning.Kind == FindingKind.MeanRatioFarFromOne);
            double steps = Math.Min(1 / (1 - fit.Sums.Discount), (double)_steps.Rows / _steps.Episodes);
            bool isLocated = episodes.Uncovered is not { MissingActions: 0, UnknownSteps: 0 };
            double byMean = (1 - fit.Sums.Ratios.Mean) * steps;
            return Math.Abs(isMeanLow && !isLocated ? byMean : episodes.Uncovered.MissingActions);
        }
    }

    private double ValueScale => Math.Max(Math.Abs(episodes.Target.StartValue), fit.ValueSize);

    /// <param name="values">The estimates, with their sampling errors.</param>
    /// <param name="discount">Their γ.</param>
    /// <param name="horizon">The steps that they are sums over, if not all.</param>
    /// <param name="lowerIsBetter">Whether they are costs.</param>
    public StartValue Judge(Comparison values, double discount, int? horizon, bool lowerIsBetter)
    {
        double rounding = 1e-6 * (ValueScale + _steps.LargestReward);
        FeatureTest test = FeatureTest.Run(episodes, fit.Sums.Discount, negligible: rounding);
        ValueChecks checks = intervals.Checks();
        Finding? ofSize = OfSize(test);
        Finding? ofFeatures = OfFeatures(test);
        Finding? ofShrinkage = horizon is null ? OfShrinkage() : null;
        Finding? ofCoverage = OfCoverage();
        Finding?[] found = [ofSize, ofFeatures, ofShrinkage, ofCoverage, OfFreedom(), OfRewards()];
        Finding[] reasons = [.. known.Where(each => Disqualifying.Contains(each.Kind)), .. found.OfType<Finding>()];

        // Where the features fail their test, or cannot be tested, the checks do not rest on them.
        var ofFit = new Interval(0, 0);
        if ((ofSize ?? ofFeatures) is not null && checks.DoublyRobust.Interval is { } check)
        {
            double miss = test.Failure?.Miss ?? 0;
            Interval ofTested = check.MovedBy(-fit.Estimate).Union(new(miss, miss));
            Interval ofValue = horizon is { } steps ? intervals.ImportanceSampled(steps) : check;
            ofFit = ofTested.Union(ofValue.MovedBy(-values.Value.Estimate));
        }

        // A step that the log cannot follow may lead to any value that the rewards allow.
        Interval possible = PossibleValues(discount, horizon);
        double unknown = ofCoverage is null ? 0 : episodes.Uncovered.UnknownSteps;
        double missing = ofCoverage is null ? 0 : 2 * possible.HalfWidth * MissingActions;

        // Only an interval can allow for what the automatic c takes.
        bool isShrunkInSilence = fit.HasAutomaticC && values.Value.Interval is null
            && reasons.Any(each => each.Kind == FindingKind.HeavyShrinkage);
        bool isUndefined = isShrunkInSilence || reasons.Any(
            each => each.Kind is FindingKind.ValuesUndefined or FindingKind.StartValueUndetermined);
        IntervalEstimate Allowing(IntervalEstimate value)
        {
            Interval? interval = value.Interval?.Union(ofFit.MovedBy(value.Estimate));
            interval = interval?.Widened(missing - (unknown * possible.Low), missing + (unknown * possible.High));
            return isUndefined ? IntervalEstimate.Unknown : new(value.Estimate, interval, value.EffectiveEpisodes);
        }

        IntervalEstimate value = Allowing(values.Value);
        bool isOnPolicy = episodes.Behavior is null;
        IntervalEstimate difference = isOnPolicy && !isUndefined ? values.Difference : Allowing(values.Difference);
        return new(value.Estimate, reasons)
        {
            Low = value.Low,
            High = value.High,
            Horizon = horizon,
            CoversShrinkage = fit.HasAutomaticC,
            LowerIsBetter = lowerIsBetter,
            Improvement = lowerIsBetter ? difference.Negated() : difference,
            BehaviorValue = values.Value.Estimate - values.Difference.Estimate,
            Checks = horizon is null && !isUndefined ? checks : null,
        };
    }

    /// <summary>Without a discount or a horizon, only the sizes that the log shows can stand in for bounds.</summary>
    private Interval PossibleValues(double discount, int? horizon)
    {
        double steps = Math.Min(1 / (1 - discount), horizon ?? double.PositiveInfinity);
        double size = double.IsFinite(steps) ? steps * _steps.LargestReward : ValueScale + _steps.LargestReward;
        return double.IsFinite(steps)
            ? new(steps * _steps.Rewards.Low, steps * _steps.Rewards.High)
            : new(_steps.Rewards.Low < 0 ? -size : 0, _steps.Rewards.High > 0 ? size : 0);
    }

    private Finding? OfSize(FeatureTest test)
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

    private Finding? OfFeatures(FeatureTest test) => test.Failure switch
    {
        null => null,

        // Unstable values fail the test by their noise, and not through any fault of the features.
        _ when _form.IsUnstable => null,
        var misfit when fit.Moments.IsOneHot =>
            Catalogue.PoorStates(misfit, stateWithTime ?? "--column state=NAME,NAME"),
        var misfit => Catalogue.PoorFeatures(misfit, episodes.MeanReturn.Value),
    };

    private Finding? OfShrinkage()
    {
        double unshrunk = episodes.Target.StartValue;
        bool isOutside = Math.Abs(unshrunk - fit.Estimate) > Math.Max(Tolerance, 0.002 * ValueScale);
        return isOutside && !fit.HasAutomaticC && fit.Point.Shrinkage <= Catalogue.HeavyShrinkage
            ? Catalogue.StartValueShrunk(fit.Point.C, fit.Estimate, unshrunk)
            : null;
    }

    private Finding? OfCoverage()
    {
        double unknown = episodes.Uncovered.UnknownSteps;
        double missing = MissingActions;
        double steps = unknown + missing;
        bool matters = steps > MostUncoveredSteps || steps * ValueScale > Tolerance;
        return matters ? OfRatios(Catalogue.LeavesTheLog(unknown, missing)) : null;
    }

    /// <summary>Counts of the actions in each state cannot be at fault, but a model of the behavior can.</summary>
    private Finding OfRatios(Finding reason)
    {
        bool isEstimated = known.Any(warning => warning.Kind == FindingKind.EstimatedBehavior);
        return isEstimated && !fit.Moments.IsOneHot ? Catalogue.PerhapsFromTheEstimate(reason) : reason;
    }

    private Finding? OfFreedom()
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

    private Finding? OfRewards() => _steps.LargestReward == 0 ? Catalogue.NoRewardSeen() : null;
}
