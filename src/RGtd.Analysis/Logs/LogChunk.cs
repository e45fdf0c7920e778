namespace RGtd.Analysis;

/// <summary>Consecutive rows of a log, with either features or state numbers.</summary>
internal sealed class LogChunk(int capacity, int featureCount, bool hasStates)
{
    public int Count { get; set; }

    public double[] Features { get; private init; } = new double[hasStates ? 0 : capacity * featureCount];

    public double[] NextFeatures { get; private init; } = new double[hasStates ? 0 : capacity * featureCount];

    public int[] States { get; private init; } = new int[hasStates ? capacity : 0];

    public int[] NextStates { get; private init; } = new int[hasStates ? capacity : 0];

    public double[] Rewards { get; private init; } = new double[capacity];

    public double[] Ratios { get; private init; } = new double[capacity];

    public bool[] Terminated { get; private init; } = new bool[capacity];

    public bool[] Truncated { get; private init; } = new bool[capacity];

    /// <summary>π of each row, if the log has probabilities.</summary>
    public double[] Targets { get; private init; } = new double[capacity];

    /// <summary>μ of each row, likewise.</summary>
    public double[] Behaviors { get; private init; } = new double[capacity];

    /// <summary>Whether each row starts a trajectory, as <see cref="TrajectoryMarker"/> has found.</summary>
    public bool[] Starts { get; private init; } = new bool[capacity];

    /// <summary>Whether each row is the first of an episode.</summary>
    public bool[] First { get; private init; } = new bool[capacity];

    /// <summary>
    /// A small number that tells the episodes that are under way apart, where their rows are interleaved. It is used
    /// again after an episode has ended.
    /// </summary>
    public int[] Slots { get; private init; } = new int[capacity];

    public long Bytes => (16L * Features.Length) + (48L * Rewards.Length);

    /// <summary>Few enough rows that their features stay in the second-level cache.</summary>
    public static int CapacityFor(int featureCount) => Math.Clamp(16_384 / featureCount, 4, 1024);

    public LogChunk Copy() => new(0, 0, false)
    {
        Count = Count,
        Features = [.. Features],
        NextFeatures = [.. NextFeatures],
        States = [.. States],
        NextStates = [.. NextStates],
        Rewards = [.. Rewards],
        Ratios = [.. Ratios],
        Terminated = [.. Terminated],
        Truncated = [.. Truncated],
        Targets = [.. Targets],
        Behaviors = [.. Behaviors],
        Starts = [.. Starts],
        First = [.. First],
        Slots = [.. Slots],
    };
}
