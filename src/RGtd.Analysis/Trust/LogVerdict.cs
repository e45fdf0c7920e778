namespace RGtd.Analysis;

/// <summary>The reasons not to trust a log's start value. docs/trust.md lists them.</summary>
internal sealed class LogVerdict
{
    private const int FewestEpisodes = 30;
    private const int FewestEffectiveRows = 100;

    // The target may take this many discounted steps in an episode that the log cannot follow, if the interval hides them.
    private const double MostBlindSteps = 0.02;

    // A change of 1 in the values that M leaves free may move the start value by this much.
    private const double MostFreedom = 0.25;

    // Warnings after which the estimate may be of something else than the policy's value.
    private static readonly WarningKind[] Disqualifying =
    [
        WarningKind.NoTerminatedColumn,
        WarningKind.EpisodesRunTogether,
        WarningKind.EpisodesOutOfOrder,
        WarningKind.MostEpisodesBeginLate,
        WarningKind.TimeLimitAsEnd,
        WarningKind.MeanRatioFarFromOne,
        WarningKind.ValuesUndefined,
        WarningKind.UncoveredActions,
        WarningKind.HeavyShrinkage,
    ];

    public required LogSummary Summary { get; init; }

    public required ClosedForm Form { get; init; }

    public required SaddlePoint Point { get; init; }

    public required EpisodePass Episodes { get; init; }

    public required double Estimate { get; init; }

    public required Interval? Interval { get; init; }

    public required bool CoversShrinkage { get; init; }

    public required double MeanReturn { get; init; }

    public required bool IsOneHot { get; init; }

    public required bool BehaviorIsEstimated { get; init; }

    /// <summary>An error under this size is hidden in the interval.</summary>
    private double Tolerance => (Interval?.HalfWidth ?? double.PositiveInfinity) / 2;

    private double ValueScale => Math.Max(Math.Abs(Episodes.Target.StartValue), Form.Equations.Norm(Form.Equations.Limit));

    /// <param name="warnings">What is already known about the log.</param>
    public List<Warning> Reasons(IEnumerable<Warning> warnings)
    {
        List<Warning> reasons = [.. warnings.Where(warning => Disqualifying.Contains(warning.Kind))];
        FeatureTest test = FeatureTest.Run(Episodes, negligible: 1e-6 * (ValueScale + Summary.LargestReward));
        Warning?[] found = [OfSize(test), OfFeatures(test), OfShrinkage(), OfBlindness(), OfFreedom(), OfRewards()];
        reasons.AddRange(found.OfType<Warning>());
        return reasons;
    }

    private Warning? OfSize(FeatureTest test)
    {
        if (Summary.Episodes < FewestEpisodes)
        {
            return Catalogue.TooFewEpisodes(Summary.Episodes, FewestEpisodes);
        }

        // The first step alone says little of the features: one value at the start can fit it.
        bool isUntested = test.StepsTested < Math.Min(2, Episodes.Steps.Count);
        if (isUntested)
        {
            return Catalogue.TooFewEffectiveEpisodes(Summary.Episodes, Episodes.Steps.Take(2).Last().EffectiveEpisodes);
        }

        bool hasFewRows = Summary.EffectiveRows < FewestEffectiveRows && !Summary.IsOnPolicy;
        return hasFewRows ? OfRatios(Catalogue.TooFewEffectiveRows(Summary.EffectiveRows)) : null;
    }

    // Unstable values fail the test by their noise, and not through any fault of the features.
    private Warning? OfFeatures(FeatureTest test) => test.Failure is { } misfit && !Form.IsUnstable
        ? IsOneHot ? Catalogue.PoorStates(misfit) : Catalogue.PoorFeatures(misfit, MeanReturn)
        : null;

    private Warning? OfShrinkage()
    {
        double unshrunk = Episodes.Target.StartValue;
        bool isOutside = !CoversShrinkage && Math.Abs(unshrunk - Estimate) > Math.Max(Tolerance, 0.002 * ValueScale);
        return isOutside && Point.Shrinkage <= Catalogue.HeavyShrinkage
            ? Catalogue.StartValueShrunk(Point.C, Estimate, unshrunk)
            : null;
    }

    private Warning? OfBlindness()
    {
        double unknown = Episodes.Blindness.UnknownSteps;
        double missing = Math.Abs(Episodes.Blindness.MissingActions);
        double steps = unknown + missing;
        bool matters = steps > MostBlindSteps || steps * ValueScale > Tolerance;
        return matters ? OfRatios(Catalogue.LeavesTheLog(unknown, missing)) : null;
    }

    /// <summary>Counts of the actions in each state cannot be at fault, but a model of the behavior can.</summary>
    private Warning OfRatios(Warning reason) => BehaviorIsEstimated && !IsOneHot ? Catalogue.PerhapsFromTheEstimate(reason) : reason;

    private Warning? OfFreedom()
    {
        if (Form.Equations.Rank == Form.FeatureRank)
        {
            return null;
        }

        Column start = Summary.MeanStart;
        double freedom = Form.Equations is TabularEquations tabular
            ? tabular.FreeNorm(start)
            : Form.Spectrum.Free.TransposeThisAndMultiply(start).L2Norm();
        return freedom > MostFreedom ? Catalogue.StartValueUndetermined() : null;
    }

    private Warning? OfRewards() => Summary.LargestReward == 0 ? Catalogue.NoRewardSeen() : null;
}
