namespace RGtd.Analysis;

/// <summary>What the first pass has made known of a log. It sets learners up, and judges them.</summary>
internal sealed class LearnerJudge
{
    // No sound estimate is this many times the largest reward, or this many times the size of the closed form.
    private const double BeyondRewards = 1e12;
    private const double BeyondClosedForm = 1e3;

    // After one of the first, solve is asked about the start value. After one of the second, there is none.
    private static readonly FindingKind[] Suspicious =
    [
        FindingKind.MeanRatioFarFromOne, FindingKind.UnvisitedStates, FindingKind.LowRatioWhereActive,
        FindingKind.Singular,
    ];

    private static readonly FindingKind[] Fatal =
        [FindingKind.ValuesUndefined, FindingKind.LeavesTheLog, FindingKind.StartValueUndetermined];

    private readonly PolicySums _sums;

    // The closed form of each kind without traces that was summed. Each leads to those with traces.
    private readonly Dictionary<FormKind, ClosedForm> _forms;
    private readonly Dictionary<Algorithm, Column> _fixedPoints = [];
    private readonly List<Finding> _ofLog;

    public LearnerJudge(TransitionLog log, PolicySums sums, CancellationToken cancellation)
    {
        ClosedForm Solve(FormKind kind) => new LogForms(sums, kind.Importance, cancellation).Form(kind.Scheme);
        IEnumerable<Finding> OfForm(FormKind kind) =>
            LogDiagnosis.OfReach(sums, sums.Moments[kind], _forms[kind]).Concat(EquationDiagnosis.Of(_forms[kind], 0));
        _sums = sums;
        _forms = sums.Moments.Keys.Where(kind => !kind.HasTraces).ToDictionary(kind => kind, Solve);
        _ofLog = [.. LogDiagnosis.OfSteps(sums), .. _forms.Keys.SelectMany(OfForm)];

        // A learner's start value has no interval that could allow for what the log lacks.
        if (HasClosedForm && HasStartValue && _ofLog.Any(finding => Suspicious.Contains(finding.Kind)))
        {
            StartValue value = LogSolver.Solve(log, sums.Discount, new(), progress: null, cancellation).StartValue!;
            _ofLog.AddRange(value.Objections.Where(reason => Fatal.Contains(reason.Kind)));
        }
    }

    /// <summary>B, the mean of φφᵀ. It is the same for every kind.</summary>
    public Matrix Gram => _sums.Moments[_forms.Keys.First()].Total.Means.Gram;

    private LogSummary Summary => _sums.Steps;

    private bool HasClosedForm => _forms.Count > 0;

    private bool HasStartValue => Summary.Episodes > 0 && !_ofLog.Any(finding => Fatal.Contains(finding.Kind));

    public ClosedForm FormFor(Algorithm algorithm) => _forms[FormKind.WithoutTraces(algorithm.Importance)];

    /// <summary>The mean of ‖φ‖² in a learner's features. Without the log's moments, each is taken to be 1.</summary>
    public double MeanSquaredLength(FeatureBasis? basis) => Summary.Features switch
    {
        var features when basis is not null || !HasClosedForm => features.Count,
        { IsOneHot: true } => 1,
        _ => Gram.Trace(),
    };

    public LearnResult Assess(LearnerState state)
    {
        if (state.Diverged || Summary.LargestTerm(state.Weights) > BeyondRewards * Math.Max(1, Summary.LargestReward))
        {
            return new(state.AsDiverged());
        }

        Algorithm algorithm = state.Setting.Algorithm;
        bool hasGoal = HasClosedForm && FormFor(algorithm).KnowsFixedPoint(algorithm);
        return hasGoal ? Compare(state) : new(state) { StartValue = StartValueOf(state.Weights) };
    }

    /// <param name="cap">The most epochs, where that number was our choice and not the user's.</param>
    public IEnumerable<Finding> Findings(IReadOnlyList<LearnResult> results, int? cap)
    {
        List<Finding> findings = [.. _ofLog];
        foreach (LearnerState state in results.Select(result => result.State))
        {
            if (state.Setting.Algorithm.Precision == Precision.Single)
            {
                double length = MeanSquaredLength(state.Basis);
                findings.AddRange(Catalogue.StepsTooSmall([state.Setting], state.Updates, length));
            }
        }

        Algorithm[] algorithms = [.. results.Select(result => result.State.Setting.Algorithm)];
        IEnumerable<Algorithm> blind = algorithms.Where(each => !each.Variant.ReadsRatio && !_sums.Ratios.IsOnPolicy);
        findings.AddRange(blind.Select(Catalogue.IgnoresRatio));
        Finding notChecked = Catalogue.NotChecked(LearningPlan.LargestChecked);
        findings.AddRange(HasClosedForm ? OfFixedPoints(algorithms) : [notChecked]);
        foreach (LearnResult result in results.Where(result => result.State.Diverged || result.Converged == false))
        {
            findings.Add(result.RelativeDistance is { } share
                ? Catalogue.NotConverged(result.State.Setting, share, cap)
                : Catalogue.Diverged(result.State.Setting));
        }

        return findings;
    }

    private static double Share(double miss, double whole) => (miss, whole) switch
    {
        (0, _) => 0,
        (_, 0) => 1,
        _ => miss / whole,
    };

    private IEnumerable<Finding> OfFixedPoints(Algorithm[] algorithms) =>
    [
        .. algorithms
            .DistinctBy(each => (each.Rule.FixedPoint, each.Parameter, each.Importance, each.TraceDecay))
            .SelectMany(algorithm => EquationDiagnosis.OfPenalty(FormFor(algorithm), algorithm)),
        .. algorithms.SelectMany(algorithm => EquationDiagnosis.OfTraces(FormFor(algorithm), algorithm)),
    ];

    private double? StartValueOf(IEnumerable<double> weights) => HasStartValue ? Summary.StartValue(weights) : null;

    private LearnResult Compare(LearnerState state)
    {
        Algorithm algorithm = state.Setting.Algorithm;
        ClosedForm form = FormFor(algorithm);
        Column goal = _fixedPoints.GetValueOrDefault(algorithm) ?? form.FixedPoint(algorithm).ToColumn();
        _fixedPoints[algorithm] = goal;
        double distance = form.NormFor(algorithm, state.Weights.ToColumn() - goal);
        double size = form.NormFor(algorithm, goal);
        double scale = size + Summary.LargestReward;
        if (scale > 0 && distance > BeyondClosedForm * scale)
        {
            return new(state.AsDiverged());
        }

        // In long episodes the first states have almost no weight in the distance, yet their value is the answer.
        double? start = StartValueOf(state.Weights);
        double? goalStart = StartValueOf(goal);
        double startShare = Share(Math.Abs((start - goalStart) ?? 0), Math.Max(size, Math.Abs(goalStart ?? 0)));
        return new(state)
        {
            StartValue = start,
            ClosedFormStartValue = goalStart,
            Distance = distance,
            RelativeDistance = Math.Max(Share(distance, size), startShare),
        };
    }
}
