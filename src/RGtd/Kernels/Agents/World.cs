using System.Runtime.Intrinsics;

namespace RGtd.Kernels;

/// <summary>The states that some agents are in, with the simulator that moves them.</summary>
internal abstract class World
{
    /// <summary>Makes the start of an episode an agent's next state.</summary>
    public abstract void Start(Agent agent);

    /// <summary>Takes each agent's action.</summary>
    public abstract void Advance(ReadOnlySpan<Agent> agents);
}

/// <inheritdoc/>
/// <param name="slots">The number of agents.</param>
/// <param name="timeLimit">The steps after which an episode is cut off.</param>
internal sealed unsafe class World<TState, TCode>(Simulator<TState, TCode> simulator, int slots, long timeLimit) : World
    where TCode : struct, ISimulation<TState>
{
    private readonly TState[] _states = new TState[slots];
    private readonly int _activeCount = simulator.ActiveCount;
    private readonly bool _predicts = !simulator.HasActions;

    // What the simulator's encoder writes to.
    private readonly AlignedBuffer<int> _indices = new(simulator.ActiveCount);

    public override void Start(Agent agent)
    {
        _states[agent.Slot] = simulator.Code.Start(agent.Random);
        agent.Terminated = false;
        agent.Truncated = false;
        agent.Length = 0;
        agent.Return = 0;
        Encode(agent);
    }

    public override void Advance(ReadOnlySpan<Agent> agents)
    {
        TCode code = simulator.Code;
        foreach (Agent agent in agents)
        {
            ref TState state = ref _states[agent.Slot];
            Outcome<TState> outcome = code.Step(in state, agent.Action, agent.Random);
            state = outcome.Next;
            agent.Reward = outcome.Reward;
            agent.Terminated = outcome.Terminated;
            agent.Truncated = !outcome.Terminated && (outcome.Truncated || agent.Length + 1 == timeLimit);
            if (_predicts || outcome.Ratio != 1 || !double.IsFinite(outcome.Reward))
            {
                TellRatio(agent, simulator.Checked(in outcome, isFirst: false));
            }
        }

        foreach (Agent agent in agents)
        {
            if (!agent.Terminated)
            {
                Encode(agent);
            }
        }
    }

    private static void TellRatio(Agent agent, in DrawnStep step)
    {
        agent.Ratio = step.Ratio;
        agent.TargetProbability = step.TargetProbability;
        agent.BehaviorProbability = step.BehaviorProbability;
    }

    [MethodImpl(AggressiveInlining)]
    private void Encode(Agent agent)
    {
        var values = new Span<double>(agent.Next.Values, _activeCount);
        if (simulator.HasValues)
        {
            values.Clear();
        }

        // An index that the encoder leaves out stays at −1, and is refused. Those past the last stay at 0.
        for (int first = 0; first < _activeCount; first += Vector256<int>.Count)
        {
            Vector256<int> numbers = Vector256<int>.Indices + Vector256.Create(first);
            Vector256<int> isWanted = Vector256.LessThan(numbers, Vector256.Create(_activeCount));
            (simulator.HasIndices ? isWanted : numbers & isWanted).StoreUnsafe(ref _indices.First, (uint)first);
        }

        ref TState state = ref _states[agent.Slot];
        simulator.Code.Encode(in state, _indices.Span, values);
        for (int first = 0; first < _activeCount; first += Vector256<int>.Count)
        {
            Vector256<int> indices = Vector256.LoadUnsafe(ref _indices.First, (uint)first);
            (indices * agent.Stride).Store(agent.Next.Places + first);
            if (Vector256.GreaterThanOrEqualAny(indices.AsUInt32(), Vector256.Create((uint)simulator.FeatureCount)))
            {
                simulator.Check(_indices.Span, values);
            }
        }

        if (simulator.HasValues)
        {
            simulator.Check(_indices.Span, values);
        }

        if (simulator.ActionsOf is { } actionsOf)
        {
            agent.Policy.Restrict(actionsOf(state));
        }
    }
}
