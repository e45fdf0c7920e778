namespace RGtd.Analysis;

/// <summary>A policy's start value, and by how much that is above the behavior's.</summary>
internal sealed record Comparison(IntervalEstimate Value, IntervalEstimate Difference);

/// <summary>Every interval that a log's solution has. docs/trust.md explains each.</summary>
/// <param name="tested">The fit that the episodes were followed with.</param>
/// <param name="episodes">What that has found.</param>
/// <param name="seed">The seed of the bootstrap.</param>
internal sealed class LogIntervals(LogFit tested, EpisodeSums episodes, long seed, CancellationToken cancellation)
{
    private readonly LogSummary _steps = tested.Sums.Steps;
    private StrongBox<Interval?>? _ofTested;

    private bool HasIntervals => _steps.Clusters >= Interval.FewestEpisodes;

    /// <summary>By how much an episode of a kind that the log has not seen might differ.</summary>
    private double UnseenGap =>
        Math.Max(Math.Abs(episodes.Target.StartValue), Math.Min(_steps.LargestReward, tested.ValueSize));

    /// <summary>The interval of the value that was tested.</summary>
    public Interval? OfTested => (_ofTested ??= new(OfValue(tested))).Value;

    /// <summary>The value of a fit, which may have traces. The behavior's has none.</summary>
    public Comparison Of(LogFit answer)
    {
        Interval? interval = answer.Moments.Kind.HasTraces ? OfValue(answer) : OfTested;
        IntervalEstimate paired = Improvement();
        double shift = episodes.Behavior is null ? 0 : answer.Estimate - tested.Estimate;
        double further = episodes.Behavior is null ? 0 : Math.Max(0, (interval?.HalfWidth - OfTested?.HalfWidth) ?? 0);
        Interval? ofDifference = paired.Interval?.Union(paired.Interval.Value.MovedBy(shift).Widened(further, further));
        return new(OfEpisodes(answer.Estimate, interval), OfEpisodes(paired.Estimate + shift, ofDifference));
    }

    public Comparison OverHorizon(int horizon, PolicySums? behavior)
    {
        (double Value, Column Effects) Of(LogMoments moments)
        {
            var values = new HorizonValues(moments.Total, horizon, cancellation);
            return (values.StartValue, values.Effects(moments.Groups));
        }

        IntervalEstimate Estimate(double value, Column effects)
        {
            double error = effects.L2Norm() * Math.Sqrt(effects.Count / Math.Max(1.0, effects.Count - 1));
            Interval sampling = Interval.Around(value, error, effects.Count);
            return OfEpisodes(value, Assemble(value, sampling, unshrunk: null, UnseenGap, _steps.Episodes));
        }

        (double own, Column effects) = Of(tested.Moments);
        if (behavior is null)
        {
            return new(Estimate(own, effects), Improvement());
        }

        (double other, Column otherEffects) = Of(behavior.Moments[FormKind.WithoutTraces(Importance.All)]);
        return new(Estimate(own, effects), Estimate(own - other, effects - otherEffects));
    }

    private Interval? OfValue(LogFit fit)
    {
        bool canResample = fit.Moments.Groups.Count(group => group.Episodes > 0) >= Interval.FewestEpisodes;
        Interval? resampled = canResample ? new Bootstrap(fit).Interval(seed, cancellation) : null;
        if (fit.Moments.Kind.HasTraces)
        {
            // No episode was followed with these values, so the bootstrap is all that is known of their error.
            double shrunkAway = _steps.StartValue(fit.Form.Limit)!.Value - fit.Estimate;
            double unseenGap = Math.Max(Math.Abs(fit.Estimate), fit.ValueSize);
            return Assemble(fit.Estimate, resampled, resampled?.MovedBy(shrunkAway), unseenGap, _steps.Episodes);
        }

        Influence lstd = episodes.Target;
        Interval sampling = resampled ?? Around(fit.Estimate, lstd.StandardError);
        Interval? unshrunk = fit.HasAutomaticC ? Around(lstd.StartValue, lstd.StandardError) : null;
        return Assemble(fit.Estimate, sampling, unshrunk, UnseenGap, _steps.Episodes);
    }

