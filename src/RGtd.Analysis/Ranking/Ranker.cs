namespace RGtd.Analysis;

/// <summary>
/// Ranks candidate policies by their action values. It needs no features and no behavior probabilities.
/// </summary>
public static class Ranker
{
    /// <summary>
    /// Estimates each candidate's value, and recommends one if it is surely better than the behavior.
    /// </summary>
    /// <param name="log">The log and the candidates.</param>
    /// <param name="discount">The discount γ.</param>
    /// <param name="options">The seed and the threads.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or the state has too many columns.</exception>
    public static PolicyRanking Rank(
        CandidateLog log,
        double discount,
        RankOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(log);
        options ??= new();
        DecisionTable table = log.Table;
        RefuseEndless(table, Guard.Discount(discount));
        int threads = options.Threads ?? Environment.ProcessorCount;
        Guard.InRange(threads, 1, int.MaxValue, "The number of threads");
        var jobs = new ParallelJobs(threads, progress, cancellation);

        // The raw columns show what the behavior does where, and whether they can all be state.
        (Coverage byTree, Finding[] ofColumns) =
            jobs.Both(() => Coverage.ByTree(table), () => ColumnAudit.Of(table, discount));
        Finding[] findings = [.. log.Warnings, .. ofColumns.Where(finding => !log.Accepts(finding))];

        // The behavior's value is its mean return. It is fitted too, if that must be completed.
        var returns = new LoggedReturns(table, discount);
        Candidate[] policies = returns.NeedsFit ? [.. table.Candidates, byTree.Behavior()] : table.Candidates;
        DistinctStates? few = DistinctStates.Find(table);
        ActionValues values = few is null
            ? Committee.Fit(table, policies, discount, options.Seed, jobs)
            : TabularActionValues.Fit(table, few, policies, discount, jobs);
        Consensus[] agreed = jobs.Map(values.Fits, (fits, _) => Consensus.Of(table, fits), share: 0);
        Estimate behavior = returns.Completed(returns.NeedsFit ? agreed[^1] : null);

        Coverage[] coverages = few is null ? [byTree] : [byTree, Coverage.ByState(table, few)];
        var judge = new Judge(log, discount, behavior, coverages, ReasonsOf(table, findings))
        {
            States = few,
            Drift = values.Space is { } space ? Drift.In(table, space, values.Influences, jobs) : null,
        };
        RankedCandidate[] appraised = jobs.Map(table.Candidates, (each, i) => judge.Appraise(each, agreed[i]), share: 0);
        double Merit(RankedCandidate each) => log.LowerIsBetter ? -each.Value.Estimate : each.Value.Estimate;
        return new(log, judge.Recommend([.. appraised.OrderByDescending(Merit)]), judge.Behavior, findings)
        {
            Influences = SharesOf(table, values.Influences),
            Method = few is null
                ? Invariant($"{Recipe.Committee.Count} sets of up to {values.MostFeatures:N0} automatic features")
                : Invariant($"exact action values for {few.Count:N0} different states"),
        };
    }

    private static void RefuseEndless(DecisionTable table, double discount)
    {
        if (discount == 1 && !table.Steps.Any(step => step.Terminates))
        {
            throw new ArgumentException("With γ = 1, episodes must end, but no step of this log is terminated. Give a "
                + "smaller --gamma, or --episode-end terminated if nothing follows an episode's last row.");
        }
    }

    /// <summary>The reasons that hold for every candidate.</summary>
    private static Finding[] ReasonsOf(DecisionTable table, Finding[] findings)
    {
        const int Fewest = LogVerdict.FewestEpisodes;
        Finding?[] reasons =
        [
            .. findings.Where(finding => LogVerdict.Disqualifying.Contains(finding.Kind)),
            table.StartCount < Fewest ? Catalogue.TooFewEpisodes(table.StartCount, Fewest) : null,
            table.Steps.All(step => step.Reward == 0) ? Catalogue.NoRewardToRankBy() : null,
        ];
        return [.. reasons.OfType<Finding>()];
    }

    private static ImmutableArray<KeyValuePair<string, double>> SharesOf(DecisionTable table, double[] influences)
    {
        double total = Math.Max(1e-300, influences.Sum());
        var shares = table.Columns.Zip(influences, (column, own) => KeyValuePair.Create(column.Name, own / total));
        return [.. shares.OrderByDescending(share => share.Value)];
    }
}
