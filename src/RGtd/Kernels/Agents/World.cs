using System.Runtime.Intrinsics;

namespace RGtd.Kernels;

/// <summary>The states that some agents are in, with the simulator that moves them.</summary>
internal abstract class World
{
    /// <summary>So many agents keep a core busy.</summary>
    public const int MostAgents = 8;

    public abstract Agent CreateAgent(AgentPlan plan, Setting setting, ulong key, int slot);

    /// <summary>Makes the start of an episode an agent's next state.</summary>
    public abstract void Start(Agent agent);

    /// <summary>Takes each agent's action.</summary>
    /// <returns>Whether this step ends an episode, or is an agent's <see cref="Agent.LastStep"/>.</returns>
    public abstract bool Advance(ReadOnlySpan<Agent> agents);
}

/// <inheritdoc/>
internal sealed unsafe class World<TState, TCode>(Simulator<TState, TCode> simulator) : World
    where TCode : struct, ISimulation<TState>
{
    private readonly uint _featureCount = (uint)simulator.FeatureCount;
    private readonly TCode _code = simulator.Code;

    public override Agent CreateAgent(AgentPlan plan, Setting setting, ulong key, int slot) =>
        new AgentInAState(plan, setting, key) { Slot = slot };


    public override void Start(Agent agent)
    {
        StateOf(agent) = _code.Start(agent.Random);
        agent.StartEpisode();
        Encode(agent);
        TurnIntoPlaces(agent);
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool Advance(ReadOnlySpan<Agent> agents)
    {
        TCode code = _code;
        bool stops = false;
        foreach (Agent agent in agents)
        {
            ref TState state = ref StateOf(agent);
            Outcome<TState> outcome = code.Step(in state, agent.Action, agent.Random);
            state = outcome.Next;
            agent.Reward = outcome.Reward;
            agent.Return += outcome.Reward;
            if (outcome.Terminated | outcome.Truncated || agent.Steps == agent.LastStep || !code.HasActions)
            {
                stops |= agent.TakeNote(simulator.Checked(outcome, isFirst: false));
            }
        }

        foreach (Agent agent in agents)
        {
            if (!agent.Terminated)
            {
                Encode(agent);

                TurnIntoPlaces(agent);
            }
        }

        return stops;
    }

    [MethodImpl(AggressiveInlining)]
    private static ref TState StateOf(Agent agent) => ref Unsafe.As<AgentInAState>(agent).State;

    /// <summary>
    /// For a declared problem the JIT knows the number of active features, and drops all that does not apply.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void Encode(Agent agent)
    {
        TCode code = _code;
        int* places = agent.Next.Places;
        if (code.Active == 0)
        {
            EncodeWithValues(agent);
            return;
        }

        Blank(places, code.Active);
        code.Encode(in StateOf(agent), MemoryMarshal.CreateSpan(ref *places, code.Active), values: []);
    }

    private void EncodeWithValues(Agent agent)
    {
        Span<int> indices = new(agent.Next.Places, agent.ActiveCount);
        Span<double> values = simulator.HasValues ? new(agent.Next.Values, agent.ActiveCount) : [];
        values.Clear();
        for (int i = 0; i < indices.Length; i++)
        {
            indices[i] = i;
        }

        _code.Encode(in StateOf(agent), indices, values);
        Guard.Features(values, values.Length, "features");
        agent.Policy.Restrict(simulator.ActionsOf?.Invoke(StateOf(agent)));
    }

    /// <summary>
    /// An index that the encoder leaves out stays at −1, and is refused. Those past the last stay at 0.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static void Blank(int* indices, int count)
    {
        Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(count)).Store(indices);
        if (count > Vector256<int>.Count)
        {
            new Span<int>(indices, count).Fill(-1);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void TurnIntoPlaces(Agent agent)
    {
        TCode code = _code;
        int count = code.Active > 0 ? code.Active : agent.ActiveCount;
        int* indices = agent.Next.Places;
        nint first = 0;
        do
        {
            Vector256<int> some = Vector256.Load(indices + first);
            (some * agent.Stride).Store(indices + first);
            if (Vector256.GreaterThanOrEqualAny(some.AsUInt32(), Vector256.Create(_featureCount)))
            {
                throw WrongIndex(some, (int)first);
            }

            first += Vector256<int>.Count;
        }
        while (count > Vector256<int>.Count && first < count);
    }

    private ArgumentException WrongIndex(Vector256<int> indices, int first)
    {
        int bad = Enumerable.Range(0, Vector256<int>.Count).First(lane => (uint)indices[lane] >= _featureCount);
        return simulator.WrongIndex(indices[bad], first + bad);
    }

    private sealed class AgentInAState(AgentPlan plan, Setting setting, ulong key) : Agent(plan, setting, key)
    {
        public TState State = default!;
    }
}
