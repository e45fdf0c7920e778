namespace RGtd.Simulation;

/// <summary>Some consecutive runs.</summary>
internal readonly record struct RunRange(int First, int Count);

/// <summary>One of some equal parts of an experiment.</summary>
internal sealed record Share
{
    private const int MostShares = 100_000;

    /// <param name="index">Which part, from 1.</param>
    /// <param name="count">Of how many.</param>
    public Share(int index, int count)
    {
        Count = (int)Guard.InRange(count, 1, MostShares, "The number of shards");
        Index = (int)Guard.InRange(index, 1, count, "The shard's number");
    }

    public int Index { get; }

    public int Count { get; }

    /// <summary>Whether a run's settings may fall into several shares. They do from format 4 on.</summary>
    public bool CutsRuns { get; init; } = true;

    public string FileName => Invariant($"shard-{Index}-of-{Count}.json");

    /// <summary>Its runs of one setting. The work is laid out run by run, each with all its settings.</summary>
    public RunRange RunsOf(int setting, Plan plan)
    {
        long settings = plan.Settings.Length;
        long WorkBefore(long share) =>
            CutsRuns ? share * plan.Runs * settings / Count : share * plan.Runs / Count * settings;
        int RunsBefore(long share) => (int)((WorkBefore(share) - setting + settings - 1) / settings);
        int first = RunsBefore(Index - 1);
        return new(first, RunsBefore(Index) - first);
    }
}
