namespace RGtd.Analysis;

/// <summary>What a call of <see cref="LogLearner"/> has to do, as far as its checked options tell.</summary>
internal sealed class LearningPlan
{
    /// <summary>
    /// With more features the closed form would cost more than the learning, so it is worked out only when c or the
    /// step size depends on it.
    /// </summary>
    public const int LargestChecked = 256;

    private readonly TransitionLog _log;

    // The grid's settings, with 1 standing in for an automatic c.
    private readonly ImmutableArray<Setting> _outline;

    private LearningPlan(TransitionLog log, double discount, LogLearnerOptions options)
    {
        _log = log;
        Discount = discount;
        Options = options;
        Guard.InRange(options.Epochs ?? 1, 1, int.MaxValue, "The number of epochs");
        _outline = Grid.AsksForControl
            ? throw new ArgumentException("Backups and Epsilons are for an Experiment. A log's actions are given.")
            : Grid.Expand(automaticC: () => 1);
    }

    public double Discount { get; }

    public LogLearnerOptions Options { get; }

    public bool Resumes => Options.Resume.Count > 0;

    public bool SearchesStepSize => !Resumes && Options.Grid.StepSizes.Count == 0;

    /// <summary>How many learners stand behind each result.</summary>
    public int CandidatesPerSetting => SearchesStepSize ? StepSizeSearch.Candidates : 1;

    /// <summary>Traces need each episode's steps together. Without any, the order of the file is kept.</summary>
    public PassOrder Order => Algorithms.Any(each => each.Variant.Remembers) ? PassOrder.Episodes : PassOrder.File;

    private bool NeedsAutomaticC => !Resumes && Options.Grid.NeedsAutomaticC;

    /// <summary>One-hot states have no units, and whitened they would lose their sparsity.</summary>
    private bool Whitens => !Resumes && (Options.Whiten ?? (SearchesStepSize && !_log.Features.IsOneHot));

    private IEnumerable<Algorithm> Algorithms =>
        (Resumes ? Options.Resume.Select(state => state.Setting) : _outline).Select(each => each.Algorithm).Distinct();

    /// <summary>The grid, with a stand-in where the step size is still to be found.</summary>
    private SettingGrid Grid =>
        Options.Grid.StepSizes.Count > 0 ? Options.Grid : Options.Grid with { StepSizes = [StepSize.Constant(1)] };

    /// <summary>Checks the options, so that a bad one is refused before a long pass and not after it.</summary>
    public static LearningPlan For(TransitionLog log, double discount, LogLearnerOptions options)
    {
        var plan = new LearningPlan(log, Guard.Discount(discount), options);
        plan.CheckRules();
        if (plan.Resumes)
        {
            plan.CheckResumedLearners();
        }
        else
        {
            plan.CheckSize(plan._outline.Length * plan.CandidatesPerSetting);
        }

        return plan;
    }

    /// <summary>What the first pass must sum: the equations of each algorithm, and those that choose its c.</summary>
    public SumRequest Request()
    {
        Algorithm[] choosingC = [.. Algorithms.Where(algorithm => algorithm.Rule.TakesC && NeedsAutomaticC)];
        IEnumerable<FormKind> forC =
            from scheme in choosingC.Select(algorithm => TraceScheme.Usual(algorithm.TraceDecay)).Distinct()
            from importance in choosingC.Select(algorithm => algorithm.Importance).Distinct()
            select new FormKind(scheme, importance);
        IEnumerable<FormKind> forGoals = Algorithms.SelectMany(each => LogForms.KindsFor(_log, each, each.Importance));
        bool hasClosedForm = SearchesStepSize || Whitens || NeedsAutomaticC || _log.FeatureCount <= LargestChecked;
        return new(_log.Target, hasClosedForm ? [.. forGoals, .. forC] : []);
    }

    /// <summary>What is to be said of the options.</summary>
    public IEnumerable<Finding> Findings() =>
    [
        .. Resumes ? [] : Catalogue.OfUnusedLists(Options.Grid),
        .. from state in Options.Resume
           where state.HasFormerHash
           select Catalogue.RuleMayDiffer(state.Setting.Algorithm.Name),
        .. Order == PassOrder.Episodes ? _log.OfTraces() : [],
    ];

