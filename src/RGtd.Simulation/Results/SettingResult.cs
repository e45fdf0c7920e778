namespace RGtd.Simulation;

/// <summary>
/// The runs of one setting. Each summary is null if every run diverged, or the metric was not recorded.
/// </summary>
public sealed class SettingResult
{
    private readonly Plan _plan;
    private readonly int _index;
    private readonly RunRecord[] _finished;
    private readonly Func<SettingResult?> _repeat;

    // The same runs with what this did not keep of them, for as long as memory allows.
    private WeakReference<SettingResult?>? _repeated;

    /// <param name="index">The setting's place in it.</param>
    /// <param name="repeat">Runs them again with their curves and targets; null if that cannot be done.</param>
    internal SettingResult(Plan plan, int index, RunRecord[] records, Func<SettingResult?> repeat)
    {
        _repeat = repeat;
        _plan = plan;
        _index = index;
        bool allFinished = Array.TrueForAll(records, record => record.IsFinished);
        _finished = allFinished ? records : Array.FindAll(records, record => record.IsFinished);
        Records = records;
    }

    /// <summary>The algorithm and the step size.</summary>
    public Setting Setting => _plan.Settings[_index];

    /// <summary>How many runs diverged. They are in no summary, but in the curves up to their divergence.</summary>
    public int DivergedRuns => Records.Length - _finished.Length;

    /// <summary>For one of <see cref="Targets"/>: the name of its target.</summary>
    public string? Target { get; private init; }

    /// <summary>
    /// On a problem with several targets, the same runs of each. This result has the mean of their errors, and no
    /// weights.
    /// </summary>
    /// <remarks>
    /// A large sweep keeps only the mean, and repeats the setting's runs for these. Merged without its experiment, it
    /// has none.
    /// </remarks>
    public ImmutableArray<SettingResult> Targets =>
        _plan.KeepsTargets || _plan.Targets.IsEmpty ? [.. _plan.Targets.Select(OfTarget)] : Repeated()?.Targets ?? [];

    /// <summary>
    /// The mean of the last θ, which in control is [action][feature]. It is empty if every run diverged, and for sparse
    /// weights that are too many to keep.
    /// </summary>
    public ImmutableArray<double> MeanWeights => _finished.Length == 0
        ? []
        : [.. Enumerable.Range(0, _plan.WeightCount).Select(i => _finished.Average(record => record.Weights[i]))];

    /// <summary>
    /// The value that the last θ gives to the states in which episodes start. Null if the problem has no start, or
    /// differs from run to run.
    /// </summary>
    public Summary? StartValue => _plan.Start is { } start && _finished.Length > 0
        ? new(_finished.Select(run => start.Features.Select((feature, i) => feature * run.Weights[i]).Sum()))
        : null;

    /// <summary>
    /// In control: the greedy action of <see cref="MeanWeights"/>, or without those of run 0, in each state that is not
    /// terminal. For a simulator the states are those of one greedy episode, and <see cref="Simulator.GreedyAction"/>
    /// takes any other.
    /// </summary>
    public ImmutableArray<(string State, string Action)> Policy =>
        _plan.Actions is not null && Prepared?.First is AgentTask task
            && (_plan.KeepsWeights ? MeanWeights : Weights(0)) is [_, ..] theta
            ? [.. task.Policy(theta, _plan.Seed)]
            : [];

    /// <summary>The name of the kernel that ran it.</summary>
    internal string Kernel { get; init; } = "";

    /// <summary>Null where the problem is not at hand.</summary>
    internal PreparedExperiment? Prepared { get; init; }

    internal RunRecord[] Records { get; }

    internal bool CountsEpisodes => _plan.CountsEpisodes;

    /// <summary>The score by the experiment's criterion.</summary>
    internal Summary? Score => Summarize(_plan.Criterion.Metric, _plan.Criterion.Of);

    /// <summary>
    /// The last θ of one run, counted from 0; empty if it diverged. If it was not kept, the run is repeated.
    /// </summary>
    public ImmutableArray<double> Weights(int run)
    {
        RunRecord record = Records[Guard.InRange(run, 0, Records.Length - 1, "The run")];
        Plan withWeights = _plan.Scoring([Setting]) with { KeepsWeights = true };
        record = _plan.KeepsWeights || Prepared is null ? record : Prepared.Run(withWeights, run, runs: 1)[0][0];
        return [.. record.Weights];
    }

    /// <summary>
    /// One of <see cref="Experiment.Keep"/> in one run, as [record][feature]. It is NaN after a divergence, and if this
    /// rule lacks the field.
    /// </summary>
    /// <exception cref="ArgumentException">The field was not kept.</exception>
    public ImmutableArray<ImmutableArray<double>> Kept(string field, int run)
    {
        RunRecord record = Records[Guard.InRange(run, 0, Records.Length - 1, "The run")];
        Range range = _plan.RangeOf(
            _plan.Kept.FirstOrDefault(kept => kept.Name == field) ?? throw new ArgumentException(
                $"'{field}' was not kept."));
        return [.. _plan.CurveSteps().Select((_, point) => record.Kept(point)[range].ToImmutableArray())];
    }

