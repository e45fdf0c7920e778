namespace RGtd.Tests;

/// <summary>One step of a <see cref="History"/>. A state is one number, or the features.</summary>
internal sealed record Step(int Episode, int Time, double[] State, int Action, double Reward, double[] Next)
{
    public double Target { get; init; }

    public double Behavior { get; init; }

    public bool Terminated { get; init; }

    public bool Truncated { get; init; }

    public bool Ends => Terminated || Truncated;
}

/// <summary>
/// What happened in a small random task with two actions, before anything has written it down. Its states are numbers,
/// or the features of a linear system. Either way the features can hold the true values.
/// </summary>
internal sealed class History
{
    public const double Gamma = 0.9;

    private readonly Random _random;
    private readonly int _states;
    private readonly double[] _behavior;
    private readonly double[] _target;
    private readonly double[] _rewards;
    private readonly int[] _leaps;

    public History(int seed, bool hasVectors)
    {
        _random = new(seed);
        _states = _random.Next(4, 9);
        HasVectors = hasVectors;
        _behavior = Draw(_states, () => Math.Round(0.55 + (0.2 * _random.NextDouble()), 2));
        _target = Draw(_states, () => Math.Round(0.55 + (0.3 * _random.NextDouble()), 2));
        _rewards = Draw(2 * _states, () => (double)_random.Next(-3, 6));
        _leaps = Draw(_states, () => _random.Next(_states));
        Episodes = _random.Next(100, 220);
    }

    public bool HasVectors { get; }

    public int Episodes { get; init; }

    public int TimeLimit { get; init; } = int.MaxValue;

    /// <summary>The chance that a step stays where it is, and pays nothing.</summary>
    public double Stickiness { get; init; }

    /// <summary>The chance that a step ends the episode at a cost of 100.</summary>
    public double CrashChance { get; init; }

    /// <summary>The start value by LSTD, written out here so that it owes nothing to the product.</summary>
    /// <remarks>The starts are those of <paramref name="played"/>, where some steps are not known in full.</remarks>
    public static double Value(
        IReadOnlyList<Step> steps, double gamma = Gamma, bool onPolicy = false, IEnumerable<Step>? played = null)
    {
        bool isNumbered = steps[0].State.Length == 1;
        int count = isNumbered ? (int)steps.Max(step => step.State[0]) + 1 : steps[0].State.Length;
        Column Features(double[] state) =>
            Column.Build.Dense(count, i => !isNumbered ? state[i] : i == state[0] ? 1 : 0);
        Matrix left = Matrix.Build.Dense(count, count);
        Column right = Column.Build.Dense(count);
        foreach (Step step in steps)
        {
            double ratio = onPolicy ? 1 : step.Target / step.Behavior;
            Column here = Features(step.State);
            left += ratio * here.OuterProduct(here - ((step.Terminated ? 0 : gamma) * Features(step.Next)));
            right += ratio * step.Reward * here;
        }

        Column weights = left.PseudoInverse() * right;
        return (played ?? steps).Where(step => step.Time == 0).Average(step => weights * Features(step.State));
    }

    public List<Step> Play()
    {
        List<Step> steps = [];
        for (int episode = 0; episode < Episodes; episode++)
        {
            double[] state = HasVectors ? [1, 3 + Noise(), Noise() - 3] : [_random.Next(2)];
            do
            {
                steps.Add(Take(episode, steps is [.., { Ends: false } last] ? last.Time + 1 : 0, state));
                state = steps[^1].Next;
            }
            while (!steps[^1].Ends);
        }

        return steps;
    }

    private static T[] Draw<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    private double Noise() => Math.Round(_random.NextDouble() - 0.5, 3);

    private Step Take(int episode, int time, double[] state)
    {
        int number = HasVectors ? 0 : (int)state[0];
        int action = _random.NextDouble() < _behavior[number] ? 1 : 0;
        (double reward, double[] next, bool ends) = _random.NextDouble() switch
        {
            var draw when draw < CrashChance => (-100, HasVectors ? state : [_states], true),
            var draw when draw > 1 - Stickiness => (0, state, false),
            _ => HasVectors ? Drift(state, action) : Move(number, action),
        };
        return new(episode, time, state, action, reward, next)
        {
            Target = Math.Round(action == 1 ? _target[number] : 1 - _target[number], 2),
            Behavior = Math.Round(action == 1 ? _behavior[number] : 1 - _behavior[number], 2),
            Terminated = ends,
            Truncated = !ends && time + 1 == TimeLimit,
        };
    }

    /// <summary>Action 1 mostly climbs, and an episode terminates above the top state.</summary>
    private (double Reward, double[] Next, bool Ends) Move(int state, int action)
    {
        bool climbs = _random.NextDouble() < (action == 1 ? 0.9 : 0.4);
        int next = climbs ? state + 1 : _random.Next(2) == 0 ? _leaps[state] : Math.Max(0, state - 1);
        return (next == _states ? 10 : _rewards[(2 * state) + action], [next], next == _states);
    }

    private (double Reward, double[] Next, bool Ends) Drift(double[] state, int action)
    {
        double Pulled(double value, double push) => Math.Round((0.85 * value) + push + (0.5 * Noise()), 4);
        double[] next = [1, Pulled(state[1], 0.2 * action), Pulled(state[2], 0)];
        return (Math.Round(state[1] + action + Noise(), 4), next, _random.NextDouble() < 0.1);
    }
}
