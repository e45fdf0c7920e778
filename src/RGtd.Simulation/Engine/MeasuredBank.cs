namespace RGtd.Simulation;

/// <summary>One bank of learners, and what has been measured of them: some runs of a setting, or some settings of a run.</summary>
internal sealed class MeasuredBank
{
    // Up to this distance between records, tiles that measure between their steps beat a pipeline.
    private const int FewSteps = 4;

    private const int Dropped = -1;

    private readonly Plan _plan;
    private readonly DivergenceJudge _judge;
    private readonly LaneBank _bank;
    private readonly LaneStepSizes _stepSizes;
    private readonly LaneNorm[] _norms;
    private readonly LaneNorm _size;
    private readonly bool _sharesSteps;
    private readonly int _streams;
    private readonly long[] _curveSteps;
    private readonly RecordTable _table;
    private readonly Setting[] _settings;

    // Each lane's place in the table, unless its run has diverged. On a shared stream, the living ones are kept at the
    // front.
    private readonly int[] _places;
    private int _living;
    private int _nextPoint;

    /// <param name="task">The problem of these runs.</param>
    /// <param name="settings">That of each lane.</param>
    /// <param name="shape">Whether they share one stream.</param>
    public MeasuredBank(PreparedExperiment prepared, PredictionTask task, Setting[] settings, KernelShape shape)
    {
        _plan = prepared.Plan;
        _judge = task.Judge;
        _curveSteps = _plan.CurveSteps();
        _settings = settings;
        bool keepsWeights = _plan.Targets.IsEmpty || _plan.KeepsTargets;
        int weights = keepsWeights ? _plan.FeatureCount : 0;
        _table = new(settings.Length, _plan.Metrics, _curveSteps.Length, weights, _plan.KeptLength);
        _places = [.. Enumerable.Range(0, settings.Length)];
        _living = settings.Length;

        Algorithm first = settings[0].Algorithm;
        View = task.ViewOf(first);
        KernelRequest request = View.RequestFor(first, shape, prepared.Options) with { Hints = HintsFor(first) };
        _bank = KernelPlanner.Plan(request).CreateBank(settings.Length);
        _sharesSteps = shape == KernelShape.SharedStream;
        _streams = _sharesSteps ? 1 : _bank.Blocks * _bank.Width;
        _stepSizes = _sharesSteps
            ? new([.. settings.Select(setting => setting.StepSize)], _bank.Blocks * _bank.Width, DivergenceJudge.Period, first.Precision)
            : new([settings[0].StepSize], lanes: 1, DivergenceJudge.Period, first.Precision);
        _size = LaneNorm.For(_bank, View.Size.Rows);
        _norms = [.. _plan.Metrics.Select(metric => NormOf(metric, settings))];
        LoadLanes(settings);
        _bank.Watch(_norms);
    }

    /// <summary>The features that it learns in.</summary>
    public FeatureView View { get; }

    /// <summary>Learns from some steps, and measures where a record is due.</summary>
    /// <param name="steps">The place of each in its stream.</param>
    /// <param name="records">For each step, how many records fall on the weights before it. Empty if none do.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(in StepRows rows, ReadOnlySpan<long> steps, ReadOnlySpan<double> records)
    {
        if (_living == 0)
        {
            return;
        }

        _stepSizes.Prepare(steps);
        for (int start = 0, count; start < rows.Count; start += count)
        {
            while (_curveSteps[_nextPoint] <= steps[start])
            {
                KeepPoint(records: 0);
            }

            count = CountBefore(_curveSteps[_nextPoint], steps[start..]);
            StepRows part = rows.Slice(start, count, _streams, View.FeatureCount);
            _bank.Run(in part, ref _stepSizes.Row(start), _stepSizes.Stride, records.IsEmpty ? default : records[start..]);
        }
    }

    /// <summary>Measures the last weights, for the points that are left and as so many records.</summary>
    public void End(long records)
    {
        while (_nextPoint < _curveSteps.Length)
        {
            KeepPoint(_nextPoint == _curveSteps.Length - 1 ? records : 0);
        }

        Review();
    }