    public IReadOnlyList<LearnerState> Learners(LearnerJudge judge)
    {
        if (Resumes)
        {
            return Options.Resume;
        }

        FeatureBasis? whitening = Whitens ? WhiteningOf(judge) : null;
        IEnumerable<LearnerState> LearnersFor(Setting setting)
        {
            // A penalty on the weights depends on the features' units, so whitening would change the answer. A rule
            // that names no fixed point may have one.
            Rules.FixedPoint goal = setting.Algorithm.Rule.FixedPoint;
            bool dependsOnUnits = goal is Rules.FixedPoint.WeightPenalty or Rules.FixedPoint.Unknown;
            FeatureBasis? basis = dependsOnUnits ? null : whitening;
            IEnumerable<Setting> candidates = SearchesStepSize
                ? StepSizeSearch.For(setting.Algorithm, judge.MeanSquaredLength(basis))
                : [setting];
            return candidates.Select(each => NewLearner(each).In(basis));
        }

        return [.. Grid.ExpandWith(decay => AutomaticC(judge, decay)).SelectMany(LearnersFor)];
    }

    /// <summary>W, with columns of zeros where the features are dependent, so that their number stays.</summary>
    private FeatureBasis WhiteningOf(LearnerJudge judge)
    {
        Matrix transform = new Whitening(judge.Gram).Transform;
        double[] Padded(Column row) => [.. row, .. new double[_log.FeatureCount - row.Count]];
        return new([.. transform.EnumerateRows().Select(Padded)]);
    }

    private LearnerState NewLearner(Setting setting) =>
        LearnerState.Initial(setting, _log.FeatureCount, Discount, options: null, Guard.MaxSparseFeatures);

    /// <summary>The importance forms differ in their noise, and c must suit each one that it is used with.</summary>
    private double AutomaticC(LearnerJudge judge, double traceDecay) => _outline
        .Where(setting => setting.Algorithm.Rule.TakesC)
        .Min(setting => judge.FormFor(setting.Algorithm).AutomaticCFor(traceDecay));

    private void CheckRules()
    {
        if (_log.HasWeights)
        {
            throw new ArgumentException("Learners take no sampling weights. Use solve, or give --column weight=.");
        }

        foreach (Algorithm algorithm in Algorithms)
        {
            if (algorithm.Variant.NeedsProbabilities && !_log.HasProbabilities)
            {
                throw new ArgumentException($"{algorithm} needs the probabilities of each action, and their "
                    + "ratio is not enough. Give the log the columns target_prob and behavior_prob, or give "
                    + "policy tables.");
            }

            TraceScheme? scheme = TraceScheme.Of(algorithm);
            bool canSumTraces = _log.FeatureCount <= Limits.LogFeatures;
            bool hasGoal = scheme == TraceScheme.WithoutTraces || (scheme is not null && canSumTraces);
            if (SearchesStepSize && !hasGoal)
            {
                throw new ArgumentException($"The fixed point of {algorithm} is not known here, so no step size can be "
                    + "chosen for it. Give one, with --step-size.");
            }
        }
    }

    private void CheckSize(int learners)
    {
        if (Whitens && _log.FeatureCount > Limits.LogFeatures)
        {
            throw new ArgumentException(Invariant($"At most {Limits.LogFeatures:N0} features can be whitened, and ")
                + Invariant($"this log has {_log.FeatureCount:N0}. Learn from it with a c and a step size of ")
                + "your own.");
        }

        if ((long)learners * _log.FeatureCount > Guard.MaxSparseFeatures)
        {
            throw new ArgumentException(
                Invariant($"{learners:N0} learners of {_log.FeatureCount:N0} features are more than the ")
                + Invariant($"{Guard.MaxSparseFeatures:N0} weights allowed at once. ")
                + "Give a step size, or fewer settings.");
        }
    }

    private void CheckResumedLearners()
    {
        Setting[] saved = [.. Options.Resume.Select(state => state.Setting)];
        if (!Options.Grid.Describes(saved))
        {
            throw new ArgumentException(
                $"The settings given differ from those of the saved model ({string.Join("; ", saved.Take(4))}). "
                + "A resumed learner keeps its settings, so leave them out.");
        }

        if (Options.Whiten is { } whiten && whiten != Options.Resume.Any(state => state.Basis is not null))
        {
            string how = whiten ? "without" : "with";
            throw new ArgumentException(
                $"The saved model was learned {how} whitening. A resumed learner keeps its settings.");
        }

        LearnerState? misfit = Options.Resume
            .FirstOrDefault(state => state.FeatureCount != _log.FeatureCount || state.Discount != Discount);
        if (misfit is not null)
        {
            throw new ArgumentException(
                Invariant($"The saved model has {misfit.FeatureCount} features and gamma {misfit.Discount}, ")
                + Invariant($"but this run has {_log.FeatureCount} features and gamma {Discount}."));
        }
    }
}
