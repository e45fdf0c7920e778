namespace RGtd.Analysis;

/// <summary>Learns step by step from a log, in file order, and checks each result against the log's closed form.</summary>
public static class LogLearner
{
    internal const double ConvergedWithin = 0.02;

    // Above this the check would cost more than the learning, so it is made only when c or the step size depends on it.
    private const int LargestChecked = 256;

    /// <summary>Learns from a log. All settings learn in the same passes.</summary>
    /// <param name="log">The transitions.</param>
    /// <param name="discount">The discount γ.</param>
    /// <param name="options">The settings and epochs.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">An argument is out of range, or a resumed state does not fit the log.</exception>
    /// <exception cref="InvalidDataException">The log is empty or has a bad row. The message says where.</exception>
    /// <exception cref="NotSupportedException">The options insist on a specialized kernel, and there is none.</exception>
    public static LearnReport Learn(
        TransitionLog log, double discount, LogLearnerOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(log);
        options ??= new();
        Check(log, Guard.Discount(discount), options);
        bool resumes = options.Resume.Count > 0, searches = !resumes && options.Grid.StepSizes.Count == 0;
        bool solvesFirst = searches || (!resumes && options.Grid.NeedsAutomaticC), hasClosedForm = solvesFirst || log.FeatureCount <= LargestChecked;
        var passes = new LogPasses(log, discount, hasClosedForm, solvesFirst || options.Epochs > 1, progress, cancellation) { Planned = (options.Epochs ?? 1) + (solvesFirst ? 1.0 : 0) };
        if (solvesFirst)
        {
            passes.Run(null);
        }

        IReadOnlyList<LearnerState> states = resumes ? options.Resume : Initial(log, discount, options.Grid, passes);
        int most = options.Epochs ?? (searches ? StepSizeSearch.EpochCap(log, passes.Summary.Rows) : 1), epochs = 0;
        passes.Planned = most + (solvesFirst ? 1.0 : 0);
        var trainer = new Trainer(log, states, options.Kernel);
        var assessor = new Assessor(passes, hasClosedForm);
        LearnResult[] Results() =>
        [
            .. Enumerable.Range(0, states.Count).Select(i => assessor.Assess(trainer.GetState(i)))
                .Chunk(searches ? StepSizeSearch.Candidates : 1).Select(tried => tried.MinBy(result => result.Distance ?? double.PositiveInfinity)!),
        ];

        for (int nextLook = 1; epochs < most && (epochs == 0 || !trainer.AllDiverged);)
        {
            passes.Run(trainer.Learn);
            if (++epochs == nextLook && searches && options.Epochs is null)
            {
                nextLook += 1 + (epochs / 16);
                most = Results().All(result => result.RelativeDistance <= StepSizeSearch.GoodEnough) ? epochs : most;
            }
        }

        LearnResult[] results = Results();
        string? cap = searches && options.Epochs is null ? Invariant($"the cap of {most:N0} epochs") : null;
        return new()
        {
            Transitions = passes.Summary.Rows,
            Epochs = epochs,
            Kernel = trainer.Kernel,
            Results = [.. results],
            Warnings = [.. passes.Summary.Warnings(discount).Concat(resumes ? [] : options.Grid.Unused()).Concat(Warnings(results, hasClosedForm ? passes : null, cap)).Distinct()],
        };
    }

    private static void Check(TransitionLog log, double discount, LogLearnerOptions options)
    {
        Guard.InRange(options.Epochs ?? 1, 1, int.MaxValue, "The number of epochs");

        if (options.Resume.Count > 0 && !options.Grid.Describes([.. options.Resume.Select(state => state.Setting)]))
        {
            throw new ArgumentException($"The settings given differ from those of the saved model ({string.Join("; ", options.Resume.Take(4).Select(state => state.Setting))}). A resumed learner keeps its settings, so leave them out.");
        }

        // A bad setting should be refused before a long pass, not after it.
        int settings = WithStepSize(options.Grid).Expand(() => 1).Length * (options.Grid.StepSizes.Count == 0 ? StepSizeSearch.Candidates : 1);
        if (options.Resume.Count == 0 && (long)settings * log.FeatureCount > Guard.MaxSparseFeatures)
        {
            throw new ArgumentException(Invariant($"{settings:N0} learners of {log.FeatureCount:N0} features are more than the {Guard.MaxSparseFeatures:N0} weights allowed at once. Give a step size, or fewer settings."));
        }

        foreach (LearnerState state in options.Resume.Where(state => state.FeatureCount != log.FeatureCount || state.Discount != discount))
        {
            throw new ArgumentException(Invariant($"The saved model has {state.FeatureCount} features and gamma {state.Discount}, but this run has {log.FeatureCount} features and gamma {discount}."));
        }
    }

    private static SettingGrid WithStepSize(SettingGrid grid) => grid.StepSizes.Count > 0 ? grid : grid with { StepSizes = [StepSize.Constant(1)] };

    private static LearnerState[] Initial(TransitionLog log, double discount, SettingGrid grid, LogPasses passes) =>
    [
        .. WithStepSize(grid).Expand(() => AutomaticC(grid, passes))
            .SelectMany(setting => grid.StepSizes.Count > 0 ? [setting] : StepSizeSearch.For(setting.Algorithm, passes.Means))
            .Select(setting => LearnerState.Initial(setting, log.FeatureCount, discount, null, Guard.MaxSparseFeatures)),
    ];

    /// <summary>The importance forms differ in their noise, and c must suit each one that it is used with.</summary>
    private static double AutomaticC(SettingGrid grid, LogPasses passes) => WithStepSize(grid).Expand(() => 1)
        .Where(setting => setting.Algorithm.ParameterName == "c").Min(setting => passes.ClosedForm(setting.Algorithm.Importance).AutomaticC);

    private static IEnumerable<string> Warnings(LearnResult[] results, LogPasses? passes, string? cap)
    {
        Algorithm[] algorithms = [.. results.Select(result => result.State.Setting.Algorithm).Distinct()];
        IEnumerable<string> general = passes is null
            ? [Invariant($"With more than {LargestChecked} features the results are not checked against the closed form, so convergence, shrinkage and singularity are unknown.")]
            : algorithms.Select(a => a.Importance).Distinct().SelectMany(importance => Diagnosis.Of(passes.ClosedForm(importance), passes.Groups))
                .Concat(algorithms.DistinctBy(a => (a.Rule.Info.FixedPoint, a.Parameter, a.Importance)).SelectMany(a => Diagnosis.OfPenalty(passes.ClosedForm(a.Importance), a)));
        return general.Concat(results.Where(result => result.State.Diverged || result.Converged == false).Select(result => result.State.Diverged
            ? $"{result.State.Setting} diverged. {Diagnosis.AfterDivergence(result.State.Setting.Algorithm)}"
            : Invariant($"{result.State.Setting} has not converged{(cap is null ? "" : " within " + cap)}: its values are {100 * result.RelativeDistance:G3}% away from the log's closed form. Run more epochs, change the step size, or solve the log exactly.")));
    }
}
