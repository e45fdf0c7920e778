namespace RGtd.Simulation;

/// <summary>Trajectories of a simulator that are apart from every run's.</summary>
internal static class SimulatorWalk
{
    /// <summary>Its steps, each with the state that it is from. One episode follows another without end.</summary>
    /// <param name="policy">Gives the action in a state.</param>
    public static IEnumerable<(object? State, DrawnStep Step)> Of(
        Simulator simulator, Random random, Func<object?, int> policy)
    {
        while (true)
        {
            object? state = simulator.Start(random);
            for (long length = 1; ; length++)
            {
                DrawnStep step = simulator.Step(state, policy(state), random, out object? next);
                yield return (state, step with { IsFirst = length == 1 });
                if (step.Terminated || step.Truncated || length == simulator.TimeLimit)
                {
                    break;
                }

                state = next;
            }
        }
    }

    /// <summary>Some steps with random actions, from which its scales and its identity are known.</summary>
    public static (FeatureEntries Features, DrawnStep Step)[] Probe(Simulator simulator)
    {
        int steps = Math.Clamp(1_000_000 / simulator.ActiveCount, 10, 10_000);
        var random = new SplitMix(0);
        int RandomAction(object? state)
        {
            int action = random.Next(simulator.ActionCount);
            return simulator.Allows(state, action) ? action : RandomAction(state);
        }

        var walk = Of(simulator, random, RandomAction).Take(steps);
        return [.. walk.Select(each => (simulator.FeaturesOf(each.State), each.Step))];
    }
}