    /// <summary>Both policies are valued with the same features and c, so much of their errors cancels.</summary>
    private IntervalEstimate Improvement()
    {
        if (episodes.Behavior is not { } behavior)
        {
            return OfEpisodes(0, HasIntervals ? new Interval(0, 0) : null);
        }

        SaddlePoint ofBehavior = behavior.Equations.Solve(tested.Point.C);
        double difference = tested.Estimate - _steps.StartValue(ofBehavior.Weights)!.Value;
        double standardError = episodes.Target.StandardErrorAgainst(behavior);
        Interval sampling = Around(difference, standardError);
        Interval unshrunk = Around(episodes.Target.StartValue - behavior.StartValue, standardError);
        return OfEpisodes(difference, Assemble(difference, sampling, unshrunk, UnseenGap, _steps.Episodes));
    }

    private IntervalEstimate OfEpisodes(double value, Interval? interval) => new(value, interval, _steps.Episodes);

    /// <summary>The estimates by other methods.</summary>
    public ValueChecks Checks()
    {
        EpisodeWeights weights = episodes.Weights;
        WeightedSum doublyRobust = new WeightedSum(episodes.Groups).Add(weights.StartValues, weights.Counts);
        var importanceSampled = new WeightedSum(episodes.Groups);
        var completed = new WeightedSum(episodes.Groups);
        foreach (EpisodeWeights.Step step in episodes.Steps)
        {
            importanceSampled.Add(step.Rewards, step.Weights);
            completed.Add(step.Rewards, step.Weights).Add(step.Remainders, step.Weights);
            doublyRobust.Add(step.Errors, step.Weights);
        }

        return new(
            ToEstimate(episodes.MeanReturn, _steps.Episodes),
            ToEstimate(importanceSampled, weights.EffectiveEpisodes),
            ToEstimate(doublyRobust, weights.EffectiveEpisodes),
            ToEstimate(completed, weights.EffectiveEpisodes),
            CutOffEpisodes: Math.Max(0, _steps.Episodes - episodes.Completed));
    }

    /// <summary>The value of the first steps without any features. There must be enough episodes.</summary>
    public Interval ImportanceSampled(int horizon)
    {
        var sum = new WeightedSum(episodes.Groups);
        foreach ((int time, EpisodeWeights.Step step) in episodes.Steps.Take(horizon).Index())
        {
            double rescale = Math.Pow(HorizonValues.Rescale(horizon), time);
            sum.Add(Array.ConvertAll(step.Rewards, reward => rescale * reward), step.Weights);
        }

        double effectiveEpisodes = episodes.Steps.Take(horizon).LastOrDefault()?.EffectiveEpisodes ?? 0;
        return ToEstimate(sum, effectiveEpisodes).Interval!.Value;
    }

    private IntervalEstimate ToEstimate(WeightedSum sum, double effectiveEpisodes)
    {
        Interval sampling = Interval.Around(sum.Value, sum.StandardError, Math.Min(episodes.Groups, effectiveEpisodes));
        long seen = (long)Math.Max(3, effectiveEpisodes);
        return new(sum.Value, Assemble(sum.Value, sampling, unshrunk: null, UnseenGap, seen), effectiveEpisodes);
    }

    private Interval Around(double center, double standardError) =>
        Interval.Around(center, standardError, episodes.Groups);

    /// <summary>An interval spans its three parts. With too few episodes there is none.</summary>
    /// <param name="estimate">The number that it is for.</param>
    /// <param name="sampling">Its sampling error.</param>
    /// <param name="unshrunk">The same about where it would be without c, if that is to be covered.</param>
    /// <param name="unseenGap">By how much a kind of episode that was not seen might differ.</param>
    /// <param name="seen">How many were seen.</param>
    private Interval? Assemble(double estimate, Interval? sampling, Interval? unshrunk, double unseenGap, long seen)
    {
        if (!HasIntervals || sampling is not { } error)
        {
            return null;
        }

        // The rule of three: what happens in up to 3 of n episodes may well not have happened in n. Where no reward
        // was seen at all, one of size 1 is supposed.
        double unseen = 3 * (_steps.LargestReward == 0 ? 1 : unseenGap) / seen;
        return error.Union(unshrunk ?? error).Union(new(estimate - unseen, estimate + unseen));
    }
}