    /// <summary>A metric after the last step.</summary>
    public Summary? Final(Metric metric) => Summarize(metric, record => record.Final(metric));

    /// <summary>A metric's mean over the recorded steps, step 0 included.</summary>
    public Summary? Average(Metric metric) => Summarize(metric, record => record.Average(metric));

    /// <summary>
    /// A metric at the recorded steps, thinned to about 400, over the runs that have not diverged by then.
    /// </summary>
    /// <remarks>
    /// A large sweep keeps no curves, and repeats the setting's runs for one. Merged without its experiment, a very
    /// large one has only the two ends.
    /// </remarks>
    public ImmutableArray<(long Step, Summary Summary)> Curve(Metric metric)
    {
        if (!_plan.Metrics.Contains(metric))
        {
            return [];
        }

        if (!_plan.KeepsCurves && Repeated() is { } repeated)
        {
            return repeated.Curve(metric);
        }

        // Divergence is judged only now and then, by when a run may have overflowed.
        double[] ValuesAt(int point) =>
            [.. Records.Select(run => run.At(point, metric)).Where(value => Math.Abs(value) < 1e100)];
        return
        [
            .. from step in _plan.CurveSteps().Index()
               let values = ValuesAt(step.Index)
               where values.Length > 0
               select (step.Item, new Summary(values)),
        ];
    }

    /// <summary>A metric at the algorithm's closed-form fixed point. See <see cref="Approaches"/>.</summary>
    public double? AtFixedPoint(Metric metric) =>
        !_plan.References.IsEmpty && _plan.References[_index].TryGetValue(metric, out double value) ? value : null;

    /// <summary>
    /// Whether long runs with small steps take a metric to <see cref="AtFixedPoint"/>. They do not where the rule
    /// drifts or diverges, where its end depends on its start, or where part of the start lies in weights that it never
    /// moves.
    /// </summary>
    public bool Approaches(Metric metric)
    {
        if (AtFixedPoint(metric) is not { } goal || !_plan.Reachable[_index].Contains(metric) || DivergedRuns > 0)
        {
            return false;
        }

        // With traces there is no test of stability beforehand, so the runs must show that they head there.
        double Gap(Func<RunRecord, double> error) => Math.Abs(_finished.Average(error) - goal);
        return Setting.Algorithm.TraceDecay == 0 || Gap(run => run.Final(metric)) <= Gap(run => run.First(metric));
    }

    /// <summary>The setting, its score, and how many runs diverged.</summary>
    public override string ToString()
    {
        string diverged = DivergedRuns == 0 ? "" : Invariant($" ({DivergedRuns} of {Records.Length} runs diverged)");
        string outcome = Score is { } score ? $"{_plan.Criterion.Words} {score}{diverged}" : "every run diverged";
        return $"{Setting}: {outcome}";
    }

    internal IEnumerable<Finding> Warnings()
    {
        if (DivergedRuns > 0)
        {
            bool isUnstable = Records.Any(record => record.Outcome == RunOutcome.Unstable)
                || _plan.Warnings.Contains(Catalogue.UnstableRule(Setting.Algorithm));
            yield return Catalogue.RunsDiverged(Setting, DivergedRuns, Records.Length, isUnstable);
        }

        double? first = Summarize(Metric.FixedPointDistance, record => record.First(Metric.FixedPointDistance))?.Mean;
        double? last = Final(Metric.FixedPointDistance)?.Mean;

        // A tuned setting has the least error of all, whatever noise that takes.
        if (last > 10 * first && first > 1e-9 && !_plan.TunedRules.Contains(Setting.Algorithm.Name))
        {
            yield return Catalogue.MovedAway(Setting, last.Value / first.Value);
        }
    }

    private SettingResult OfTarget(PlannedTarget target, int place)
    {
        RunRecord[] records = Array.ConvertAll(Records, run => run.OfTarget(place));
        SettingResult? Repeat() => Repeated()?.Targets.ElementAtOrDefault(place);
        return new(_plan.OfTarget(place), _index, records, Repeat) { Target = target.Name };
    }

    private SettingResult? Repeated()
    {
        if (_repeated is null || !_repeated.TryGetTarget(out SettingResult? repeated))
        {
            repeated = _repeat();
            _repeated = new(repeated);
        }

        return repeated;
    }

    private bool Has(Metric metric) => _finished.Length > 0 && _plan.Metrics.Contains(metric);

    private Summary? Summarize(Metric metric, Func<RunRecord, double> value) =>
        Has(metric) ? new(_finished.Select(value)) : null;
}
