namespace RGtd.Simulation;

/// <summary>
/// Finds a simulator's true values in some states of its behavior's trajectory, as the means of returns. Its steps are
/// the behavior's. One that is kept with a chance in proportion to its ratio is the target's, so no product of ratios
/// is needed.
/// </summary>
internal sealed class MonteCarlo(Simulator simulator, long seed, CancellationToken cancellation)
{
    private const int TrajectorySteps = 500_000;
    private const int MostStates = 2000;
    private const int FewestStates = 100;
    private const int FewestReturns = 4;
    private const int MostReturns = 10_000;

    // Steps of the simulator: for all the returns, which is about a second, and for any one of them.
    private const long Budget = 16_000_000;
    private const long MostForOne = 1_000_000;

    // A return is cut off where less than this share of it is left.
    private const double Negligible = 1e-4;

    // The streams below this are those of the runs and of their problems.
    private const long FirstStream = 1L << 40;

    private double _largestRatio;

    /// <summary>Why there are no values; null if there are.</summary>
    public string? Obstacle { get; private set; }

    public ValueSample? Estimate(int? threads)
    {
        List<object?> states = SampleStates();
        SplitMix pilot = Stream(1);
        if (ChangesItsState(states, pilot))
        {
            Obstacle = "its Step changes the state that it is given, so no return can start from that again";
            return null;
        }

        long cost = 0;
        double[] trials = [.. states.Take(FewestStates).Select(state => Return(state, pilot, ref cost))];
        double affordable = (double)Budget * trials.Length / cost;
        int count = Math.Min(states.Count, (int)Math.Clamp(affordable / FewestReturns, FewestStates, MostStates));
        int returns = (int)Math.Clamp(affordable / count, FewestReturns, MostReturns);

        var means = new double[count];
        var variances = new double[count];
        void Measure(int state)
        {
            long spent = 0;
            SplitMix random = Stream(2 + state);
            double[] own = [.. Enumerable.Range(0, returns).Select(_ => Return(states[state], random, ref spent))];
            (means[state], variances[state]) = MathNet.Numerics.Statistics.ArrayStatistics.MeanVariance(own);
        }

        Workers.Do([.. Enumerable.Range(0, count)], Measure, threads, cancellation);
        FeatureEntries[] features = [.. states.Take(count).Select(simulator.FeaturesOf)];
        var error = new MonteCarloError(count, returns, Math.Sqrt(variances.Average() / returns));
        return Obstacle is null
            ? new(features, [.. means.Select(_ => 1.0 / count)], means) { MonteCarlo = error }
            : null;
    }

    private SplitMix Stream(int number) => new(SplitMix.Key(seed, FirstStream + number));

    /// <summary>In a random order. Taken at fixed distances, they could all fall on one phase of a cycle.</summary>
    private List<object?> SampleStates()
    {
        SplitMix random = Stream(0);
        List<(double Key, object? State)> sampled = [];
        foreach ((object? state, DrawnStep step) in SimulatorWalk.Of(simulator, random, _ => 0).Take(TrajectorySteps))
        {
            cancellation.ThrowIfCancellationRequested();
            _largestRatio = Math.Max(_largestRatio, step.Ratio);
            double key = random.NextDouble();
            if (key < 1.1 * MostStates / TrajectorySteps)
            {
                sampled.Add((key, state));
            }
        }

        return [.. sampled.OrderBy(each => each.Key).Select(each => each.State)];
    }

    private bool ChangesItsState(List<object?> states, Random random) => states.Take(FewestStates).Any(state =>
    {
        FeatureEntries before = simulator.FeaturesOf(state);
        simulator.Step(state, action: 0, random, out _);
        FeatureEntries after = simulator.FeaturesOf(state);
        return !before.Indices.SequenceEqual(after.Indices) || !before.Values.SequenceEqual(after.Values);
    });

    /// <summary>A time limit is no termination, so a return goes on past it.</summary>
    private double Return(object? state, SplitMix random, ref long spent)
    {
        cancellation.ThrowIfCancellationRequested();
        double total = 0;
        double weight = 1;
        for (long last = spent + MostForOne; weight > Negligible && Obstacle is null;)
        {
            DrawnStep step = simulator.Step(state, action: 0, random, out object? next);
            if (++spent == last)
            {
                Obstacle = Invariant($"a return of its target policy had not ended after {MostForOne:N0} steps");
            }

            if (random.NextDouble() * _largestRatio < step.Ratio)
            {
                total += weight * step.Reward;
                weight *= step.Terminated ? 0 : simulator.Discount;
                state = next;
            }
        }

        return total;
    }
}
