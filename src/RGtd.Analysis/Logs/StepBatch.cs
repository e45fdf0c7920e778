namespace RGtd.Analysis;

/// <summary>A policy that a log is evaluated for.</summary>
internal enum Policy
{
    Target,

    /// <summary>The policy that made the log. Every ratio is 1.</summary>
    Behavior,
}

/// <summary>Consecutive steps of a log, few enough to stay in the cache. A pass adds their features.</summary>
/// <param name="capacity">The most steps that it holds.</param>
/// <param name="width">How many columns describe a state; 0 where states have numbers.</param>
internal sealed class StepBatch(int capacity, int width)
{
    private readonly double[] _ones = Ones(capacity);

    public int Capacity => capacity;

    public int Count { get; set; }

    /// <summary>Whether states are described by <see cref="Columns"/>, and not by numbers.</summary>
    public bool HasColumns => width > 0;

    /// <summary>After a termination, the next state's are 0.</summary>
    public RowPairs Columns { get; } = new(capacity, width);

    public int[] States { get; } = new int[capacity];

    public int[] NextStates { get; } = new int[capacity];

    public double[] Rewards { get; } = new double[capacity];

    /// <summary>The target's importance ratio, ρ = π/μ.</summary>
    public double[] Ratios { get; } = Ones(capacity);

    /// <summary>π, the target's probability of the action, where the log has it.</summary>
    public double[] Targets { get; } = new double[capacity];

    /// <summary>μ, the behavior's.</summary>
    public double[] Behaviors { get; } = new double[capacity];

    /// <summary>How much each step counts. It is 0 for a start whose outcome is not known.</summary>
    public double[] Weights { get; } = Ones(capacity);

    /// <summary>How much each step counts as a start. It is 0 for all but the first of an episode.</summary>
    public double[] StartWeights { get; } = new double[capacity];

    /// <summary>Whether each step is the first of some that are independent of all others.</summary>
    public bool[] BeginsCluster { get; } = new bool[capacity];

    /// <summary>Whether each step does not go on from the one before it, so that traces are cleared.</summary>
    public bool[] BeginsTrajectory { get; } = new bool[capacity];

    public bool[] Terminated { get; } = new bool[capacity];

    public bool[] Truncated { get; } = new bool[capacity];

    /// <summary>φ and φ′, where <see cref="FeatureMap.Apply"/> has made them from the columns.</summary>
    public RowPairs? Features { get; set; }

    /// <summary>Whether later passes hand out this very object, with the same steps.</summary>
    public bool IsKept { get; init; }

    /// <summary>Few enough rows that their features stay in the second-level cache.</summary>
    public static int CapacityFor(int valuesPerState) => Math.Clamp(16_384 / valuesPerState, 4, 1024);

    public double[] RatiosOf(Policy policy) => policy == Policy.Target ? Ratios : _ones;

    public TransitionBatch ForLearners(RowPairs features, int featureCount, bool withProbabilities) => new(
        features.Here.AsSpan(0, Count * featureCount),
        Rewards.AsSpan(0, Count),
        features.Next.AsSpan(0, Count * featureCount),
        Ratios.AsSpan(0, Count),
        Terminated.AsSpan(0, Count))
    {
        Truncated = Truncated.AsSpan(0, Count),
        Starts = BeginsTrajectory.AsSpan(0, Count),
        TargetProbabilities = Targets.AsSpan(0, withProbabilities ? Count : 0),
        BehaviorProbabilities = Behaviors.AsSpan(0, withProbabilities ? Count : 0),
    };

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];
}
