namespace RGtd.Simulation;

/// <summary>Writes the record of one agent's run.</summary>
internal sealed class MeasuredAgent
{
    private readonly Plan _plan;
    private readonly ValueSample? _truth;
    private readonly Agent _agent;
    private readonly RecordTable _table;
    private readonly long[] _curveSteps;
    private int _nextPoint;
    private long _nextRecord;
    private double _sumOfErrors;

    // The episodes that have ended: all, those since the last record, and those of the latest record that had any.
    private Episodes _all;
    private Episodes _recent;
    private Episodes _recorded;

    public MeasuredAgent(Plan plan, AgentTask task, Agent agent, RecordTable table, long[] curveSteps)
    {
        _plan = plan;
        _truth = task.Truth;
        _agent = agent;
        _table = table;
        _curveSteps = curveSteps;

        // A prediction has an error before its first step, but control has no return yet.
        if (_truth is not null)
        {
            Record();
        }

        Schedule();
    }

    public bool HasEnded { get; set; }

    /// <summary>How far the run is, in the plan's own unit.</summary>
    public long Clock => _plan.CountsEpisodes ? _all.Count : _agent.Steps;

    /// <summary>Takes note of the end of an episode, or of a step at which a record is due.</summary>
    public void Measure()
    {
        if (_agent.EndsAnEpisode)
        {
            _all = _all.With(_agent);
            _recent = _recent.With(_agent);
        }

        if (Clock == _nextRecord)
        {
            Record();
            Schedule();
        }

        if (Clock == _plan.Steps)
        {
            End();
        }
    }

    private void Schedule()
    {
        _nextRecord = Math.Min(_plan.Steps, Clock + _plan.RecordEvery);
        _agent.Pause = _plan.CountsEpisodes ? long.MaxValue : _nextRecord;
    }

    private void Record()
    {
        double error = _truth?.ErrorOf(_agent) ?? 0;
        _sumOfErrors += error;

        _recorded = _recent.Count > 0 ? _recent : _recorded;
        _recent = default;
        if (Clock == _curveSteps[_nextPoint])
        {
            Write(_table.Curve(_agent.Slot)[(_nextPoint * _plan.Metrics.Length)..], error, _recorded);
            if (!_plan.Kept.IsEmpty)
            {
                IAgentMemory memory = _agent.Memory;
                KeptField.Copy(
                    _plan.Kept, _agent.Variant, memory.Read, memory.GetScalar, _table.Kept(_agent.Slot, _nextPoint));
            }

            _nextPoint++;
        }
    }

    private void End()
    {
        Span<double> averages = _table.Averages(_agent.Slot);
        Span<double> weights = _table.Weights(_agent.Slot);
        Write(averages, _sumOfErrors / _plan.Records, _all);
        _agent.Memory.Read(vector: 0, weights);

        bool isFinite = Simd.Magnitude.IsFinite(averages) && Simd.Magnitude.IsFinite(weights);
        _table.Outcomes[_agent.Slot] = isFinite ? RunOutcome.Finished : RunOutcome.Exploded;
        HasEnded = true;
    }

    /// <summary>Until an episode has ended, the one under way stands in.</summary>
    private void Write(Span<double> metrics, double error, Episodes ended)
    {
        Episodes episodes = ended.Count > 0 ? ended : ended.With(_agent);
        for (int place = 0; place < _plan.Metrics.Length; place++)
        {
            metrics[place] = _plan.Metrics[place] switch
            {
                Metric.Return => episodes.Returns / episodes.Count,
                Metric.Length => (double)episodes.Steps / episodes.Count,
                _ => error,
            };
        }
    }

    /// <summary>Sums over some episodes.</summary>
    private readonly record struct Episodes(long Count, double Returns, long Steps)
    {
        public Episodes With(Agent agent) => new(Count + 1, Returns + agent.Return, Steps + agent.Length);
    }
}
