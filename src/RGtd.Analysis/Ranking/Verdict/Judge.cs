namespace RGtd.Analysis;

/// <summary>Gives each candidate its intervals and its verdict.</summary>
internal sealed class Judge(PolicyValues values)
{
    public const int FewestEffectiveEpisodes = 10;

    // A trusted candidate has less than these shares of its discounted steps: in actions that were never seen there;
    // missing by the logged probabilities, which may be rounded; at the edge of the log; and in negative weights.
    private const double MaxUnseenShare = 0.01;
    private const double MaxMissingShare = 0.05;
    private const double MaxEdgeShare = 10 * Outskirts.Share;
    private const double MaxNegativeShare = 0.3;

    // In standard errors: what is worth a noisier estimate, and what is beyond chance.
    private const double Hint = 2;
    private const double Proof = 4;

    private readonly DecisionTable _table = values.Table;
    private readonly Interval _possible = Possible(values.Table, values.Table.Horizon ?? double.PositiveInfinity);

    // Without a discount or a horizon nothing bounds a value, and the longest episode must stand in for a horizon.
    private readonly Interval _likely = Possible(values.Table, values.Table.Horizon ?? Lifetime(values.Table));

    public IntervalEstimate Behavior => values.OfBehavior.Within(_possible);

    public RankedCandidate Appraise(Candidate candidate, int place)
    {
        (ActionFit fit, Estimate value) = Estimate.Agreed(_table, values.Fits[place]);
        HistoryTest[] tests = _table.IsOneStep ? [] : HistoryTest.Of(_table, candidate, fit);
        bool goesByMore = values.Tabular?.Determines(_table, candidate) == false;
        bool hasHistory = goesByMore || tests.Any(test => test.Errors > Hint);
        Finding? reason = null;
        if (hasHistory && values.AlongPaths(place) is { } paths)
        {
            (fit, value) = Estimate.Agreed(_table, paths);
        }
        else if (!_table.IsOneStep)
        {
            reason = goesByMore ? Catalogue.GoesByMoreThanTheState() : AgainstFit(fit, value, tests);
            value = value with { Doubt = double.Hypot(value.Doubt, tests.Max(test => test.Excess)) };
        }

        // A fit that overshoots what the rewards allow is wrong by that much at least.
        double within = Math.Clamp(value.Value, _possible.Low, _possible.High);
        (double unseenSteps, Finding? departure) = Departure(candidate, place, fit.Visits(_table));
        reason = double.IsFinite(value.Value) ? departure ?? reason ?? AgainstSize(value) : Catalogue.NoActionValues();
        bool isAnywhere = reason is not null && reason != departure;
        value = value with
        {
            Value = reason?.Kind is FindingKind.MoreThanTheState or FindingKind.LacksHistory ? double.NaN : within,
            Doubt = double.Hypot(value.Doubt, value.Value - within),
            Unknown = reason is null ? unseenSteps * 2 * _likely.HalfWidth
                : isAnywhere ? double.PositiveInfinity
                : unseenSteps * 2 * _possible.HalfWidth,
        };

        Finding[] reasons = [.. ((Finding?[])[AgainstLog(), reason]).OfType<Finding>()];
        Estimate gain = _table.LowerIsBetter ? values.OfBehavior.Minus(value) : value.Minus(values.OfBehavior);
        return new(candidate.Name, value, value.Within(_possible), gain.Within(PossibleGains()), reasons);
    }

    /// <summary>The values from earning the least logged reward at every step, and from earning the greatest.</summary>
    private static Interval Possible(DecisionTable table, double horizon)
    {
        double steps = Math.Min(horizon, 1 / (1 - table.Discount));
        double Greatest(int sign)
        {
            double last = double.NegativeInfinity;
            double other = double.NegativeInfinity;
            foreach (Decision row in table.Rows)
            {
                ref double best = ref row.Next < 0 || table.IsOneStep ? ref last : ref other;
                best = double.MaxNumber(best, sign * row.Reward);
            }

            return table.IsOneStep ? last : Math.Max(0, last) + (other > 0 ? steps * other : 0);
        }

        return new(0 - Greatest(-1), Greatest(1));
    }

    private static double Lifetime(DecisionTable table) => table.Discount < 1
        ? double.PositiveInfinity
        : table.Steps.CountBy(step => table.Rows[step].Cluster).Max(each => each.Value);

    private Interval PossibleGains()
    {
        double reach = values.OfBehavior.Reach();
        Interval gains = _possible.MovedBy(-values.OfBehavior.Value).Widened(reach, reach);
        return !double.IsFinite(values.OfBehavior.Value) ? new(double.NegativeInfinity, double.PositiveInfinity)
            : _table.LowerIsBetter ? new(-gains.High, -gains.Low)
            : gains;
    }

    /// <summary>The discounted number of a candidate's steps that the log lacks, and a reason if many.</summary>
    private (double Steps, Finding? Reason) Departure(Candidate candidate, int place, double[] visits)
    {
        double steps = visits.Sum();
        double share = Math.Max(0, Loops.Dot(visits, values.Unseen(place)) / steps);

        // The mean of π/μ is the share of the candidate's actions that the behavior may take. A fitted μ needs that
        // test only for an action whose rows are too few to show where it is never taken.
        if ((_table.Propensities ?? (values.Behavior.HasRareAction ? values.Behavior.Fitted : null)) is { } chances)
        {
            double[] surplus = _table.Surplus(candidate, chances);
            (double sum, double error) = _table.Test(surplus, _table.DecisionShares);
            double missing = -sum;
            bool isProven = missing > Math.Max(Proof * error, MaxMissingShare);
            share = isProven ? Math.Max(share, missing + (Hint * error)) : share;
        }

        return share >= MaxUnseenShare
            ? (share * steps, Catalogue.Departs(Math.Min(1, share), values.Behavior.MostMissed(candidate, visits)))
            : (share > 0 ? share * steps : 0, null);
    }

    private Finding? AgainstFit(ActionFit fit, Estimate value, HistoryTest[] tests)
    {
        if (tests.Any(test => test.Errors > Proof && test.Excess > value.Reach()))
        {
            return Catalogue.LacksHistory();
        }

        // Weights that extrapolate are distrusted anyway. If their sizes favor the edge at all, that says where.
        bool extrapolates = fit.NegativeShare >= MaxNegativeShare;
        double[] visits = Array.ConvertAll(fit.Visits(_table), each => extrapolates ? Math.Abs(each) : each);
        double mostAtEdge = extrapolates ? 2 * Outskirts.Share : MaxEdgeShare;
        if (values.Outskirts?.Of(visits) is { } edge && edge.Share >= mostAtEdge)
        {
            return Catalogue.Drifts(Math.Min(1, edge.Share), edge.Place);
        }

        return extrapolates ? Catalogue.Extrapolates(fit.NegativeShare) : null;
    }

    private Finding? AgainstSize(Estimate value) =>
        value.Episodes >= FewestEffectiveEpisodes || _table.Clusters < LogVerdict.FewestEpisodes
            ? null
            : Catalogue.RestsOnFewEpisodes(value.Episodes);

    private Finding? AgainstLog() => _table.Clusters < LogVerdict.FewestEpisodes
        ? Catalogue.TooFewEpisodes(_table.Clusters, LogVerdict.FewestEpisodes)
        : _possible.HalfWidth == 0 ? Catalogue.NoRewardToRankBy() : null;
}
