namespace RGtd.Analysis;

/// <summary>
/// Learns step by step from a log, and checks each result against the log's closed form.
/// </summary>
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
        var known = KnownLog.Of(sums, cancellation);
        Trainer trainer = plan.CreateTrainer(known);

        // Each further pass is an epoch.
        var assessor = new Assessor(plan, known);
        StoppingRule stopping = plan.CreateStoppingRule(sums.Steps.Rows, () => assessor.Results(trainer));
        passes.Planned = 1.0 + stopping.MostEpochs;
        int epochs = 0;
        while (!trainer.AllDiverged && !stopping.IsMetAfter(epochs))
        {
            passes.Run(plan.Order, trainer.Learn);
            epochs++;
        }

        ImmutableArray<LearnResult> results = assessor.Results(trainer);
        var diagnosis = new LearningDiagnosis(plan, known, log, stopping);
        return new(sums.Steps.Rows, epochs, trainer.KernelOf, results, log.Warnings.Union(diagnosis.Of(results)));
    }
}