    /// <summary>Ends a period: the sums are carried, and the runs that have diverged are dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Review()
    {
        foreach (LaneNorm norm in _norms)
        {
            norm.Carry(_sharesSteps ? _living : _places.Length);
        }

        _size.Measure(firstBlock: 0, _bank.Blocks, records: 0);
        if (_sharesSteps && _size.AreAllAtMost(_living, _judge.Limit))
        {
            return;
        }

        for (int lane = _places.Length - 1; lane >= 0; lane--)
        {
            if (_places[lane] != Dropped && !(_size.Latest(lane) <= _judge.Limit))
            {
                Drop(lane);
            }
        }
    }

    /// <summary>After the end: the records, in the order of the settings that it was given.</summary>
    public RecordTable Records()
    {
        var learned = new double[View.FeatureCount];
        var weights = new double[_plan.FeatureCount];
        for (int lane = 0; lane < _places.Length; lane++)
        {
            int place = _places[lane];
            if (place == Dropped || _bank.IsAboutToOverflow(lane))
            {
                continue;
            }

            _bank.Read(lane, vector: 0, learned);
            View.Decode(learned, weights);
            Span<double> kept = _table.Weights(place);
            weights.AsSpan(0, kept.Length).CopyTo(kept);

            Span<double> averages = _table.Averages(place);
            for (int metric = 0; metric < averages.Length; metric++)
            {
                averages[metric] = _norms[metric].Sum(lane) / _plan.Records;
            }

            _table.Outcomes[place] = _judge.Review(_settings[place].Algorithm, weights, averages);
        }

        return _table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBefore(long step, ReadOnlySpan<long> steps)
    {
        int found = steps[^1] < step ? steps.Length : steps.BinarySearch(step);
        return found < 0 ? ~found : found;
    }

    private StreamHints HintsFor(Algorithm algorithm)
    {
        bool IsDiagonal(Metric metric) =>
            metric != Metric.FixedPointDistance && View.InLanes(metric, algorithm).Rows.IsDiagonal;
        return new(View.IsSparse, _plan.RecordEvery <= FewSteps, _plan.RecordEvery == 1 && _plan.Metrics.Any(IsDiagonal));
    }

    private LaneNorm NormOf(Metric metric, Setting[] settings)
    {
        MetricInLanes first = View.InLanes(metric, settings[0].Algorithm);
        var norm = LaneNorm.For(_bank, first.Rows);
        if (metric != Metric.FixedPointDistance)
        {
            norm.SetAllTargets(first.Target, first.Floor);
            return norm;
        }

        for (int lane = 0; lane < settings.Length; lane++)
        {
            MetricInLanes own = View.InLanes(metric, settings[lane].Algorithm);
            norm.SetTarget(lane, own.Target, own.Floor);
        }

        return norm;
    }

    private void LoadLanes(Setting[] settings)
    {
        var start = new LearnerOptions { InitialWeights = View.InitialWeights };
        FieldValues blank = LearnerState.Initial(settings[0], View.FeatureCount, _plan.Discount, start).Unscaled();
        for (int lane = 0; lane < settings.Length; lane++)
        {
            _bank.Load(lane, settings[lane].Algorithm, blank);
        }
    }

    /// <summary>Measures for the next point of the curves, and counts that as so many records.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepPoint(long records)
    {
        int point = _nextPoint++;
        _bank.Record(records);
        for (int lane = 0; lane < _places.Length; lane++)
        {
            for (int metric = 0; _places[lane] != Dropped && metric < _norms.Length; metric++)
            {
                _table.Curve(_places[lane])[(point * _norms.Length) + metric] = _norms[metric].Latest(lane);
            }

            if (_places[lane] != Dropped && !_plan.Kept.IsEmpty)
            {
                KeepFields(lane, point);
            }
        }
    }

    private void KeepFields(int lane, int point)
    {
        FieldValues fields = _bank.Read(lane);
        KeptField.Copy(
            _plan.Kept,
            _settings[0].Algorithm.Variant,
            (vector, kept) => View.Decode(fields.Vectors[vector], kept),
            scalar => fields.Scalars[scalar],
            _table.Kept(_places[lane], point));
    }

    /// <summary>On a shared stream the last living lane takes the place, so that whole blocks fall idle.</summary>
    private void Drop(int lane)
    {
        int last = --_living;
        _places[lane] = Dropped;
        if (_sharesSteps)
        {
            (_places[lane], _places[last]) = (_places[last], Dropped);
            _bank.Replace(lane, last);
            _stepSizes.Replace(lane, last);
            Array.ForEach(_norms, norm => norm.Replace(lane, last));
        }
    }
}
