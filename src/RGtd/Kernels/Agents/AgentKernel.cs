namespace RGtd.Kernels;

/// <summary>Some agents of one variant of a rule, whose world has just moved.</summary>
internal ref struct AgentRound
{
    public ReadOnlySpan<Agent> Agents;

    /// <summary>False for the first states of episodes, where there is only a choice to make.</summary>
    public bool Learns;

    /// <summary>Is set if an agent has diverged.</summary>
    public ref bool Stops;
}

/// <summary>
/// A step is one long chain, from the move through the features and the values to the update. So several agents go
/// through each stage in turn, and the processor overlaps their chains. None has any effect on another.
/// </summary>
internal readonly unsafe struct AgentKernel<TRule, TSweeps> : IKernel<AgentRound>
    where TRule : struct, ICompiledRule
    where TSweeps : struct, IActiveSweeps
{
    [MethodImpl(AggressiveInlining)]
    public static void Run(in AgentRound round)
    {
        foreach (Agent agent in round.Agents)
        {
            double factor = TRule.ScalesWeights ? agent.WeightFactor : 1;
            if (!agent.Terminated
                && !agent.Policy.Choose<TSweeps>(agent.Next, agent.ActiveCount, agent.Weights, factor))
            {
                round.Stops = true;
            }
        }

        foreach (Agent agent in round.Learns ? round.Agents : [])
        {
            Learn(agent);
            agent.Steps++;
            agent.MoveOn();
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

        var step = new AgentStep<TRule, TSweeps>(agent, memory);
        TRule.Apply(ref step);
        if (TRule.FirstTrace < int.MaxValue)
        {
            memory.Prune();
        }
    }
}
