namespace RGtd.Simulation;

/// <summary>One of some equal parts of an experiment's runs.</summary>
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

    public string FileName => Invariant($"shard-{Index}-of-{Count}.json");

    public int FirstRun(int allRuns) => (int)((Index - 1L) * allRuns / Count);

    public int RunCount(int allRuns) => (int)((long)Index * allRuns / Count) - FirstRun(allRuns);
}
