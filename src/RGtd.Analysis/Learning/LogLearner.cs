namespace RGtd.Analysis;

/// <summary>Learns step by step from a log, and checks each result against the log's closed form.</summary>
public static class LogLearner
{
    /// <summary>Learns from a log. All settings learn in the same passes.</summary>
    /// <param name="log">The transitions.</param>
    /// <param name="discount">The discount γ.</param>
    /// <param name="options">The settings and epochs.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or a resumed state does not fit.</exception>
    /// <exception cref="InvalidDataException">The log is empty or has a bad row. The message says where.</exception>
    /// <exception cref="NotSupportedException">The options insist on a kernel that does not exist.</exception>
    public static LearnReport Learn(
        TransitionLog log,
        double discount,
        LogLearnerOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(log);
        var plan = LearningPlan.For(log, discount, options ?? new());
        var passes = new LogPasses(log, progress, cancellation) { Planned = 1.0 + (plan.Options.Epochs ?? 1) };

        // The first pass sums the log, which settles the automatic settings and where each learner should end.
        PolicySums sums = PolicySums.Gather(passes, discount, [plan.Request()])[0];
        var judge = new LearnerJudge(log, sums, cancellation);
        var trainer = new Trainer(log, plan.Learners(judge), plan.Options.Kernel);

        // Where step sizes are tried, a setting's result is that of the best.
        static LearnResult Best(LearnResult[] tried) => tried.MinBy(each => each.RelativeDistance ?? double.MaxValue)!;
        ImmutableArray<LearnResult> Results() =>
            [.. trainer.States.Select(judge.Assess).Chunk(plan.CandidatesPerSetting).Select(Best)];

        // Each further pass is an epoch.
        bool runsUntilConverged = plan.SearchesStepSize && plan.Options.Epochs is null;
        int? cap = runsUntilConverged ? StepSizeSearch.EpochCap(log, sums.Steps.Rows) : null;
        int mostEpochs = cap ?? plan.Options.Epochs ?? 1;
        passes.Planned = 1.0 + mostEpochs;
        int epochs = 0;
        for (int nextLook = 1; epochs < mostEpochs && !trainer.AllDiverged;)
        {
            passes.Run(plan.Order, trainer.Learn);
            epochs++;
            if (runsUntilConverged && epochs == nextLook)
            {
                // A look costs as much as an epoch of a small log, so looks get rarer.
                nextLook += 1 + (epochs / 16);
                if (Results().All(each => each.RelativeDistance <= StepSizeSearch.GoodEnough))
                {
                    break;
                }
            }
        }

        ImmutableArray<LearnResult> results = Results();
        IEnumerable<Finding> findings = [.. log.Warnings, .. plan.Findings(), .. judge.Findings(results, cap)];
        return new(findings.Distinct())
        {
            Transitions = sums.Steps.Rows,
            Epochs = epochs,
            Results = results,
            Kernels = [.. trainer.Kernels.Chunk(plan.CandidatesPerSetting).Select(tried => tried[0])],
        };
    }
}
