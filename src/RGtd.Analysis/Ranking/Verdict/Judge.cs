namespace RGtd.Analysis;

/// <summary>Gives each candidate its intervals and its verdict, and chooses among them.</summary>
/// <param name="log">The log.</param>
/// <param name="discount">γ.</param>
/// <param name="behavior">The behavior's value.</param>
/// <param name="coverages">What the behavior never does. The first to find a departure words it.</param>
/// <param name="ofLog">The reasons to trust no value from this log.</param>
internal sealed class Judge(CandidateLog log, double discount, Estimate behavior, Coverage[] coverages, Finding[] ofLog)
{
    // A candidate may take less than this share of its discounted steps where the log has none like them.
    private const double MostAstray = 0.01;

    // The same for steps beyond the logged states. The test of that is rougher.
    private const double MostAdrift = 0.07;
    private const double MostExtrapolation = 0.3;
    private const int FewestEffectiveEpisodes = 10;

    private static readonly Interval Anything = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly DecisionTable _table = log.Table;
    private readonly Interval _possible = Possible(log.Table, discount);

    /// <summary>Null unless the log has few.</summary>
    public DistinctStates? States { get; init; }

    /// <summary>Null unless the log has many states, and numbers in them.</summary>
    public Drift? Drift { get; init; }

    public IntervalEstimate Behavior => behavior.WithInterval(_possible, _table.StartCount);

    public RankedCandidate Appraise(Candidate candidate, Consensus consensus)
    {
        Estimate value = WithinWhatIsPossible(WithSharedError(candidate, consensus));
        double episodes = consensus.EffectiveEpisodes(_table);
        Finding[] reasons = OwnReason(candidate, consensus, episodes) is { } own ? [.. ofLog, own] : ofLog;
        IntervalEstimate improvement = Gain(value, behavior).WithInterval(Anything, episodes);
        return new(candidate.Name, value, value.WithInterval(_possible, episodes), improvement, reasons);
    }

    /// <summary>
    /// The best of several looks better than it is. So each trusted candidate must beat the behavior by a margin that
    /// all of them would keep at once, and the best that does is chosen.
    /// </summary>
    /// <param name="ranked">The candidates, the best first.</param>
    public Recommendation Recommend(RankedCandidate[] ranked)
    {
        RankedCandidate[] trusted = Array.FindAll(ranked, candidate => candidate.Trusted);
        bool Beats(RankedCandidate one, Estimate other, int comparisons) =>
            Gain(one.Estimate, other).IsSurelyPositive(comparisons);
        RankedCandidate? chosen = Array.Find(trusted, candidate => Beats(candidate, behavior, trusted.Length));
        bool IsRival(RankedCandidate other) => other != chosen && !Beats(chosen, other.Estimate, trusted.Length - 1);
        return new(ranked, chosen, chosen is null ? [] : Array.FindAll(trusted, IsRival));
    }

    /// <summary>The values from earning the least logged reward at every step, and from earning the greatest.</summary>
    private static Interval Possible(DecisionTable table, double discount)
    {
        double least = Math.Min(0, table.Steps.Min(step => step.Reward));
        double most = Math.Max(0, table.Steps.Max(step => step.Reward));
        return new(least == 0 ? 0 : least / (1 - discount), most == 0 ? 0 : most / (1 - discount));
    }

    /// <summary>Exact action values have no error of features.</summary>
    private Estimate WithSharedError(Candidate candidate, Consensus consensus)
    {
        Estimate fitted = consensus.Estimate;
        double shared = States is null ? OnwardErrors.Excess(_table, candidate, consensus, discount) : 0;
        return fitted with { Doubt = double.Hypot(fitted.Doubt, shared) };
    }

    /// <summary>A fit that overshoots is wrong by that much at least, so the excess joins its doubt.</summary>
    private Estimate WithinWhatIsPossible(Estimate fitted)
    {
        double value = Math.Clamp(fitted.Value, _possible.Low, _possible.High);
        return fitted with { Value = value, Doubt = double.Hypot(fitted.Doubt, fitted.Value - value) };
    }

    private Estimate Gain(Estimate one, Estimate other) => log.LowerIsBetter ? other.Minus(one) : one.Minus(other);

    private Finding? OwnReason(Candidate candidate, Consensus consensus, double effectiveEpisodes)
    {
        Estimate estimate = consensus.Estimate;
        if (!double.IsFinite(estimate.Value + estimate.Reach()))
        {
            return Catalogue.NoActionValues();
        }

        if (States?.Determine(candidate, _table.Steps) == false)
        {
            return Catalogue.GoesByMoreThanTheState();
        }

        double[] visits = consensus.Visits(_table, discount);
        IEnumerable<Departure?> departures = coverages.Select(coverage => coverage.Of(candidate, visits, MostAstray));
        if (departures.OfType<Departure>().FirstOrDefault() is { } departure)
        {
            return Catalogue.Departs(departure);
        }

        if (Drift?.Of(candidate, discount, MostAdrift) is { } excursion)
        {
            return Catalogue.Drifts(excursion);
        }

        double extrapolation = consensus.Fit.Extrapolation();
        if (extrapolation >= MostExtrapolation)
        {
            return Catalogue.Extrapolates(extrapolation);
        }

        bool restsOnFew = effectiveEpisodes < FewestEffectiveEpisodes && _table.StartCount >= LogVerdict.FewestEpisodes;
        return restsOnFew ? Catalogue.RestsOnFewEpisodes(effectiveEpisodes) : null;
    }
}
