namespace RGtd.Simulation;

/// <summary>
/// Some runs of one variant of a rule, each with a stream of its own, which take their steps in turn.
/// </summary>
internal sealed class AgentBatch
{
    // So many rounds at most pass between two looks at the cancellation.
    private const int Stretch = 1 << 12;

    private readonly Plan _plan;
    private readonly World _world;
    private readonly Routine<AgentRound> _kernel;
    private readonly MeasuredAgent[] _runs;
    private readonly RecordTable _table;

    // Those that are still running come first.
    private readonly Agent[] _agents;
    private int _living;

    public AgentBatch(Plan plan, AgentTask task, (Setting Setting, int Run)[] learners, LearnerOptions options)
    {
        var agentPlan = new AgentPlan(task.Simulator, learners[0].Setting.Algorithm, options)
        {
            InitialWeights = task.InitialWeights,
            DivergenceLimit = task.Limit,
            TimeLimit = plan.TimeLimit ?? LaneSamples.MostSteps,
        };
        Agent Create((Setting Setting, int Run) learner, int slot) =>
            _world.CreateAgent(agentPlan, learner.Setting, SplitMix.Key(plan.Seed, learner.Run), slot);

        _plan = plan;
        _kernel = agentPlan.Kernel;
        _world = task.Simulator.CreateWorld();
        _table = plan.NewTable(learners.Length);
        _agents = [.. learners.Select(Create)];
        _living = _agents.Length;

        long[] curveSteps = plan.CurveSteps();
        _runs = Array.ConvertAll(_agents, agent => new MeasuredAgent(plan, task, agent, _table, curveSteps));
    }

    /// <param name="report">Gets each further share of the batch that is done.</param>
    public RecordTable Run(Action<double> report, CancellationToken cancellation)
    {
        Array.ForEach(_agents, StartEpisode);
        Attend();
        for (double reported = 0; _living > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            Advance();

            double done = 0;
            foreach (MeasuredAgent run in _runs)
            {
                done += (run.HasEnded ? 1 : (double)run.Clock / _plan.Steps) / _runs.Length;
            }

            report(done - reported);
            reported = done;
        }

        return _table;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance()
    {
        for (int round = 0; round < Stretch && _living > 0; round++)
        {
            ReadOnlySpan<Agent> agents = new(_agents, 0, _living);
            bool stops = _world.Advance(agents);
            _kernel(new() { Agents = agents, Learns = true, Stops = ref stops });
            if (stops)
            {
                Attend();
            }
        }
    }

    /// <summary>
    /// Measures the agents that are due, starts their next episodes, and drops those whose runs are over.
    /// </summary>
    private void Attend()
    {
        for (int place = _living - 1; place >= 0; place--)
        {
            Agent agent = _agents[place];
            MeasuredAgent run = _runs[agent.Slot];

            // A reward that is not finite would pass for divergence.
            Guard.Outcome(agent.Return, ratio: 1);
            if (!agent.Policy.Diverged && (agent.EndsAnEpisode || agent.Steps == agent.Pause))
            {
                run.Measure();
            }

            if (!run.HasEnded && !agent.Policy.Diverged && agent.EndsAnEpisode)
            {
                StartEpisode(agent);
            }

            run.HasEnded |= agent.Policy.Diverged;
            if (run.HasEnded)
            {
                _agents[place] = _agents[--_living];
            }
        }
    }

    private void StartEpisode(Agent agent)
    {
        bool stops = false;
        _world.Start(agent);
        _kernel(new() { Agents = new(in agent), Stops = ref stops });
        agent.MoveOn();
    }
}
