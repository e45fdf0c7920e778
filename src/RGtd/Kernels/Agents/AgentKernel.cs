namespace RGtd.Kernels;

/// <summary>Some agents of one variant of a rule, whose world has just moved.</summary>
internal ref struct AgentRound
{
    public ReadOnlySpan<Agent> Agents;

    /// <summary>False for the first states of episodes, where there is only a choice to make.</summary>
    public bool Learns;

    /// <summary>Is set if an agent's episode has ended, or it has diverged, or it is due to be measured.</summary>
    public ref bool Stops;
}

/// <summary>
/// A step is one long chain, from the move through the features and the values to the update. So several agents go
/// through each stage in turn, and the processor overlaps their chains. None has any effect on another.
/// </summary>
internal readonly unsafe struct AgentKernel<TRule, TSize> : IKernel<AgentRound>
    where TRule : struct, ICompiledRule
    where TSize : struct, ISize
{
    [MethodImpl(AggressiveInlining)]
    public static void Run(in AgentRound round)
    {
        foreach (Agent agent in round.Agents)
        {
            if (!agent.Terminated)
            {
                agent.Policy.Choose<TSize>(agent.Next, agent.ActiveCount, agent.Weights, agent.WeightFactor);
            }
        }

        foreach (Agent agent in round.Learns ? round.Agents : [])
        {
            Learn(agent);
            agent.Return += agent.Reward;
            agent.Length++;
            agent.Steps++;
            agent.MoveOn();
            if (agent.EndsAnEpisode || agent.Steps == agent.Pause || agent.Policy.Diverged)
            {
                round.Stops = true;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Learn(Agent agent)
    {
        if (agent.Sparse is not { } memory)
        {
            agent.Dense!.Learn(agent);
            return;
        }

        var step = new AgentStep<TSize>(agent, memory);
        TRule.Apply(ref step);
        if (memory.HasTraces)
        {
            memory.Prune();
        }
    }
}
