namespace RGtd.Analysis;

/// <summary>The options of <see cref="Ranker.Rank"/>. There is nothing to tune.</summary>
public sealed record RankOptions
{
    /// <summary>The number of steps that count; by default, that of the log's options, or else all.</summary>
    public int? Horizon { get; init; }

    /// <summary>Fixes the features, which are drawn at random.</summary>
    public long Seed { get; init; }

    /// <summary>The most threads to use; by default, one for each core. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}
